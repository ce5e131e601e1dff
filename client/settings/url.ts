const LOCAL_HOST = /^(localhost|127\.|\[::1\])/i;

/** Matches the admin, login or REST part of a WordPress address that was copied from a browser. */
const WORDPRESS_PAGE = /\/(wp-admin|wp-json|wp-login\.php|index\.php)(\/.*)?$/i;

/** Reads a web address as people type it: with spaces, a trailing slash or no scheme. */
export function webUrl(text: string): string {
	const url = parse(text);

	if (url.username || url.password) {
		throw new Error('must not hold a user name or password');
	}

	return url.origin + url.pathname.replace(/\/+$/, '');
}

/** Reads WordPress's address as people type or paste it, even from an admin or REST page. */
export function wordpressUrl(text: string): string {
	// With a bare `/`, `?` or `#` in a password, the rest of the password would pass for a path.
	if (/\/\/[^/@]*:[^@]*[/?#][^@]*@/.test(text)) {
		throw new Error('must have any "/", "?" or "#" in its password written as %2F, %3F or %23');
	}

	const url = parse(text);

	return url.origin + url.pathname.replace(WORDPRESS_PAGE, '').replace(/\/+$/, '');
}

/** A user name with its password. */
export interface Login {
	user: string;
	password: string;
}

/** Reads the web server's password from an address such as `https://user:password@example.com`. */
export function loginIn(text: string): Login | undefined {
	const { username, password } = parse(text);

	// A password may hold a `%` that is no escape.
	const decode = (part: string): string => part.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);

	return username ? { user: decode(username), password: decode(password) } : undefined;
}

function parse(text: string): URL {
	const typed = text.trim();
	const scheme = LOCAL_HOST.test(typed) ? 'http' : 'https';
	const url = URL.parse(/^[a-z][a-z\d+.-]*:\/\//i.test(typed) ? typed : `${scheme}://${typed}`);

	if (!url || !['http:', 'https:'].includes(url.protocol)) {
		throw new Error('must be a web address, such as https://example.com');
	}

	return url;
}
