// Keeps the login of a private feed out of what is stored and published. A relative URL takes it over from
// the feed's own, and some feeds write it into their links.

import type { StoredItem } from './stored-item.ts';

const LOGIN = /(https?:\/\/)[^\s/?#<>"]*@/gi;

/** Takes the user name and password out of each URL in a text. */
export function withoutLogins(text: string): string {
	return text.replace(LOGIN, '$1');
}

/** Takes the user name and password out of one URL, however they are written. */
export function withoutLogin(address: string): string {
	const url = URL.parse(address);

	if (!url?.username && !url?.password) {
		return address;
	}

	return Object.assign(url, { username: '', password: '' }).href;
}

/** Finds the one among a source's `hosts` that has the login for a URL. */
export function loginHostOf(url: URL, hosts: readonly string[]): URL | undefined {
	return hosts
		.map((host) => new URL(host))
		.find(({ origin, username }) => username && origin === url.origin);
}

/**
 * Gives an item with no login in it. Only the URL of its picture, which is never published, keeps one that
 * the download needs and that `hosts` do not have.
 */
export function itemWithoutLogins(item: StoredItem, hosts: readonly string[] = []): StoredItem {
	const { id, title, html, excerpt, url, embed, enclosure, image } = item;

	return {
		...item,
		id: withoutLogins(id),
		title: withoutLogins(title),
		html: withoutLogins(html),
		excerpt: withoutLogins(excerpt),
		...(url && { url: withoutLogin(url) }),
		...(embed && { embed: withoutLogin(embed) }),
		...(enclosure && { enclosure: { ...enclosure, url: withoutLogin(enclosure.url) } }),
		...(image && loginHostOf(new URL(image), hosts) && { image: withoutLogin(image) }),
	};
}
