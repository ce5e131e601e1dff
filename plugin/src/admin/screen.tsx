import { useEffect, useState } from '@wordpress/element';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { announceChange, watchStatus } from '../shared/watch-status.ts';
import { api, type Settings } from './api.ts';
import type { Finding } from './connection-test.tsx';
import { StoredContext } from './context.ts';
import { DeliveriesTab } from './deliveries.tsx';
import { ItemsTab } from './items.tsx';
import { mentions } from './mentions.ts';
import { SettingsTab } from './settings.tsx';
import { SetUpTab } from './set-up.tsx';
import { offersRetry, SiteStatus } from './site-status.tsx';
import { useResults } from './use-results.ts';
import { VisitsNotice } from './visits-notice.tsx';

function useHash(): string {
	const [hash, setHash] = useState(window.location.hash);

	useEffect(() => {
		const follow = (): void => setHash(window.location.hash);

		window.addEventListener('hashchange', follow);

		return () => window.removeEventListener('hashchange', follow);
	}, []);

	return hash;
}

export function Screen(): ReactElement {
	const initial = window.chisel.admin;
	const [settings, storeSettings] = useState(initial.settings);
	const [targets, setTargets] = useState(initial.targets);
	const [status, setStatus] = useState(initial.status);
	const [findings, setFindings] = useState<Finding[]>([]);
	const hash = useHash();

	useEffect(() => watchStatus({ known: initial.status }, setStatus), [initial.status]);

	// The items' results change as the site reads them, which its state shows.
	const list = useResults(`${status.state} ${status.reason} ${hash}`);
	const { totalItems, visits } = list.results;

	const itemsTitle = totalItems
		? /* translators: %d: a number. */
			sprintf(__('Items (%d)', 'chisel'), totalItems)
		: __('Items', 'chisel');

	const tabs = [
		{
			link: '#set-up',
			title: __('Set up', 'chisel'),
			content: <SetUpTab findings={findings} setFindings={setFindings} />,
		},
		{
			link: '#deliveries',
			title: __('Deliveries', 'chisel'),
			content: <DeliveriesTab hasRetryAbove={offersRetry(status, targets)} />,
		},
		{ link: '#items', title: itemsTitle, content: <ItemsTab list={list} /> },
		{ link: '#settings', title: __('Settings', 'chisel'), content: <SettingsTab /> },
	];
	const home = initial.settings.site_url && initial.targets.length ? '#deliveries' : '#set-up';
	const current = tabs.some(({ link }) => link === hash) ? hash : home;

	/** Tells whether the screen shows the status's reason in another place, beside its remedy. */
	function isReasonShownElsewhere(): boolean {
		if (status.cause === 'visits') {
			return visits === 'closed' && settings.when_closed === 'ask';
		}

		// Paused targets have a notice above the screen.
		const arePaused = targets.length > 0 && targets.every(({ paused }) => paused);

		if (status.cause === 'targets' && (arePaused || current === '#deliveries')) {
			return true;
		}

		return current === '#set-up' && findings.some(({ text }) => mentions(status.reason, text));
	}

	function setSettings(saved: Settings): void {
		storeSettings(saved);
		announceChange();
	}

	async function reloadTargets(): Promise<void> {
		setTargets(await api.targets());
		announceChange();
	}

	return (
		<StoredContext.Provider value={{ settings, setSettings, targets, reloadTargets }}>
			<div className="chisel-stack">
				<SiteStatus
					tab={current}
					status={status}
					setStatus={setStatus}
					hidesReason={isReasonShownElsewhere()}
				/>
				<VisitsNotice results={list.results} setStatus={setStatus} />
				<nav className="nav-tab-wrapper" aria-label={__('Chisel’s sections', 'chisel')}>
					{tabs.map(({ link, title }) => (
						<a
							key={link}
							href={link}
							className={link === current ? 'nav-tab nav-tab-active' : 'nav-tab'}
							aria-current={link === current ? 'page' : undefined}
						>
							{title}
						</a>
					))}
				</nav>
				{/* Every tab stays mounted, so that a look at another loses nothing typed. */}
				{tabs.map(({ link, content }) => (
					<div key={link} className="chisel-stack" hidden={link !== current}>
						{content}
					</div>
				))}
			</div>
		</StoredContext.Provider>
	);
}
