import apiFetch from '@wordpress/api-fetch';
import { __ } from '@wordpress/i18n';
import { addQueryArgs } from '@wordpress/url';
import { isUnderWay, itemStateLabel, type Status } from '../shared/status.ts';

/** Names a state in a list, where WordPress already says "Draft" or "Scheduled". */
function markLabel(status: Status): string {
	if (status.state === 'failed') {
		return __('Not live: the update failed', 'chisel');
	}

	if (status.state === 'unpublished' && !status.result) {
		return __('Not on the public site', 'chisel');
	}

	return itemStateLabel(status);
}

/**
 * Asks again about each item that the list of posts has marked as not live. The site's state does
 * not say which of them have gone live, failed or turned out to be withheld.
 */
export async function updateMarks(): Promise<void> {
	for (const mark of document.querySelectorAll<HTMLElement>('.chisel-mark[data-id]')) {
		const path = addQueryArgs('/chisel/v1/status', { id: mark.dataset.id });
		// A failure is ignored, because WordPress shows a notice for a lost connection or login.
		const status = await apiFetch<Status>({ path }).catch(() => undefined);

		if (!status || isUnderWay(status)) {
			continue;
		}

		mark.querySelector('.chisel-dot')?.setAttribute('data-state', status.state);
		mark.querySelector('.chisel-state')?.replaceChildren(markLabel(status));

		if (status.state !== 'failed') {
			delete mark.dataset.id;
		}
	}
}
