import { Card, CardBody, ExternalLink } from '@wordpress/components';
import { useEffect, useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { siteStateLabel, type Status } from '../shared/status.ts';
import { announceChange, watchStatus } from '../shared/watch-status.ts';
import { api } from './api.ts';
import { useStored } from './context.ts';
import { Action, Fault } from './controls.tsx';
import { useRequest } from './use-request.ts';

/** Shows the public site's status and the Rebuild button. */
export function SiteStatus(): ReactElement {
	const { status: known, canRebuild } = window.chisel.admin;
	const { settings, targets } = useStored();
	const [status, setStatus] = useState(known);
	const rebuild = useRequest();
	const retry = useRequest();

	useEffect(() => watchStatus({ known }, setStatus), [known]);

	async function follow(request: Promise<Status>): Promise<void> {
		setStatus(await request);
		announceChange();
	}

	if (!settings.site_url && !targets.length) {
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
						{status.state === 'failed' && targets.length > 0 && (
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
