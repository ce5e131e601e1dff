import { decodePath, encodePath, type SiteAddress } from '../../urls/encoding.ts';
import type { Logins } from '../../wordpress/logins.ts';
import type { Site } from '../../wordpress/schema.ts';

/** Says where WordPress and the public site are. */
export interface AddressOptions extends SiteAddress, Logins {
	/** The URL at which the client reaches WordPress. */
	wordpressUrl: string;
	/** Other hosts whose files count as WordPress's media. */
	mediaHosts: readonly string[];
	/**
	 * The hosts of the font services whose fonts are copied to the site. Default: Google's and
	 * Bunny's.
	 */
	fontHosts?: readonly string[];
}

/** A URL that belongs to WordPress or to a listed host. */
export interface LocatedUrl {
	url: URL;
	/**
	 * The encoded path below the install folder, or `null` where there are only files, such as on a
	 * listed host.
	 */
	path: string | null;
	/**
	 * The URL that WordPress would give a file at this location, with no fragment, or `null` if
	 * WordPress has no files there.
	 */
	file: string | null;
}

interface Root {
	href: string;
	origin: string;
	host: string;
	folder: string;
}

const FONT_HOSTS = ['fonts.googleapis.com', 'fonts.gstatic.com', 'fonts.bunny.net'];
const WORDPRESS_FOLDERS = /\/wp-(?:content|includes)\//;

/**
 * Recognises the URLs that belong to WordPress, however their scheme, host and folder are spelled.
 */
export class WordPressAddresses {
	readonly #home: Root;
	readonly #wordpress: Root;
	readonly #uploads: Root;
	readonly #configured: Root;
	/** The address, as WordPress itself knows it, that `wordpressUrl` stands for. */
	readonly #configuredAs: Root;
	readonly #public: Root;
	readonly #mediaHosts: Set<string>;
	readonly #fontHosts: Set<string>;
	readonly #logins: Logins;

	constructor(addresses: Site['addresses'], options: AddressOptions) {
		this.#home = rootOf(addresses.home || options.wordpressUrl);
		this.#wordpress = rootOf(addresses.wordpress || this.#home.href);
		this.#uploads = rootOf(addresses.uploads || `${this.#wordpress.href}/wp-content/uploads`);
		this.#configured = rootOf(options.wordpressUrl);
		this.#public = rootOf(options.origin + options.base);
		this.#logins = { credentials: options.credentials, serverLogin: options.serverLogin };
		this.#mediaHosts = new Set(options.mediaHosts.flatMap(listedHost));
		this.#fontHosts = new Set((options.fontHosts ?? FONT_HOSTS).flatMap(listedHost));

		const isHome =
			this.#wordpress.host === this.#home.host &&
			this.#wordpress.folder !== this.#configured.folder;

		this.#configuredAs = isHome ? this.#home : this.#wordpress;
	}

	/** The public site's origin. */
	get publicOrigin(): string {
		return this.#public.origin;
	}

	/** WordPress's home URL, or `null` if the public site has the same one and so cannot lead there. */
	get homeElsewhere(): string | null {
		return isSamePlace(this.#home, this.#public) ? null : this.#home.href;
	}

	/**
	 * The URL of the uploads folder, and the path that it has on the public site, both with a closing
	 * slash. `isElsewhere` is `false` if that URL is the public site's.
	 */
	get uploads(): { url: string; path: string; isElsewhere: boolean } {
		const url = `${this.#uploads.href}/`;
		const path = this.#uploads.host === this.#home.host && pathIn(new URL(url), this.#home);
		const folder = decodePath(path && path !== '/' ? path : '/wp-content/uploads/');
		const isHere = isSamePlace(this.#uploads, rootOf(this.#public.href + encodePath(folder)));

		return { url, path: folder, isElsewhere: !isHere };
	}

	/** Gives the URL of an item's page in WordPress. Headless mode leaves a URL with an argument alone. */
	formPageOf(id: number): string {
		return `${this.homeElsewhere ?? this.#wordpress.href}/?p=${id}&chisel=form`;
	}

	/** Gives the passwords that may go with a request. They are for WordPress's host alone. */
	loginsFor(url: URL): Logins {
		const isDowngrade = url.protocol === 'http:' && this.#configured.origin.startsWith('https:');

		return hostOf(url) === this.#configured.host && !isDowngrade ? this.#logins : {};
	}

	/** Tells whether a URL is at a font service whose fonts are copied to the site. */
	isFontService(url: URL): boolean {
		return isHttp(url) && this.#fontHosts.has(hostOf(url));
	}

	/**
	 * Gives WordPress's URL for a decoded path. The relative links of the page at that path resolve
	 * against this URL.
	 */
	urlOf(path: string): string {
		return this.#home.href + encodePath(path);
	}

	/**
	 * Finds where a link leads within WordPress or a listed host. Gives `null` for a URL that is
	 * somebody else's.
	 */
	locate(href: string, pageUrl: string): LocatedUrl | null {
		const url = URL.parse(href, pageUrl);

		if (!url || !isHttp(url)) {
			return null;
		}

		const host = hostOf(url);
		const below = (root: Root): string | null => (host === root.host ? pathIn(url, root) : null);
		const at = (root: Root, path: string): string => root.href + path + url.search;
		const upload = below(this.#uploads);

		// Offloaded uploads may sit at the root of another host, but never at the root of WordPress's
		// host.
		if (upload !== null && (this.#uploads.folder || host !== this.#home.host)) {
			return { url, path: null, file: at(this.#uploads, upload) };
		}

		for (const root of [this.#wordpress, this.#home, this.#configured]) {
			const path = below(root);

			if (path !== null && root.href !== this.#public.href) {
				return { url, path, file: at(root === this.#configured ? this.#configuredAs : root, path) };
			}
		}

		// A blog that has handed its domain to the public site still has that domain in its posts.
		const path = below(this.#public);
		const isWordPressFile = WORDPRESS_FOLDERS.test(url.pathname);

		if (path !== null) {
			const file = isWordPressFile ? path.slice(path.search(WORDPRESS_FOLDERS)) : null;

			return { url, path, file: file && at(this.#wordpress, file) };
		}

		if (this.#mediaHosts.has(host) || (isWordPressFile && this.#isWordPressHost(host))) {
			return { url, path: null, file: url.origin + url.pathname + url.search };
		}

		return null;
	}

	/**
	 * Gives the URL from which to download a file, which goes through `wordpressUrl` for a file of
	 * WordPress's. Gives `null` for a host that is not allowed.
	 */
	downloadUrl(url: URL): URL | null {
		const host = hostOf(url);

		if (!isHttp(url)) {
			return null;
		}

		if (host === this.#configuredAs.host) {
			const path = pathIn(url, this.#configuredAs);
			const start =
				path === null ? this.#configured.origin + url.pathname : this.#configured.href + path;

			return new URL(start + url.search);
		}

		if (this.#isWordPressHost(host) || this.#mediaHosts.has(host) || this.isFontService(url)) {
			return url;
		}

		return null;
	}

	/** Gives the part of a file's URL below the uploads folder, or `null` for a file elsewhere. */
	uploadPath(file: string): string | null {
		if (!file.startsWith(`${this.#uploads.href}/`)) {
			return null;
		}

		return file.slice(this.#uploads.href.length);
	}

	#isWordPressHost(host: string): boolean {
		return [this.#wordpress, this.#home, this.#uploads, this.#configured].some(
			(root) => root.host === host,
		);
	}
}

function rootOf(address: string): Root {
	// Some sites have a protocol-relative uploads address.
	const url = new URL(address.replace(/^\/\//, 'https://'));
	const folder = url.pathname.replace(/\/+$/, '');

	return { href: url.origin + folder, origin: url.origin, host: hostOf(url), folder };
}

function isSamePlace(one: Root, other: Root): boolean {
	return one.host === other.host && one.folder === other.folder;
}

function isHttp(url: URL): boolean {
	return url.protocol === 'https:' || url.protocol === 'http:';
}

/**
 * Gives a URL's host without `www.`, a trailing dot or a standard port. The URL parser has already
 * lowered the case.
 */
function hostOf(url: URL): string {
	return url.host.replace(/^www\.|\.(?=:|$)|:(?:80|443)$/g, '');
}

/** Reads an entry of `mediaHosts`, which may be a host such as `old.example.com` or a whole URL. */
function listedHost(entry: string): string[] {
	const url = URL.parse(entry.includes('://') ? entry : `https://${entry.trim()}`);

	return url ? [hostOf(url)] : [];
}

function pathIn({ pathname }: URL, { folder }: Root): string | null {
	if (pathname === folder) {
		return '/';
	}

	if (!pathname.startsWith(`${folder}/`)) {
		return null;
	}

	return pathname.slice(folder.length);
}
