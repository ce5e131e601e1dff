import { generateAtomFeed, generateRssFeed } from 'feedsmith';
import { withoutForbidden } from './xml.ts';

/** A feed in no particular format. Texts are plain, and URLs are absolute. */
export interface Feed {
	title: string;
	description: string;
	language: string;
	/** The feed's own URL, and that of the page that it belongs to. */
	url: string;
	pageUrl: string;
	icon: string | undefined;
	items: FeedItem[];
}

/** One item of a feed. */
export interface FeedItem {
	/** The ID in Atom and JSON Feed. */
	id: string;
	/** The ID in RSS, which is the one that WordPress's own feed has. */
	guid: string;
	url: string;
	title: string;
	summary: string | undefined;
	html: string | undefined;
	image: string | undefined;
	published: string;
	modified: string;
	author: string | undefined;
	tags: string[];
	enclosure: { url: string; length: number; type: string } | undefined;
}

/** The date of a feed with no entries, since Atom requires a date. */
const NEVER = '1970-01-01T00:00:00Z';

/** Writes RSS 2.0. */
export function rssFeed(feed: Feed): string {
	return tidy(
		generateRssFeed({
			title: feed.title,
			link: feed.pageUrl,
			description: feed.description || feed.title,
			language: feed.language,
			lastBuildDate: lastChange(feed),
			image: feed.icon ? { url: feed.icon, title: feed.title, link: feed.pageUrl } : undefined,
			atom: { links: [{ href: feed.url, rel: 'self', type: 'application/rss+xml' }] },
			items: feed.items.map((item) => ({
				title: item.title,
				link: item.url,
				guid: { value: item.guid, isPermaLink: false },
				pubDate: new Date(item.published),
				// Readers take a description for HTML.
				description: item.summary?.replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
				content: { encoded: item.html },
				dc: { creators: item.author ? [item.author] : [] },
				categories: item.tags.map((name) => ({ name })),
				enclosures: item.enclosure ? [item.enclosure] : [],
			})),
		}),
	);
}

/** Writes Atom. */
export function atomFeed(feed: Feed): string {
	return tidy(
		generateAtomFeed({
			xml: { lang: feed.language },
			id: feed.url,
			title: { value: feed.title },
			subtitle: { value: feed.description },
			links: [
				{ rel: 'self', type: 'application/atom+xml', href: feed.url },
				{ rel: 'alternate', type: 'text/html', href: feed.pageUrl },
			],
			updated: lastChange(feed),
			authors: [{ name: feed.title }],
			icon: feed.icon,
			entries: feed.items.map(({ enclosure, ...item }) => ({
				id: item.id,
				title: { value: item.title },
				links: [
					{ rel: 'alternate', type: 'text/html', href: item.url },
					...(enclosure
						? [
								{
									rel: 'enclosure',
									type: enclosure.type,
									href: enclosure.url,
									length: enclosure.length,
								},
							]
						: []),
				],
				published: new Date(item.published),
				updated: new Date(item.modified),
				authors: item.author ? [{ name: item.author }] : [],
				categories: item.tags.map((term) => ({ term })),
				summary: item.summary ? { value: item.summary } : undefined,
				content: { type: 'html', value: item.html },
			})),
		}),
	);
}

/** Writes JSON Feed. */
export function jsonFeed(feed: Feed): string {
	const json = {
		version: 'https://jsonfeed.org/version/1.1',
		title: feed.title,
		description: feed.description || undefined,
		home_page_url: feed.pageUrl,
		feed_url: feed.url,
		icon: feed.icon,
		language: feed.language,
		items: feed.items.map(({ id, url, title, summary, image, tags, enclosure, ...item }) => ({
			...{ id, url, title, summary, image, tags },
			content_html: item.html,
			date_published: item.published,
			date_modified: item.modified,
			authors: item.author ? [{ name: item.author }] : undefined,
			attachments: enclosure && [
				{ url: enclosure.url, mime_type: enclosure.type, size_in_bytes: enclosure.length },
			],
		})),
	};

	return `${JSON.stringify(json, null, '\t')}\n`;
}

function lastChange({ items }: Feed): Date {
	const times = items.flatMap(({ published, modified }) => [published, modified]);

	return new Date(Math.max(...[NEVER, ...times].map(Date.parse)));
}

/** Takes out the white space that the library puts around CDATA, which would be part of an ID. */
function tidy(xml: string): string {
	return withoutForbidden(xml).replace(/(?<=>)\s*((?:<!\[CDATA\[.*?\]\]>)+)\s*/gs, '$1');
}
