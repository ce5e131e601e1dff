import type { Content } from '../prepare/content.ts';
import {
	type Author,
	type LinkableItem,
	linkableItem,
	type LinkableSite,
	linkableSite,
} from '../prepare/links/link-index.ts';
import { asFolder } from '../urls/paths.ts';

/** What the router needs of the content, apart from its items. The data is plain JSON. */
export interface SiteLinks {
	site: LinkableSite;
	authors: Author[];
	wordpressHome: string | null;
}

/** Takes from the content what the router needs of the site as a whole. */
export function siteLinksOf({ site, entries }: Content): SiteLinks {
	const authors = new Map<number, Author>();

	entries.forEach(({ author }) => author && authors.set(author.id, author));

	return {
		site: linkableSite(site),
		authors: [...authors.values()].sort((a, b) => a.id - b.id),
		wordpressHome: site.wordpressHome ?? null,
	};
}

/** Takes from the content what the router needs of each item, by ID. */
export function itemLinksOf({ entries }: Content): Map<number, LinkableItem> {
	return new Map(
		Array.from(entries.values(), ({ id, type, slug, path }) => [
			id,
			linkableItem({ id, type, slug, path: asFolder(path), trailingSlash: path.endsWith('/') }),
		]),
	);
}
