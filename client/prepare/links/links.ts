import { decodePath, hrefOf } from '../../urls/encoding.ts';
import { type LinkedArchive, PATHS, searchQuery } from '../../urls/paths.ts';
import { isFileName } from '../media/file-types.ts';
import type { Attachment, Image, Media } from '../media/media.ts';
import type { WordPressAddresses, LocatedUrl } from './addresses.ts';
import { byPath } from './by-path.ts';
import { byQuery, foreignQuery } from './by-query.ts';
import type { Destination } from './destination.ts';
import type { Ask } from './link-index.ts';

/** All that preparing one thing may consult. */
export interface PrepareContext {
	addresses: WordPressAddresses;
	base: string;
	/** Whether the site has a search page. */
	search: boolean;
	ask: Ask;
	media: Media;
	warn(message: string): void;
}

/** These look like files, but the public site makes its own. */
const GENERATED_FILE =
	/^(?!.*\/wp-content\/).*\/(?:[\w-]*sitemap[\w-]*\.xml|robots\.txt|feed\.(?:xml|json))$/;

/** Rewrites the URLs of one page for the public site. Other people's URLs come back unchanged. */
export class Links {
	readonly #context: PrepareContext;
	readonly #pageUrl: string;
	readonly #archives = new Map<string, LinkedArchive>();

	constructor(context: PrepareContext, path: string) {
		this.#context = context;
		this.#pageUrl = context.addresses.urlOf(path);
	}

	/** The date and author archives that `link` has led to. */
	get archives(): LinkedArchive[] {
		return [...this.#archives.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
	}

	/** WordPress's home URL, for making links that `link` then rewrites. */
	get home(): string {
		return this.#context.addresses.urlOf('/');
	}

	/** The search page's URL, or `null` if the site has none. */
	get searchUrl(): string | null {
		return this.#context.search ? hrefOf(PATHS.search, this.#context) : null;
	}

	warn(message: string): void {
		this.#context.warn(message);
	}

	/** What a link stands for, if it is to a page of WordPress. */
	destination(href: string): Destination | null {
		const located = this.#locate(href);

		return located && this.#resolve(located).destination;
	}

	/** For something to follow: a page, or a file. `null` if the public site has no counterpart. */
	async link(href: string): Promise<string | null> {
		const located = this.#locate(href);

		if (!located) {
			return href;
		}

		const { destination, query } = this.#resolve(located);

		if (!destination && /\/wp-content\/.*\.php$/.test(located.url.pathname)) {
			return null;
		}

		if (!destination) {
			return isFile(located) ? this.file(href) : href;
		}

		if (destination.kind === 'page' && destination.archive) {
			this.#archives.set(destination.path, destination.archive);
		}

		return this.#publicUrl(destination, query, located.url.hash);
	}

	/** For something to load as it is: a video, a font, a PDF. */
	async file(href: string): Promise<string> {
		const located = this.#locate(href);

		if (!located?.file) {
			return href;
		}

		return (await this.#context.media.file(located.file)) + located.url.hash;
	}

	/** For an image to show at many sizes. `null` if there is no better copy than `file` gives. */
	async image(href: string, attachment?: Attachment): Promise<Image | null> {
		const file = this.#locate(href)?.file;

		return file ? this.#context.media.image(file, attachment) : null;
	}

	#locate(href: string): LocatedUrl | null {
		const isSamePage = /^\s*(?:#|$)/.test(href);

		if (isSamePage) {
			return null;
		}

		return this.#context.addresses.locate(href, this.#pageUrl);
	}

	/** `destination` is `null` where there is no page of WordPress. */
	#resolve(located: LocatedUrl): { destination: Destination | null; query: string } {
		const { ask, base } = this.#context;
		const { search, searchParams } = located.url;

		if (located.path === null || isFile(located)) {
			return { destination: null, query: '' };
		}

		const written = decodePath(located.path).replace(/^\/index\.php(?:\/|$)/, '/');
		// An editor may have copied the path from the public site.
		const hasBase = base !== '' && written.startsWith(`${base}/`) && !ask(written);
		const path = hasBase ? written.slice(base.length) : written;
		const named = search && path === '/' ? byQuery(searchParams, ask) : null;

		return {
			destination: named ?? byPath(path, ask),
			query: search && foreignQuery(search, named !== null, ask),
		};
	}

	#publicUrl(destination: Destination, query: string, hash: string): string | null {
		switch (destination.kind) {
			case 'page':
				// Two slashes at the start would name another host.
				return hrefOf(destination.path.replace(/^\/+/, '/'), this.#context) + query + hash;
			case 'search':
				return this.searchUrl && this.searchUrl + searchQuery(destination.words);
			case 'none':
				return null;
		}
	}
}

/** One of a type that may not be copied counts too, so that the link is kept and warned of. */
function isFile({ url: { pathname } }: LocatedUrl): boolean {
	const isOfUnknownType = /\/wp-content\/.*\.(?!php$)\w+$/.test(pathname);

	return (isFileName(pathname) || isOfUnknownType) && !GENERATED_FILE.test(pathname);
}
