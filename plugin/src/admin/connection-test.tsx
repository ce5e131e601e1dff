import { Notice } from '@wordpress/components';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { announceChange } from '../shared/watch-status.ts';
import { api, type Target } from './api.ts';
import { useStored } from './context.ts';
import { Action, Fault, Section } from './controls.tsx';
import { useRequest } from './use-request.ts';

/** One line of the test's result. */
export interface Finding {
	status: 'success' | 'info' | 'error';
	/** The target that the line is about, if any. */
	label?: string;
	text: string;
	/** Whether a webhook failed only because the site is down, which has a line of its own. */
	isRepeat?: boolean;
}

export interface ConnectionTestProps {
	findings: Finding[];
	setFindings: (findings: Finding[]) => void;
}

async function checkSite(): Promise<Finding> {
	const { error, status } = await api.testConnection();

	if (error) {
		return { status: 'error', text: error };
	}

	if (status.state === 'live') {
		return { status: 'success', text: __('The public site answers, and is up to date.', 'chisel') };
	}

	return { status: 'info', text: __('The public site answers, but is not up to date.', 'chisel') };
}

/** Tests the public site, and each Chisel server. A test of any other target would start a build. */
async function runTest(siteUrl: string, targets: Target[]): Promise<Finding[]> {
	const site = checkSite();

	async function checkServer({ id, label, summary }: Target): Promise<Finding> {
		const { status, error } = await api.testTarget(id);
		const isSiteDown = status === 0 && (await site).status === 'error';

		if (error) {
			const isRepeat = isSiteDown && summary.startsWith(`${siteUrl}/`);

			return { status: 'error', label, text: error, isRepeat };
		}

		/* translators: %s: a target's name. */
		return { status: 'success', text: sprintf(__('%s accepts the secret.', 'chisel'), label) };
	}

	const servers = targets.filter(({ kind, paused }) => kind === 'chisel' && !paused);

	return Promise.all([site, ...servers.map(checkServer)]);
}

export function ConnectionTest({ findings, setFindings }: ConnectionTestProps): ReactElement {
	const { settings, targets } = useStored();
	const request = useRequest();

	async function test(): Promise<void> {
		setFindings([]);
		setFindings(await runTest(settings.site_url, targets));
		announceChange();
	}

	return (
		<Section title={__('4. Test the connection', 'chisel')}>
			<p>{__('Build or start the site first. The test itself starts no build.', 'chisel')}</p>
			{findings
				.filter(({ isRepeat }) => !isRepeat)
				.map(({ status, label, text }, index) => (
					<Notice key={index} status={status} isDismissible={false}>
						{label ? `${label}: ${text}` : text}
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
