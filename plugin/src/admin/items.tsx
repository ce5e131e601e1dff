import { Button } from '@wordpress/components';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { absenceLabel, stateLabel, type State } from '../shared/status.ts';
import type { ItemResult } from './api.ts';
import { Fault, Section } from './controls.tsx';
import type { ResultsList } from './use-results.ts';

/** Gives the colour of a result's dot, as that of a state, and its name. */
function badgeOf(result: ItemResult['result']): [State, string] {
	if (result === 'failed') {
		return ['failed', stateLabel('failed')];
	}

	if (result === 'shown') {
		return ['queued', __('Has warnings', 'chisel')];
	}

	return ['unpublished', absenceLabel(result)];
}

function Row({ item }: { item: ItemResult }): ReactElement {
	const [state, label] = badgeOf(item.result);
	const title = item.title || __('(no title)', 'chisel');

	return (
		<li>
			<div className="chisel-row">
				<span className="chisel-grow">
					<strong>{item.editUrl ? <a href={item.editUrl}>{title}</a> : title}</strong>{' '}
					<span className="chisel-muted">{item.type}</span>
				</span>
				<span className="chisel-dot" data-state={state} />
				{label}
			</div>
			{item.notes.map((note) => (
				<p key={note} className="chisel-muted">
					{note}
				</p>
			))}
		</li>
	);
}

function Pages({ results: { totalPages }, page, setPage }: ResultsList): ReactElement {
	const step = (to: number, label: string): ReactElement => (
		<Button
			__next40pxDefaultSize
			accessibleWhenDisabled
			variant="secondary"
			disabled={to < 1 || to > totalPages}
			onClick={() => setPage(to)}
		>
			{label}
		</Button>
	);

	return (
		<div className="chisel-row is-end">
			<span role="status">
				{
					/* translators: 1: a page's number, 2: the number of pages. */
					sprintf(__('Page %1$d of %2$d', 'chisel'), page, totalPages)
				}
			</span>
			{step(page - 1, __('Previous', 'chisel'))}
			{step(page + 1, __('Next', 'chisel'))}
		</div>
	);
}

/** Lists the published items that the public site does not show as WordPress has them. */
export function ItemsTab({ list }: { list: ResultsList }): ReactElement {
	const { items, totalPages } = list.results;

	return (
		<Section
			title={__(
				'Posts and pages that failed, have warnings, or are not on the public site',
				'chisel',
			)}
		>
			<Fault>{list.error}</Fault>
			{list.isLoaded && items.length === 0 && <p>{__('There are none.', 'chisel')}</p>}
			{items.length > 0 && (
				<ul className="chisel-items">
					{items.map((item) => (
						<Row key={item.id} item={item} />
					))}
				</ul>
			)}
			{totalPages > 1 && <Pages {...list} />}
		</Section>
	);
}
