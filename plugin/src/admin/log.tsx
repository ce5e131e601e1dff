import { Button } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __, _n, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { announceChange } from '../shared/watch-status.ts';
import { api, type Attempt, type Deliveries } from './api.ts';
import { Action, Fault, Section } from './controls.tsx';
import { formatTime } from './format-time.ts';
import { useRequest } from './use-request.ts';

const FIRST_ROWS = 10;

function subject({ type, items }: Attempt): string {
	if (type !== 'content.changed') {
		return type === 'test' ? __('Test', 'chisel') : __('Rebuild', 'chisel');
	}

	return items
		? /* translators: %d: a number. */
			sprintf(_n('%d item', '%d items', items, 'chisel'), items)
		: __('Site change', 'chisel');
}

function Retry({ target }: { target: string }): ReactElement {
	const request = useRequest();

	return (
		<div>
			<Action
				request={request}
				onClick={() => request.run(() => api.retry(target).then(announceChange))}
			>
				{__('Retry', 'chisel')}
			</Action>
			<Fault>{request.error}</Fault>
		</div>
	);
}

export function Log({ deliveries: { queue, attempts } }: { deliveries: Deliveries }): ReactElement {
	const [isWhole, setWhole] = useState(false);

	// A delivery holds all that its target has missed, so only its newest attempt offers Retry.
	const retriable = queue
		.filter(({ retry }) => retry && window.chisel.admin.canRebuild)
		.map((delivery) =>
			attempts.find(({ target, type }) => target === delivery.target && type !== 'test'),
		);
	const rows = attempts.filter(
		(attempt, index) => isWhole || index < FIRST_ROWS || retriable.includes(attempt),
	);

	return (
		<Section title={__('Delivery log', 'chisel')}>
			{!attempts.length && <p>{__('Nothing has been sent yet.', 'chisel')}</p>}
			{attempts.length > 0 && (
				<table className="chisel-log">
					<thead>
						<tr>
							<th scope="col">{__('Time', 'chisel')}</th>
							<th scope="col">{__('Target', 'chisel')}</th>
							<th scope="col">{__('About', 'chisel')}</th>
							<th scope="col">{__('Result', 'chisel')}</th>
						</tr>
					</thead>
					<tbody>
						{rows.map((attempt) => (
							<tr key={attempts.length - attempts.indexOf(attempt)}>
								<td>{formatTime(attempt.time)}</td>
								<td>{attempt.label}</td>
								<td>{subject(attempt)}</td>
								<td>
									<div className="chisel-row">
										<span className="chisel-grow">
											<span className="chisel-dot" data-state={attempt.error ? 'failed' : 'live'} />{' '}
											{attempt.error ||
												/* translators: %d: milliseconds. */
												sprintf(__('Delivered in %d ms', 'chisel'), attempt.ms)}
										</span>
										{retriable.includes(attempt) && <Retry target={attempt.target} />}
									</div>
								</td>
							</tr>
						))}
					</tbody>
				</table>
			)}
			{attempts.length > FIRST_ROWS && (
				<div>
					<Button __next40pxDefaultSize variant="link" onClick={() => setWhole(!isWhole)}>
						{isWhole ? __('Show fewer', 'chisel') : __('Show older attempts', 'chisel')}
					</Button>
				</div>
			)}
		</Section>
	);
}
