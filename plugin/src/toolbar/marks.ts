import apiFetch from '@wordpress/api-fetch';
import { addQueryArgs } from '@wordpress/url';
import { isUnderWay, itemStateLabel, type Status } from '../shared/status.ts';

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
		mark.querySelector('.chisel-state')?.replaceChildren(itemStateLabel(status));

		if (status.state !== 'failed') {
			delete mark.dataset.id;
		}
	}
}
