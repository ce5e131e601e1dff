import { Button, Notice } from '@wordpress/components';
import { useCopyToClipboard } from '@wordpress/compose';
import { createInterpolateElement, useState } from '@wordpress/element';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { announceChange } from '../shared/watch-status.ts';
import { api } from './api.ts';
import { useStored } from './context.ts';
import { Action, Fault, Form, Section, Success } from './controls.tsx';
import { SaveRow, SiteUrlField } from './settings.tsx';
import { TargetDialog } from './target-dialog.tsx';
import { useRequest } from './use-request.ts';
import { useSettingsForm } from './use-settings-form.ts';

export function SetUpTab(): ReactElement {
	return (
		<>
			<AddressStep />
			<EnvStep />
			<TargetStep />
			<TestStep />
		</>
	);
}

function AddressStep(): ReactElement {
	const form = useSettingsForm();

	return (
		<Section title={__('1. Say where the public site lives', 'chisel')}>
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
		<Section title={__('2. Give the site these lines', 'chisel')}>
			<p>
				{createInterpolateElement(
					__(
						'Paste them into the Astro site’s <env /> file, or your host’s environment variables. No site yet? <init /> makes one.',
						'chisel',
					),
					{ env: <code>.env</code>, init: <code>chisel init</code> },
				)}
			</p>
			<pre className="chisel-env">{isShown ? text : lines(`whsec_${'•'.repeat(24)}`)}</pre>
			{settings.private_api && (
				<p>
					{__('The API is private, so the last line needs an application password.', 'chisel')}{' '}
					<a href={profileUrl}>{__('Make one in your profile.', 'chisel')}</a>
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
		<Section title={__('3. Choose who is told of changes', 'chisel')}>
			<p>
				{targets.length
					? sprintf(
							/* translators: %s: a list of names. */
							__('Each change is sent to: %s.', 'chisel'),
							targets.map(({ label }) => label).join(', '),
						)
					: __(
							'A target is whatever builds the site: your own Chisel server, a host such as Netlify, or a pipeline.',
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

interface Finding {
	status: 'success' | 'info' | 'error';
	text: string;
}

async function checkSite(): Promise<Finding> {
	const { error, status } = await api.testConnection();

	if (error) {
		return { status: 'error', text: error };
	}

	return status.state === 'live'
		? { status: 'success', text: __('The public site answers, and is up to date.', 'chisel') }
		: {
				status: 'info',
				text: `${__('The public site answers, but is not up to date.', 'chisel')} ${status.reason ?? ''}`,
			};
}

async function checkSecret({ id, label }: { id: string; label: string }): Promise<Finding> {
	const { error } = await api.testTarget(id);

	return error
		? { status: 'error', text: `${label}: ${error}` }
		: /* translators: %s: a target's name. */
			{ status: 'success', text: sprintf(__('%s accepts the secret.', 'chisel'), label) };
}

function TestStep(): ReactElement {
	const { targets } = useStored();
	const [findings, setFindings] = useState<Finding[]>([]);
	const request = useRequest();

	async function test(): Promise<void> {
		// Only a Chisel server is tested here, since a test of any other kind starts a real build.
		const servers = targets.filter(({ kind }) => kind === 'chisel');

		setFindings([]);
		setFindings(await Promise.all([checkSite(), ...servers.map(checkSecret)]));
		announceChange();
	}

	return (
		<Section title={__('4. Test the connection', 'chisel')}>
			<p>{__('Build or start the site first. The test itself starts no build.', 'chisel')}</p>
			{findings.map(({ status, text }, index) => (
				<Notice key={index} status={status} isDismissible={false}>
					{text}
				</Notice>
			))}
			<div className="chisel-row">
				<Action request={request} onClick={() => request.run(test)}>
					{__('Test connection', 'chisel')}
				</Action>
				<Fault>{request.error}</Fault>
			</div>
		</Section>
	);
}
