import { speak } from '@wordpress/a11y';
import apiFetch from '@wordpress/api-fetch';
import domReady from '@wordpress/dom-ready';
import { __, sprintf } from '@wordpress/i18n';
import { errorMessage } from '../shared/error-message.ts';
import { siteStateLabel, stateLabel, type State, type Status } from '../shared/status.ts';
import { announceChange, watchStatus } from '../shared/watch-status.ts';
import './toolbar.scss';

declare global {
	interface ChiselData {
		toolbar: { status: Status };
	}
}

/**
 * Gives the label with "Site:" in front, since a bare "Live" beside an open draft would mislead.
 */
function siteLabel(state: State): string {
	/* translators: %s: A state, such as "Live". */
	return sprintf(__('Site: %s', 'chisel'), siteStateLabel(state));
}

function show(node: HTMLElement, { state, reason }: Omit<Status, 'url'>, label = siteLabel): void {
	node.querySelector('.chisel-dot')?.setAttribute('data-state', state);
	node.querySelector('.chisel-state')?.replaceChildren(label(state));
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

	show(node, status);
	watchStatus({ known: status }, (next) => {
		show(node, next);

		// When the whole site is current, so is each item that the posts list has marked.
		if (next.state === 'live') {
			document
				.querySelectorAll<HTMLElement>('.chisel-mark')
				.forEach((mark) => show(mark, next, stateLabel));
		}
	});
});
