import type { Entry } from '../../prepare/content.ts';
import { absolute, urlOf } from '../../urls/encoding.ts';
import { feedPath, inFolder, PATHS } from '../../urls/paths.ts';
import { absoluteHtml } from './absolute-html.ts';
import { titleOf } from '../pages/entry.ts';
import { atomFeed, type Feed, type FeedItem, jsonFeed, rssFeed } from './feed-formats.ts';
import type { LanguageStructure } from '../structure/language-structure.ts';
import { getOrSet } from '../lazy.ts';
import type { TextFile } from '../lazy-route.ts';
import type { PlacedEntry } from '../structure/placed-entry.ts';
import type { SharedPageData } from '../pages/shared-page-data.ts';
import type { Versions } from '../versions.ts';

/** The length of the Atom and JSON feeds. RSS has the length that is set in WordPress. */
const FEED_LENGTH = 20;
const LONGEST_FEED = 500;

/** How many bodies are kept with their URLs made absolute. A new post is in many feeds. */
const BODIES_KEPT = 100;

type Channel = Pick<Feed, 'title' | 'description'> & {
	path: string;
	entries: readonly PlacedEntry[];
};

/** Lists a language's three feeds, and an RSS feed for each term, author and type. */
export function feeds(
	versions: Versions,
	{ language, homePath, byType, listings }: LanguageStructure,
	shared: SharedPageData,
	tagsOf: (entry: Entry) => string[],
): TextFile[] {
	const { site } = shared;
	const { length: rssLength = FEED_LENGTH, excerptsOnly = false } =
		versions.content.site.feed ?? {};
	const bodies = new Map<Entry, string>();

	function htmlOf(entry: Entry): string {
		if (bodies.size > BODIES_KEPT) {
			bodies.clear();
		}

		return getOrSet(bodies, entry, () =>
			absoluteHtml(versions.content.body(entry.id).html, urlOf(entry.path, shared)),
		);
	}

	function itemOf(entry: Entry, hasContent: boolean): FeedItem {
		// The ID has the form of WordPress's IDs, so a new slug does not make the post new to readers.
		const id = `${urlOf(PATHS.home, shared)}?p=${entry.id}`;
		const { image, enclosure } = entry;

		return {
			id,
			guid: entry.guid || id,
			url: urlOf(entry.path, shared),
			title: titleOf(entry, shared),
			summary: entry.excerpt || undefined,
			html: hasContent ? htmlOf(entry) : undefined,
			image: image ? absolute(image.src, shared) : undefined,
			published: entry.published,
			modified: entry.modified,
			author: entry.author?.name,
			tags: tagsOf(entry),
			enclosure: enclosure ? { ...enclosure, url: absolute(enclosure.url, shared) } : undefined,
		};
	}

	function route(path: string, write: (feed: Feed) => string, channel: Channel): TextFile {
		const isRss = write === rssFeed;
		const hasContent = !isRss || !excerptsOnly;
		const entries = (): Entry[] =>
			newest(channel.entries, isRss ? Math.min(rssLength, LONGEST_FEED) : FEED_LENGTH).map(
				versions.of,
			);
		const head = {
			title: channel.title,
			description: channel.description,
			language: site.language,
			url: urlOf(path, shared),
			pageUrl: urlOf(channel.path, shared),
			icon: site.icon ? absolute(site.icon, shared) : undefined,
		};

		return {
			path,
			make: () => write({ ...head, items: entries().map((entry) => itemOf(entry, hasContent)) }),
			inputs: () =>
				JSON.stringify([
					head,
					hasContent,
					entries().map((entry) => [
						entry.contentDigest ?? entry.digest,
						entry.path,
						tagsOf(entry),
					]),
				]),
		};
	}

	const main = {
		title: site.name,
		description: site.tagline,
		path: homePath,
		entries: byType.get('post') ?? [],
	};

	// The default language also keeps the feeds at the root, which may have subscribers.
	const isDefault = language.slug === shared.languages?.[0]?.slug;
	const folders = new Set([language.folder, ...(isDefault ? [PATHS.home] : [])]);

	return [
		...[...folders].flatMap((folder) => [
			route(inFolder(folder, PATHS.rss), rssFeed, main),
			route(inFolder(folder, PATHS.atom), atomFeed, main),
			route(inFolder(folder, PATHS.json), jsonFeed, main),
		]),
		...listings
			.filter(({ hasFeed }) => hasFeed)
			.map(({ path, start, title, description, entries }) =>
				route(feedPath(path), rssFeed, {
					title: `${title} – ${site.name}`,
					description,
					path: start,
					entries,
				}),
			),
	];
}

/** Picks the newest items that have no password. Only a custom type's list may be in another order. */
function newest(entries: readonly PlacedEntry[], length: number): PlacedEntry[] {
	const isByDate = entries[0]?.type === 'post';
	const sorted = isByDate
		? entries
		: entries.toSorted((a, b) => Date.parse(b.published) - Date.parse(a.published));

	const picked: PlacedEntry[] = [];

	for (const entry of sorted) {
		if (!entry.protected && picked.push(entry) === length) {
			break;
		}
	}

	return picked;
}
