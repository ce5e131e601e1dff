import { __ } from '@wordpress/i18n';

export type State = 'unpublished' | 'queued' | 'building' | 'live' | 'failed';

/** The reply of `GET chisel/v1/status`, for an item or for the site. */
export interface Status {
	state: State;
	url: string | null;
	reason: string | null;
}

export function stateLabel(state: State): string {
	return {
		unpublished: __('Not published', 'chisel'),
		queued: __('Queued', 'chisel'),
		building: __('Building', 'chisel'),
		live: __('Live', 'chisel'),
		failed: __('Failed', 'chisel'),
	}[state];
}

/** A whole site is never a draft: it is unpublished until it is connected. */
export function siteStateLabel(state: State): string {
	return state === 'unpublished' ? __('Not connected', 'chisel') : stateLabel(state);
}

/** Whether the state is about to change by itself. */
export function isUnderWay(state: State): boolean {
	return state === 'queued' || state === 'building';
}
