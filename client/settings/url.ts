const LOCAL_HOST = /^(localhost|127\.|\[::1\])/i;

/** Matches the admin, login or REST part of a WordPress address that was copied from a browser. */
const WORDPRESS_PAGE = /\/(wp-admin|wp-json|wp-login\.php|index\.php)(\/.*)?$/i;

/** Reads a web address as people type it: with spaces, a trailing slash or no scheme. */
export function webUrl(text: string): string {
	const typed = text.trim();
	const scheme = LOCAL_HOST.test(typed) ? 'http' : 'https';
	const url = URL.parse(/^[a-z][a-z\d+.-]*:\/\//i.test(typed) ? typed : `${scheme}://${typed}`);

	if (!url || !['http:', 'https:'].includes(url.protocol)) {
		throw new Error('must be a web address, such as https://example.com');
	}

	if (url.username || url.password) {
		throw new Error('must not hold a user name or password');
	}

	return url.origin + url.pathname.replace(/\/+$/, '');
}

/** Reads WordPress's address as people type or paste it, even from an admin or REST page. */
export function wordpressUrl(text: string): string {
	const url = new URL(webUrl(text));

	return url.origin + url.pathname.replace(WORDPRESS_PAGE, '').replace(/\/+$/, '');
}
