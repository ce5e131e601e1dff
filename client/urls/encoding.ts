/** Where the public site is. */
export interface SiteAddress {
	/** The public site's origin, such as `https://example.com`. */
	origin: string;
	/** Astro's `base`, without a trailing slash: `''` or `/docs`. */
	base: string;
}

/** Matches a path that needs no encoding. Most do not, and a large site has many thousands. */
const PLAIN = /^[\w/.-]*$/;

/** Encodes a decoded path for a URL. Characters that are legal in a path, such as `+`, stay. */
export function encodePath(path: string): string {
	if (PLAIN.test(path)) {
		return path;
	}

	return encodeURI(path.toWellFormed()).replace(/[?#]/g, encodeURIComponent);
}

/** Undoes percent-encoding, and leaves a path with a stray `%` as it is. */
export function unescapePath(path: string): string {
	try {
		return decodeURIComponent(path);
	} catch {
		return path;
	}
}

/** Decodes a path to the form that items' paths have, in which accents are composed. */
export function decodePath(path: string): string {
	return unescapePath(path).normalize();
}

/** Turns a decoded path into the `href` of a link on the site. */
export function hrefOf(path: string, { base }: Pick<SiteAddress, 'base'>): string {
	return base + encodePath(path);
}

/** Turns a decoded path into an absolute URL. */
export function urlOf(path: string, address: SiteAddress): string {
	return address.origin + hrefOf(path, address);
}

/** Adds the public site's scheme and host to an `href` that lacks them. */
export function absolute(href: string, { origin }: SiteAddress): string {
	if (href.startsWith('//')) {
		return new URL(origin).protocol + href;
	}

	return href.startsWith('/') ? origin + href : href;
}
