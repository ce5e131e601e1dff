import { Button } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __, _n, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import type { Attempt } from './api.ts';
import { Section } from './controls.tsx';
import { formatTime } from './format-time.ts';

const FIRST_ROWS = 10;

function subject({ type, items }: Attempt): string {
	if (type !== 'content.changed') {
		return type === 'test' ? __('Test', 'chisel') : __('Rebuild', 'chisel');
	}

	return items
		? /* translators: %d: a number. */
			sprintf(_n('%d item', '%d items', items, 'chisel'), items)
		: __('Site-wide change', 'chisel');
}

/**
 * Shows how an attempt ended. An error stays folded, since its target shows the current one and each
 * new attempt would repeat it.
 */
function Outcome({ error, status, ms }: Attempt): ReactElement {
	const dot = <span className="chisel-dot" data-state={error ? 'failed' : 'live'} />;

	if (!error) {
		return (
			<>
				{dot}{' '}
				{
					/* translators: %d: milliseconds. */
					sprintf(__('Delivered in %d ms', 'chisel'), ms)
				}
			</>
		);
	}

	const summary = status
		? /* translators: %d: an HTTP status. */
			sprintf(__('Failed (HTTP %d)', 'chisel'), status)
		: __('Failed', 'chisel');

	return (
		<details>
			<summary>
				{dot} {summary}
			</summary>
			{error}
		</details>
	);
}

export function Log({ attempts }: { attempts: Attempt[] }): ReactElement {
	const [isWhole, setWhole] = useState(false);
	const rows = isWhole ? attempts : attempts.slice(0, FIRST_ROWS);

	return (
		<Section title={__('Delivery log', 'chisel')}>
			{!attempts.length && <p>{__('Nothing has been sent yet.', 'chisel')}</p>}
			{attempts.length > 0 && (
				<table className="chisel-log">
					<thead>
						<tr>
							<th scope="col">{__('Time', 'chisel')}</th>
							<th scope="col">{__('Target', 'chisel')}</th>
							<th scope="col">{__('Sent for', 'chisel')}</th>
							<th scope="col">{__('Result', 'chisel')}</th>
						</tr>
					</thead>
					<tbody>
						{rows.map((attempt) => (
							<tr key={attempts.length - attempts.indexOf(attempt)}>
								<td>{formatTime(attempt.time)}</td>
								<td>{attempt.label}</td>
								<td>{subject(attempt)}</td>
								<td className="chisel-grow">
									<Outcome {...attempt} />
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
