import { encodePath, type SiteAddress } from '../../urls/encoding.ts';
import type { Site } from '../../wordpress/schema.ts';

/** Where WordPress and the public site are. */
export interface AddressOptions extends SiteAddress {
	/** Where the client reaches WordPress. */
	wordpressUrl: string;
	/** Other hosts whose files count as WordPress's media. */
	mediaHosts: readonly string[];
}

/** A URL that belongs to WordPress or to a listed host. */
export interface LocatedUrl {
	url: URL;
	/** Encoded, less the install folder. `null` where there are only files, such as on a listed host. */
	path: string | null;
	/** The URL that WordPress would give a file here, with no fragment. `null` if it has none here. */
	file: string | null;
}

interface Root {
	href: string;
	origin: string;
	host: string;
	folder: string;
}

const WORDPRESS_FOLDERS = /\/wp-(?:content|includes)\//;

/** Knows every spelling of WordPress's address. */
export class WordPressAddresses {
	readonly #home: Root;
	readonly #wordpress: Root;
	readonly #uploads: Root;
	readonly #configured: Root;
	/** The one of WordPress's own addresses that `wordpressUrl` stands for. */
	readonly #configuredAs: Root;
	readonly #public: Root;
	readonly #mediaHosts: Set<string>;

	constructor(addresses: Site['addresses'], options: AddressOptions) {
		this.#home = rootOf(addresses.home || options.wordpressUrl);
		this.#wordpress = rootOf(addresses.wordpress || this.#home.href);
		this.#uploads = rootOf(addresses.uploads || `${this.#wordpress.href}/wp-content/uploads`);
		this.#configured = rootOf(options.wordpressUrl);
		this.#public = rootOf(options.origin + options.base);
		this.#mediaHosts = new Set(options.mediaHosts.flatMap(listedHost));

		const isHome =
			this.#wordpress.host === this.#home.host &&
			this.#wordpress.folder !== this.#configured.folder;

		this.#configuredAs = isHome ? this.#home : this.#wordpress;
	}

	/** WordPress's own URL of a decoded path, against which that page's relative links resolve. */
	urlOf(path: string): string {
		return this.#home.href + encodePath(path);
	}

	/** `null` for a URL that is somebody else's. */
	locate(href: string, pageUrl: string): LocatedUrl | null {
		const url = URL.parse(href, pageUrl);

		if (!url || !isHttp(url)) {
			return null;
		}

		const host = hostOf(url);
		const below = (root: Root): string | null => (host === root.host ? pathIn(url, root) : null);
		const at = (root: Root, path: string): string => root.href + path + url.search;
		const upload = below(this.#uploads);

		// Offloaded uploads may sit at the root of a host, but not of WordPress's own.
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

	/** Where the client gets a file: through `wordpressUrl` if it is WordPress's. `null` if it may not. */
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

		if (this.#isWordPressHost(host) || this.#mediaHosts.has(host)) {
			return url;
		}

		return null;
	}

	/** The rest of a file's URL below the uploads folder, if it is in there. */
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

function isHttp(url: URL): boolean {
	return url.protocol === 'https:' || url.protocol === 'http:';
}

/** The same for every spelling. The URL parser has already dealt with case. */
function hostOf(url: URL): string {
	return url.host.replace(/^www\.|\.(?=:|$)|:(?:80|443)$/g, '');
}

/** People list a host as `old.example.com`, or paste a whole URL. */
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
