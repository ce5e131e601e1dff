import { speak } from '@wordpress/a11y';
import apiFetch from '@wordpress/api-fetch';
import domReady from '@wordpress/dom-ready';
import { __ } from '@wordpress/i18n';
import { errorMessage } from '../shared/error-message.ts';
import type { Status } from '../shared/status.ts';
import { announceChange, watchStatus } from '../shared/watch-status.ts';
import { updateMarks } from './marks.ts';
import { openOnClick, showFailedItems, showStatus } from './menu.ts';
import './toolbar.scss';

declare global {
	interface ChiselData {
		toolbar: { status: Status };
	}
}

/** Asks for a rebuild, and says under the menu item whether WordPress accepted it. */
async function rebuild(button: Element): Promise<void> {
	if (button.ariaDisabled === 'true') {
		return;
	}

	const outcome = button.querySelector('.chisel-outcome');

	button.ariaDisabled = 'true';
	outcome?.replaceChildren();

	try {
		await apiFetch({ path: '/chisel/v1/rebuild', method: 'POST' });
		outcome?.replaceChildren(__('Rebuild requested.', 'chisel'));
		announceChange();
	} catch (error) {
		outcome?.replaceChildren(errorMessage(error));
	} finally {
		speak(outcome?.textContent ?? '');
		button.ariaDisabled = null;
	}
}

domReady(() => {
	const menu = document.getElementById('wp-admin-bar-chisel');

	if (!menu) {
		return;
	}

	const button = menu.querySelector('#wp-admin-bar-chisel-rebuild a');
	let shown = window.chisel.toolbar.status;

	button?.addEventListener('click', (event) => {
		event.preventDefault();
		void rebuild(button);
	});

	openOnClick(menu);
	showStatus(menu, shown);
	showFailedItems(menu, shown.failedItems);

	watchStatus({ known: shown }, (next) => {
		if (next.state !== shown.state || next.state === 'live') {
			void updateMarks();
		}

		if (next.state !== shown.state) {
			button?.querySelector('.chisel-outcome')?.replaceChildren();
		}

		// The links are replaced only when they change, because one of them may have the focus.
		if (JSON.stringify(next.failedItems) !== JSON.stringify(shown.failedItems)) {
			showFailedItems(menu, next.failedItems);
		}

		shown = next;
		showStatus(menu, next);
	});
});
