import { Button } from '@wordpress/components';
import { useEffect, useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { watchChanges } from '../shared/watch-status.ts';
import { api, type Deliveries } from './api.ts';
import { useStored } from './context.ts';
import { Section } from './controls.tsx';
import { Log } from './log.tsx';
import { TargetDialog } from './target-dialog.tsx';
import { TargetRow } from './target-row.tsx';

/** The milliseconds between two requests. */
const PACE = { waiting: 2_000, idle: 20_000 };

/** Reads the queue and the log, and reads them again while the page is in view. */
function useDeliveries(): Deliveries {
	const [deliveries, setDeliveries] = useState(window.chisel.admin.deliveries);
	const pace = deliveries.queue.some(({ state }) => state === 'queued') ? PACE.waiting : PACE.idle;

	useEffect(() => {
		let newest = 0;

		function ask(): void {
			const request = ++newest;

			if (!document.hidden) {
				// A failure is ignored, because WordPress shows a notice for a lost connection or login.
				api.deliveries().then(
					(reply) => request === newest && setDeliveries(reply),
					() => undefined,
				);
			}
		}

		const timer = setInterval(ask, pace);
		const stopWatching = watchChanges(ask);

		return () => {
			clearInterval(timer);
			stopWatching();
		};
	}, [pace]);

	return deliveries;
}

export function DeliveriesTab({ hasRetryAbove }: { hasRetryAbove: boolean }): ReactElement {
	const { targets } = useStored();
	const [isAdding, setAdding] = useState(false);
	const deliveries = useDeliveries();

	const add = (
		<Button __next40pxDefaultSize variant="secondary" onClick={() => setAdding(true)}>
			{__('Add target', 'chisel')}
		</Button>
	);

	return (
		<>
			<Section title={__('Targets', 'chisel')} action={add}>
				{targets.length > 0 && (
					<ul className="chisel-targets">
						{targets.map((target) => (
							<TargetRow
								key={target.id}
								target={target}
								hasRetryAbove={hasRetryAbove}
								waiting={deliveries.queue.find((delivery) => delivery.target === target.id)}
							/>
						))}
					</ul>
				)}
				{!targets.length && (
					<p>
						{__(
							'No target is set up, so saving does not start a build. Add the server, host or pipeline that builds the public site.',
							'chisel',
						)}
					</p>
				)}
				{targets.some(({ kind }) => kind !== 'chisel') && (
					<p className="chisel-muted">
						{__('A test starts a real build, except on a Chisel server.', 'chisel')}
					</p>
				)}
			</Section>
			<Log attempts={deliveries.attempts} />
			{isAdding && <TargetDialog onClose={() => setAdding(false)} />}
		</>
	);
}
