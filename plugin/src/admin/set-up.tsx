import { Button } from '@wordpress/components';
import { useCopyToClipboard } from '@wordpress/compose';
import { createInterpolateElement, useState } from '@wordpress/element';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { ConnectionTest, type ConnectionTestProps } from './connection-test.tsx';
import { useStored } from './context.ts';
import { Fault, Form, Section, Success } from './controls.tsx';
import { SaveRow, SiteUrlField } from './settings.tsx';
import { TargetDialog } from './target-dialog.tsx';
import { useSettingsForm } from './use-settings-form.ts';

export function SetUpTab(props: ConnectionTestProps): ReactElement {
	return (
		<>
			<AddressStep />
			<EnvStep />
			<TargetStep />
			<ConnectionTest {...props} />
		</>
	);
}

function AddressStep(): ReactElement {
	const form = useSettingsForm();

	return (
		<Section title={__('1. Enter the public site’s address', 'chisel')}>
			<Form request={form.request} onSubmit={form.save}>
				<SiteUrlField form={form} />
				<Fault>{form.request.faults.headless}</Fault>
				{!form.values.locked.site_url && <SaveRow form={form} />}
			</Form>
		</Section>
	);
}

function EnvStep(): ReactElement {
	const { wordpressUrl, user, profileUrl } = window.chisel.admin;
	const { settings } = useStored();
	const [isShown, setShown] = useState(false);
	const [copied, setCopied] = useState('');

	const lines = (secret: string): string =>
		[
			`CHISEL_WP_URL=${wordpressUrl}`,
			`CHISEL_SITE=${settings.site_url}`,
			`CHISEL_SECRET=${secret}`,
			...(settings.private_api ? [`CHISEL_WP_USER=${user}`, 'CHISEL_WP_PASSWORD='] : []),
		].join('\n');
	const text = lines(settings.secret);
	const copy = useCopyToClipboard<HTMLButtonElement>(`${text}\n`, () => setCopied(text));

	return (
		<Section title={__('2. Copy these settings to the public site', 'chisel')}>
			<p>
				{createInterpolateElement(
					__(
						'Paste them into the Astro site’s <env /> file, or your host’s environment variables. No site yet? <init /> creates one.',
						'chisel',
					),
					{ env: <code>.env</code>, init: <code>chisel init</code> },
				)}
			</p>
			<pre className="chisel-env">{isShown ? text : lines(`whsec_${'•'.repeat(24)}`)}</pre>
			{settings.private_api && (
				<p>
					{__('The API is private, so the last line needs an application password.', 'chisel')}{' '}
					<a href={profileUrl}>{__('Create one in your profile.', 'chisel')}</a>
				</p>
			)}
			<div className="chisel-row">
				<Button __next40pxDefaultSize variant="secondary" ref={copy}>
					{__('Copy', 'chisel')}
				</Button>
				<Button __next40pxDefaultSize variant="tertiary" onClick={() => setShown(!isShown)}>
					{isShown ? __('Hide secret', 'chisel') : __('Show secret', 'chisel')}
				</Button>
				<Success>{copied === text && __('Copied.', 'chisel')}</Success>
			</div>
		</Section>
	);
}

function TargetStep(): ReactElement {
	const { targets } = useStored();
	const [isAdding, setAdding] = useState(false);

	return (
		<Section title={__('3. Choose what builds the public site', 'chisel')}>
			<p>
				{targets.length
					? sprintf(
							/* translators: %s: a list of names. */
							__('Each change is sent to: %s.', 'chisel'),
							targets.map(({ label }) => label).join(', '),
						)
					: __(
							'Add a target: your own Chisel server, a host such as Netlify, or a pipeline. WordPress sends it a webhook after each change.',
							'chisel',
						)}
			</p>
			<div className="chisel-row">
				<Button __next40pxDefaultSize variant="secondary" onClick={() => setAdding(true)}>
					{__('Add target', 'chisel')}
				</Button>
			</div>
			{isAdding && <TargetDialog onClose={() => setAdding(false)} />}
		</Section>
	);
}
