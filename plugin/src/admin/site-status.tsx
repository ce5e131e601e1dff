import { Button, Card, CardBody, ExternalLink } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { siteStateLabel, type Status } from '../shared/status.ts';
import { announceChange } from '../shared/watch-status.ts';
import { api } from './api.ts';
import { useStored } from './context.ts';
import { Action, Confirm, Fault } from './controls.tsx';
import { useRequest } from './use-request.ts';

interface Props {
	status: Status;
	setStatus: (status: Status) => void;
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
						'The public site will have only what this WordPress has now. Its other pages come back only if you restore the database.',
						'chisel',
					)}
				</Confirm>
			)}
		</>
	);
}

/** Shows where the public site stands, and offers Rebuild. */
export function SiteStatus({ status, setStatus }: Props): ReactElement {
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
						{status.reason ??
							(status.state === 'live'
								? __('The public site shows the newest content.', 'chisel')
								: __('The site has been told, and is catching up.', 'chisel'))}
					</p>
					<Fault>{rebuild.error || retry.error}</Fault>
				</div>
				{canRebuild && (
					<div className="chisel-row">
						{status.confirmable && <ConfirmRemoval confirm={() => follow(api.confirmRemoval())} />}
						{status.state === 'failed' &&
							!status.confirmable &&
							targets.some(({ paused }) => !paused) && (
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
