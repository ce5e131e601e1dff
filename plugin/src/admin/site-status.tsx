import { Button, Card, CardBody, ExternalLink } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { siteExplanation, siteStateLabel, type Status } from '../shared/status.ts';
import { announceChange } from '../shared/watch-status.ts';
import { api, type Target } from './api.ts';
import { useStored } from './context.ts';
import { Action, Confirm, Fault } from './controls.tsx';
import { useRequest } from './use-request.ts';

interface Props {
	status: Status;
	setStatus: (status: Status) => void;
	/** Whether to leave the reason out, because another part of the screen gives it. */
	hidesReason: boolean;
	/** The link of the tab that is open. */
	tab: string;
}

function withoutReason({ state }: Status): string {
	return state === 'failed'
		? __('The reason is shown below.', 'chisel')
		: __('The newest changes are not live yet.', 'chisel');
}

/** Tells whether the status comes with a Retry button, which retries every target and item. */
export function offersRetry({ state, confirmable }: Status, targets: Target[]): boolean {
	return state === 'failed' && !confirmable && targets.some(({ paused }) => !paused);
}

/** Lets an administrator say that the public site should lose the pages that WordPress lacks. */
function ConfirmRemoval({ confirm }: { confirm: () => Promise<void> }): ReactElement {
	const [isAsking, setAsking] = useState(false);
	const request = useRequest();

	return (
		<>
			<Button
				__next40pxDefaultSize
				variant="secondary"
				isDestructive
				onClick={() => setAsking(true)}
			>
				{__('Confirm removal', 'chisel')}
			</Button>
			{isAsking && (
				<Confirm
					title={__('Remove most of the public site?', 'chisel')}
					verb={__('Remove the pages', 'chisel')}
					request={request}
					onCancel={() => setAsking(false)}
					onConfirm={() => request.run(() => confirm().then(() => setAsking(false)))}
				>
					{__(
						'Every page that WordPress no longer has, or no longer shows, will be removed from the public site. It comes back only when WordPress shows it again.',
						'chisel',
					)}
				</Confirm>
			)}
		</>
	);
}

/** Shows where the public site stands, and offers Rebuild. */
export function SiteStatus({ status, setStatus, hidesReason, tab }: Props): ReactElement {
	const { canRebuild } = window.chisel.admin;
	const { settings, targets } = useStored();
	const rebuild = useRequest();
	const retry = useRequest();

	async function follow(request: Promise<Status>): Promise<void> {
		setStatus(await request);
		announceChange();
	}

	if (!settings.site_url && !targets.length && !status.confirmable) {
		return (
			<p className="chisel-lead">
				{__(
					'Keep writing in WordPress, while visitors get a fast static site. Four steps connect the two.',
					'chisel',
				)}
			</p>
		);
	}

	return (
		<Card as="section" aria-label={__('Public site', 'chisel')}>
			<CardBody className="chisel-row">
				<div className="chisel-grow">
					<div className="chisel-row chisel-state">
						<span className="chisel-dot" data-state={status.state} />
						<strong role="status">{siteStateLabel(status.state)}</strong>
						{settings.site_url && (
							<ExternalLink href={settings.site_url}>
								{settings.site_url.replace(/^https?:\/\//, '')}
							</ExternalLink>
						)}
					</div>
					<p className="chisel-muted">
						{hidesReason ? withoutReason(status) : siteExplanation(status)}{' '}
						{status.failedItems && tab !== '#items' && (
							<a href="#items">{__('See which, and why.', 'chisel')}</a>
						)}
					</p>
					<Fault>{rebuild.error || retry.error}</Fault>
				</div>
				{canRebuild && (
					<div className="chisel-row">
						{status.confirmable && <ConfirmRemoval confirm={() => follow(api.confirmRemoval())} />}
						{offersRetry(status, targets) && (
							<Action request={retry} onClick={() => retry.run(() => follow(api.retry()))}>
								{__('Retry', 'chisel')}
							</Action>
						)}
						<Action request={rebuild} onClick={() => rebuild.run(() => follow(api.rebuild()))}>
							{__('Rebuild', 'chisel')}
						</Action>
					</div>
				)}
			</CardBody>
		</Card>
	);
}
