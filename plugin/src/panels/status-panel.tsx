import apiFetch from '@wordpress/api-fetch';
import { Button, ExternalLink, Notice, PanelBody } from '@wordpress/components';
import { __ } from '@wordpress/i18n';
import { filterURLForDisplay, safeDecodeURI } from '@wordpress/url';
import type { ReactElement } from 'react';
import { itemStateLabel, type State, type Status } from '../shared/status.ts';
import { announceChange } from '../shared/watch-status.ts';
import { useButton } from './use-button.ts';

const EXPLANATIONS: Record<State, string> = {
	unpublished: __('Visitors cannot see this yet.', 'chisel'),
	queued: __('Saved. The public site will be updated shortly.', 'chisel'),
	building: __('The public site is being updated. You can leave this page.', 'chisel'),
	live: __('Visitors see the version that was last saved.', 'chisel'),
	failed: __('Your work is saved, but it has not reached the public site.', 'chisel'),
};

export function StateBadge({ status }: { status: Status }): ReactElement {
	return (
		<span className="chisel-badge">
			<span className="chisel-dot" data-state={status.state} />
			{itemStateLabel(status)}
		</span>
	);
}

function useSend(route: 'rebuild' | 'retry', done: string): ReturnType<typeof useButton> {
	return useButton(async () => {
		await apiFetch({ path: `/chisel/v1/${route}`, method: 'POST' });
		announceChange();

		return done;
	});
}

/** Shows the item's status, the reason for it, and the actions that apply. */
export function StatusDetails({
	status,
	canRetry,
}: {
	status: Status;
	canRetry: boolean;
}): ReactElement {
	const { state, url, reason, warnings = [] } = status;
	const retry = useSend('retry', __('Trying again.', 'chisel'));

	return (
		<div className="chisel-stack">
			<div className="chisel-stack" role="status">
				<strong>
					<StateBadge status={status} />
				</strong>
				<p className="chisel-help">
					{state === 'failed' || !reason ? EXPLANATIONS[state] : reason}
				</p>
				{state === 'failed' && reason && (
					<Notice status="error" isDismissible={false} spokenMessage={null}>
						{reason}
					</Notice>
				)}
				{warnings.map((warning) => (
					<Notice key={warning} status="warning" isDismissible={false} spokenMessage={null}>
						{warning}
					</Notice>
				))}
			</div>
			{state === 'live' && url && (
				<ExternalLink href={url}>{filterURLForDisplay(safeDecodeURI(url))}</ExternalLink>
			)}
			{state === 'failed' && canRetry && (
				<Button __next40pxDefaultSize variant="primary" {...retry}>
					{__('Retry', 'chisel')}
				</Button>
			)}
		</div>
	);
}

export function NotConnected({ settingsUrl }: { settingsUrl: string | null }): ReactElement {
	return (
		<div className="chisel-stack">
			<p className="chisel-help">
				{settingsUrl
					? __('Chisel does not know the address of the public site yet.', 'chisel')
					: __('The public site is not connected yet. An administrator can set it up.', 'chisel')}
			</p>
			{settingsUrl && (
				<Button __next40pxDefaultSize variant="primary" href={settingsUrl}>
					{__('Set up Chisel', 'chisel')}
				</Button>
			)}
		</div>
	);
}

export function RebuildPanel(): ReactElement {
	const rebuild = useSend('rebuild', __('Rebuild requested.', 'chisel'));

	return (
		<PanelBody title={__('Whole site', 'chisel')}>
			<div className="chisel-stack">
				<Button __next40pxDefaultSize variant="secondary" {...rebuild}>
					{__('Rebuild', 'chisel')}
				</Button>
				<p className="chisel-help">
					{__(
						'The public site updates automatically when you publish. Rebuild only if a page looks out of date.',
						'chisel',
					)}
				</p>
			</div>
		</PanelBody>
	);
}
