import { isDeepStrictEqual } from 'node:util';
import { itemLinksOf, type SiteLinks, siteLinksOf } from '../engine/routing-data.ts';
import type { Redirect } from '../plan/redirects/redirect.ts';
import type { Content } from '../prepare/content.ts';
import type { LinkableItem } from '../prepare/links/link-index.ts';
import type { Published, ServerCode } from '../publish/ledger.ts';
import type { TrailingSlash } from '../urls/paths.ts';

/** What has changed in the data by which requests are routed. A part that is missing is as it was. */
export interface RoutingUpdate {
	base: string;
	trailingSlash: TrailingSlash | undefined;
	server: ServerCode | undefined;
	redirects?: Redirect[];
	links?: SiteLinks;
	/** Whether `items` holds every item. */
	isWhole: boolean;
	/** The items that are new or have moved, with `null` for those that are gone. */
	items: [id: number, item: LinkableItem | null][];
}

/** Works out what the thread that answers requests has yet to be told, so that an edit sends little. */
export class RoutingUpdates {
	#redirects: Redirect[] | undefined;
	#links: SiteLinks | undefined;
	#items: Map<number, LinkableItem> | undefined;
	#routes: object | undefined;

	/** `routes` are those of the content's plan, which stay the same object while no item moves. */
	next(
		{ base, redirects, server }: Published,
		{ content, routes }: { content: Content | undefined; routes: object | undefined },
		trailingSlash?: TrailingSlash,
	): RoutingUpdate {
		const update: RoutingUpdate = { base, trailingSlash, server, isWhole: false, items: [] };

		if (redirects !== this.#redirects) {
			update.redirects = this.#redirects = redirects;
		}

		if (!content || (routes && routes === this.#routes)) {
			return update;
		}

		this.#routes = routes;

		const links = siteLinksOf(content);
		const items = itemLinksOf(content);
		const before = this.#items ?? new Map<number, LinkableItem>();

		if (!isDeepStrictEqual(links, this.#links)) {
			update.links = this.#links = links;
		}

		items.forEach((item, id) => isSame(item, before.get(id)) || update.items.push([id, item]));
		before.forEach((_, id) => items.has(id) || update.items.push([id, null]));
		update.isWhole = this.#items === undefined;
		this.#items = items;

		return update;
	}
}

function isSame(item: LinkableItem, other: LinkableItem | undefined): boolean {
	return (
		item.path === other?.path &&
		item.slug === other.slug &&
		item.type === other.type &&
		item.trailingSlash === other.trailingSlash
	);
}
