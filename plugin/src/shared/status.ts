import { __ } from '@wordpress/i18n';

export type State = 'unpublished' | 'queued' | 'building' | 'live' | 'failed';

/** The reply of `GET chisel/v1/status`, for an item or for the site. */
export interface Status {
	state: State;
	url: string | null;
	reason: string | null;
	/** Why a published item has no page on the public site. */
	result?: Absence;
	/** The same in a sentence. */
	explanation?: string;
	warnings?: string[];
	/** Whether an item that is no longer public may still have its page. */
	leaving?: boolean;
	/** Whether the site waits for an administrator to confirm that most of its pages should go. */
	confirmable?: boolean;
	/** When a scheduled item is due (ISO 8601). The reason gives the date in words. */
	scheduledFor?: string;
	/** What the reason is about, where a screen may already show it. */
	cause?: 'targets' | 'visits';
	/** The first few items that keep the site from being live, of those that the user may edit. */
	failedItems?: FailedItem[];
}

export interface FailedItem {
	id: number;
	title: string;
	reason: string;
	editUrl: string;
}

/** The ways in which a published item can be without a page. */
export type Absence = 'withheld' | 'redirect' | 'stays';

export function absenceLabel(absence: Absence): string {
	return {
		withheld: __('Withheld', 'chisel'),
		redirect: __('Redirects', 'chisel'),
		stays: __('Stays in WordPress', 'chisel'),
	}[absence];
}

/** Names an item's state, or why it has no page once the public site has caught up with that. */
export function itemStateLabel({ state, result, scheduledFor }: Status): string {
	if (scheduledFor) {
		return __('Scheduled', 'chisel');
	}

	return state === 'unpublished' && result ? absenceLabel(result) : stateLabel(state);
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

/** Says in a sentence why the site is in its state. */
export function siteExplanation({ state, reason }: Status): string {
	if (reason) {
		return reason;
	}

	return state === 'live'
		? __('The public site shows the newest content.', 'chisel')
		: __('The public site is being updated.', 'chisel');
}

/** Tells whether a status is about to change with no further action. */
export function isUnderWay({ state, leaving = false }: Status): boolean {
	return state === 'queued' || state === 'building' || leaving;
}
