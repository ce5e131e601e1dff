import { speak } from '@wordpress/a11y';
import apiFetch from '@wordpress/api-fetch';
import domReady from '@wordpress/dom-ready';
import { __, sprintf } from '@wordpress/i18n';
import { errorMessage } from '../shared/error-message.ts';
import { siteStateLabel, type Status } from '../shared/status.ts';
import { announceChange, watchStatus } from '../shared/watch-status.ts';
import { updateMarks } from './marks.ts';
import './toolbar.scss';

declare global {
	interface ChiselData {
		toolbar: { status: Status };
	}
}

/** Shows the site's state with "Site:" in front, since a bare "Live" beside a draft would mislead. */
function show(node: HTMLElement, { state, reason }: Omit<Status, 'url'>): void {
	/* translators: %s: A state, such as "Live". */
	const label = sprintf(__('Site: %s', 'chisel'), siteStateLabel(state));

	node.querySelector('.chisel-dot')?.setAttribute('data-state', state);
	node.querySelector('.chisel-state')?.replaceChildren(label);
	node.title = reason ?? '';
}

async function rebuild(node: HTMLElement, button: Element): Promise<void> {
	if (button.ariaDisabled === 'true') {
		return;
	}

	button.ariaDisabled = 'true';

	try {
		await apiFetch({ path: '/chisel/v1/rebuild', method: 'POST' });
		speak(__('Rebuilding the site.', 'chisel'));
		announceChange();
	} catch (error) {
		show(node, { state: 'failed', reason: errorMessage(error) });
		speak(errorMessage(error), 'assertive');
	} finally {
		button.ariaDisabled = null;
	}
}

domReady(() => {
	const node = document.getElementById('wp-admin-bar-chisel');

	if (!node) {
		return;
	}

	const { status } = window.chisel.toolbar;
	// The toolbar entry is a link only for users who may rebuild.
	const button = node.querySelector('a');

	button?.addEventListener('click', (event) => {
		event.preventDefault();
		void rebuild(node, button);
	});

	let shown = status;

	show(node, status);
	watchStatus({ known: status }, (next) => {
		if (next.state !== shown.state || next.state === 'live') {
			void updateMarks();
		}

		shown = next;
		show(node, next);
	});
});
