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

/**
 * Gives the label for the site's state. A site that is not connected has its own wording, since it
 * is not a draft.
 */
export function siteStateLabel(state: State): string {
	return state === 'unpublished' ? __('Not connected', 'chisel') : stateLabel(state);
}

/** Tells whether a state is about to change with no further action. */
export function isUnderWay(state: State): boolean {
	return state === 'queued' || state === 'building';
}
