import {
	FormTokenField,
	SelectControl,
	TextareaControl,
	ToggleControl,
} from '@wordpress/components';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { Checklist } from './checklist.tsx';
import { Action, Fault, Field, Form, Section, Success } from './controls.tsx';
import { SecretSection } from './secret.tsx';
import { useSettingsForm, type SettingsForm } from './use-settings-form.ts';

interface Props {
	form: SettingsForm;
}

export function SettingsTab(): ReactElement {
	const form = useSettingsForm();

	return (
		<>
			<Form request={form.request} onSubmit={form.save}>
				<SiteSection form={form} />
				<ContentSection form={form} />
				<CommentsSection form={form} />
				<VisitsSection form={form} />
				<ApiSection form={form} />
				<SaveRow form={form} />
			</Form>
			<SecretSection />
		</>
	);
}

export function SaveRow({ form: { request, isSaved } }: Props): ReactElement {
	const hasFaults = Object.values(request.faults).some(Boolean);

	return (
		<div className="chisel-row">
			<Action request={request} variant="primary">
				{__('Save', 'chisel')}
			</Action>
			<Success>{isSaved && __('Saved.', 'chisel')}</Success>
			{hasFaults && <span className="chisel-muted">{__('Not saved.', 'chisel')}</span>}
			<Fault>{request.error}</Fault>
		</div>
	);
}

export function SiteUrlField({ form: { values, set, request } }: Props): ReactElement {
	return (
		<Field
			label={__('Site URL', 'chisel')}
			help={__('The address of the public site, not that of WordPress.', 'chisel')}
			placeholder="https://www.example.com"
			inputMode="url"
			value={values.site_url}
			locked={values.locked.site_url}
			fault={request.faults.site_url}
			onChange={(value) => set('site_url', value)}
		/>
	);
}

function SiteSection({ form }: Props): ReactElement {
	const { values, set, request } = form;

	return (
		<Section title={__('Site', 'chisel')}>
			<SiteUrlField form={form} />
			<Field
				label={__('Preview URL', 'chisel')}
				help={__(
					'If the public site is on a static host, enter a Chisel server that can show its previews. Without one, previews use the WordPress theme.',
					'chisel',
				)}
				inputMode="url"
				value={values.preview_url}
				fault={request.faults.preview_url}
				onChange={(value) => set('preview_url', value)}
			/>
			<Field
				label={__('Quiet period, in seconds', 'chisel')}
				help={__(
					'How long to wait after the last edit before a build starts at Netlify, GitHub and the like. Several quick edits then cost one build.',
					'chisel',
				)}
				inputMode="numeric"
				value={String(values.quiet_period)}
				fault={request.faults.quiet_period}
				onChange={(value) => set('quiet_period', value)}
			/>
			<ToggleControl
				__nextHasNoMarginBottom
				label={__('Headless mode', 'chisel')}
				help={__(
					'Redirects visitors from WordPress’s pages to the public site, and keeps WordPress out of search engines.',
					'chisel',
				)}
				checked={values.headless}
				onChange={(value) => set('headless', value)}
			/>
			<Fault>{request.faults.headless}</Fault>
		</Section>
	);
}

function CommentsSection({ form: { values, set } }: Props): ReactElement {
	return (
		<Section title={__('Comments', 'chisel')}>
			<ToggleControl
				__nextHasNoMarginBottom
				label={__('Show comments, and accept new ones', 'chisel')}
				help={__(
					'Your choices under Settings > Discussion still apply. The public site’s design must have a place for comments, as Chisel’s starter site does.',
					'chisel',
				)}
				checked={values.comments}
				onChange={(value) => set('comments', value)}
			/>
			<ToggleControl
				__nextHasNoMarginBottom
				label={__('Show avatars', 'chisel')}
				help={__(
					'Visitors’ browsers load the pictures from Gravatar, so pages contain a hash of each commenter’s email address.',
					'chisel',
				)}
				checked={values.comment_avatars}
				disabled={!values.comments}
				onChange={(value) => set('comment_avatars', value)}
			/>
		</Section>
	);
}

function ContentSection({ form }: Props): ReactElement {
	const { values, set, request } = form;
	return (
		<Section title={__('Content', 'chisel')}>
			<Checklist
				allLabel={__('Publish all post types', 'chisel')}
				legend={__('Post types', 'chisel')}
				help={__(
					'Turn this off to choose. Post types that you untick are removed from the public site.',
					'chisel',
				)}
				choices={window.chisel.admin.postTypes}
				value={values.post_types}
				fault={request.faults.post_types}
				onChange={(value) => set('post_types', value)}
			/>
			<Checklist
				allLabel={__('Allow all blocks', 'chisel')}
				legend={__('Allowed blocks', 'chisel')}
				help={__(
					'Turn this off to choose which blocks editors can add. Posts keep the blocks that they already have.',
					'chisel',
				)}
				choices={window.chisel.admin.blocks}
				value={values.allowed_blocks}
				fault={request.faults.allowed_blocks}
				onChange={(value) => set('allowed_blocks', value)}
			/>
			<BlockAttributesField form={form} />
		</Section>
	);
}

function BlockAttributesField({ form: { values, set, request } }: Props): ReactElement {
	return (
		<div>
			<FormTokenField
				__next40pxDefaultSize
				__nextHasNoMarginBottom
				label={__('Blocks whose attributes are public', 'chisel')}
				placeholder="core/button"
				suggestions={window.chisel.admin.blocks.map(({ name }) => name)}
				value={values.block_attributes}
				onChange={(tokens) =>
					set(
						'block_attributes',
						tokens.map((token) => (typeof token === 'string' ? token : token.value)),
					)
				}
			/>
			<p className="chisel-muted">
				{__(
					'For developers who replace a block with an Astro component. A public site that has the secret fills this in automatically. Anyone can then read these blocks’ settings, even those that the page does not show.',
					'chisel',
				)}
			</p>
			<Fault>{request.faults.block_attributes}</Fault>
		</div>
	);
}

function VisitsSection({ form: { values, set } }: Props): ReactElement {
	return (
		<Section title={__('Visits', 'chisel')}>
			<SelectControl
				__next40pxDefaultSize
				__nextHasNoMarginBottom
				label={__('Visit each item’s page', 'chisel')}
				help={__(
					'A visit sees what plugins hide or style on the real page. Rendering directly is faster, and misses that.',
					'chisel',
				)}
				options={[
					{ value: 'auto', label: __('When a plugin or the theme needs it', 'chisel') },
					{ value: 'visit', label: __('Always', 'chisel') },
					{ value: 'direct', label: __('Never: render directly', 'chisel') },
				]}
				value={values.render_method}
				onChange={(value) => set('render_method', value)}
			/>
			<SelectControl
				__next40pxDefaultSize
				__nextHasNoMarginBottom
				label={__('While WordPress turns all visitors away', 'chisel')}
				help={__('As with a forced login or a “coming soon” page.', 'chisel')}
				options={[
					{ value: 'ask', label: __('Wait, and ask', 'chisel') },
					{ value: 'wait', label: __('Wait until it opens', 'chisel') },
					{ value: 'publish', label: __('Publish anyway, by direct render', 'chisel') },
				]}
				value={values.when_closed}
				onChange={(value) => set('when_closed', value)}
			/>
		</Section>
	);
}

function ApiSection({ form: { values, set, request } }: Props): ReactElement {
	const fault = request.faults.cors_origins;
	const help = __(
		'Other websites whose JavaScript may read Chisel’s API. Enter one per line, or * for all. The public site is always allowed.',
		'chisel',
	);

	return (
		<Section title={__('API', 'chisel')}>
			<ToggleControl
				__nextHasNoMarginBottom
				label={__('Private API', 'chisel')}
				help={__(
					'Requires an application password to read content from Chisel’s API. The “Set up” tab then shows what to add to the public site.',
					'chisel',
				)}
				checked={values.private_api}
				onChange={(value) => set('private_api', value)}
			/>
			<TextareaControl
				__nextHasNoMarginBottom
				label={__('CORS origins', 'chisel')}
				help={fault ? <Fault>{fault}</Fault> : help}
				rows={2}
				spellCheck={false}
				aria-invalid={Boolean(fault)}
				value={values.cors_origins.join('\n')}
				onChange={(value) => set('cors_origins', value.split('\n'))}
			/>
		</Section>
	);
}
