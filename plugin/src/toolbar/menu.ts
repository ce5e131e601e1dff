import { __, sprintf } from '@wordpress/i18n';
import { siteExplanation, siteStateLabel, type FailedItem, type Status } from '../shared/status.ts';

/** Shows the site's state, with "Site:" in front, since a bare "Live" beside a draft would mislead. */
export function showStatus(menu: HTMLElement, status: Status): void {
	/* translators: %s: A state, such as "Live". */
	const label = sprintf(__('Site: %s', 'chisel'), siteStateLabel(status.state));

	menu.querySelector('.chisel-dot')?.setAttribute('data-state', status.state);
	menu.querySelectorAll('.chisel-state').forEach((place) => place.replaceChildren(label));
	menu.querySelector('#wp-admin-bar-chisel-reason > *')?.replaceChildren(siteExplanation(status));
}

/** Lists the failed items under the reason, each as a link to its editor. */
export function showFailedItems(menu: HTMLElement, items: FailedItem[] = []): void {
	menu.querySelectorAll('.chisel-failed-item').forEach((row) => row.remove());
	menu.querySelector('#wp-admin-bar-chisel-reason')?.after(...items.map(failedItemRow));
}

function failedItemRow({ title, reason, editUrl }: FailedItem): HTMLElement {
	const row = Object.assign(document.createElement('li'), {
		className: 'chisel-failed-item',
		role: 'group',
	});
	const link = Object.assign(document.createElement('a'), {
		className: 'ab-item',
		role: 'menuitem',
		href: editUrl,
	});
	const name = Object.assign(document.createElement('strong'), {
		textContent: title || __('(no title)', 'chisel'),
	});

	link.append(name, ' ', reason);
	row.append(link);

	return row;
}

/**
 * Opens the menu on a click, and closes it on a click elsewhere. WordPress itself opens it on hover,
 * Enter and touch.
 */
export function openOnClick(menu: HTMLElement): void {
	const toggle = menu.querySelector('a');

	function setOpen(isOpen: boolean): void {
		menu.classList.toggle('hover', isOpen);
		toggle?.setAttribute('aria-expanded', String(isOpen));
	}

	document.addEventListener('click', (event) => {
		const path = event.composedPath();

		if (!path.includes(menu)) {
			setOpen(false);
		} else if (toggle && path.includes(toggle) && !event.defaultPrevented) {
			// WordPress prevents the default of a touch that it has handled.
			event.preventDefault();
			setOpen(true);
		}
	});
}
