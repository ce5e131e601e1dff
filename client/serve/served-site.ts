import { join } from 'node:path';
import { isFile } from '../engine/files.ts';
import type { RoutedSite } from '../engine/router.ts';
import type { SiteLinks } from '../engine/routing-data.ts';
import { RedirectTable } from '../plan/redirects/table.ts';
import { type Ask, type LinkableItem, LinkIndex } from '../prepare/links/link-index.ts';
import type { ServerCode } from '../publish/ledger.ts';
import type { TrailingSlash } from '../urls/paths.ts';
import type { RoutingUpdate } from './routing-updates.ts';

/**
 * Matches the paths that are never served: `_redirects`, dot files such as `.htaccess`, and paths
 * with `..`. So are those with an empty segment, since a browser takes `//name/` for another host.
 */
const HIDDEN = /^\/_redirects$|[/\\]\.(?!well-known\/)|\/\/|\\/i;

/** Holds what the thread that answers requests knows of the site. */
export class ServedSite implements RoutedSite {
	base: string;
	trailingSlash: TrailingSlash | undefined;
	redirects = new RedirectTable([], '');
	server: ServerCode | undefined;
	/** The files that should be gone, and that the disk has kept. */
	unremovable: ReadonlySet<string> = new Set();

	readonly #folder: string;
	#links: SiteLinks | undefined;
	#items = new Map<number, LinkableItem>();
	#index: LinkIndex | undefined;

	/** `base` stands until a run has found out the project's. */
	constructor(folder: string, base: string) {
		this.#folder = folder;
		this.base = base;
	}

	get wordpressHome(): string | null | undefined {
		return this.#links?.wordpressHome;
	}

	hasFile(path: string): boolean {
		return !HIDDEN.test(path) && !this.unremovable.has(path) && isFile(join(this.#folder, path));
	}

	readonly ask: Ask = (question) => {
		this.#index ??=
			this.#links && new LinkIndex(this.#links.site, this.#items, this.#links.authors);

		return this.#index?.ask(question);
	};

	apply({ base, trailingSlash, server, redirects, links, isWhole, items }: RoutingUpdate): void {
		this.base = base;
		this.trailingSlash = trailingSlash;
		this.server = server;
		this.redirects = redirects ? new RedirectTable(redirects, base) : this.redirects;
		this.#links = links ?? this.#links;
		this.#items = isWhole ? new Map<number, LinkableItem>() : this.#items;

		for (const [id, item] of items) {
			if (item) {
				this.#items.set(id, item);
			} else {
				this.#items.delete(id);
			}
		}

		if (links || isWhole || items.length > 0) {
			this.#index = undefined;
		}
	}
}
