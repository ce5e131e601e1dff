import type { Entry } from '../prepare/content.ts';
import { absolute, urlOf } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import { absoluteHtml } from './absolute-html.ts';
import { titleOf } from './entry.ts';
import type { ReadBody } from './page-maker.ts';
import type { SharedPageData } from './shared-page-data.ts';
import { element, escapeXml, XML_DECLARATION } from './xml.ts';

const FEED_LENGTH = 20;

/** The date of a feed with no entries, since Atom requires a date. */
const NEVER = '1970-01-01T00:00:00Z';

/** A post in a feed, with the field names of JSON Feed. */
interface FeedItem {
	id: string;
	url: string;
	title: string;
	summary: string | undefined;
	content_html: string;
	image: string | undefined;
	date_published: string;
	date_modified: string;
	authors: { name: string }[] | undefined;
	tags: string[];
}

/** Lists the newest posts that have no password, for the feeds. */
export function feedItems(
	posts: readonly Entry[],
	termsOf: (entry: Entry) => string[],
	read: ReadBody,
	shared: SharedPageData,
): FeedItem[] {
	return posts
		.filter((post) => !post.protected)
		.slice(0, FEED_LENGTH)
		.map((post) => ({
			// The ID has the form of WordPress's IDs, so a new slug does not make the post new to feed
			// readers.
			id: `${urlOf(PATHS.home, shared)}?p=${post.id}`,
			url: urlOf(post.path, shared),
			title: titleOf(post),
			summary: post.excerpt || undefined,
			content_html: absoluteHtml(read(post).html, urlOf(post.path, shared)),
			image: post.image ? absolute(post.image.src, shared) : undefined,
			date_published: post.published,
			date_modified: post.modified,
			authors: post.author ? [{ name: post.author.name }] : undefined,
			tags: termsOf(post),
		}));
}

/** Writes the JSON Feed. */
export function jsonFeed(items: FeedItem[], shared: SharedPageData): string {
	const { site } = shared;
	const feed = {
		version: 'https://jsonfeed.org/version/1.1',
		title: site.name,
		description: site.tagline || undefined,
		home_page_url: urlOf(PATHS.home, shared),
		feed_url: urlOf(PATHS.json, shared),
		icon: site.icon ? absolute(site.icon, shared) : undefined,
		language: site.language,
		items,
	};

	return `${JSON.stringify(feed, null, '\t')}\n`;
}

function atomEntry(item: FeedItem): string[] {
	return [
		'<entry>',
		element('id', item.id),
		element('title', item.title),
		`<link rel="alternate" type="text/html" href="${escapeXml(item.url)}"/>`,
		element('published', item.date_published),
		element('updated', item.date_modified),
		...(item.authors ?? []).map(({ name }) => `<author>${element('name', name)}</author>`),
		...item.tags.map((tag) => `<category term="${escapeXml(tag)}"/>`),
		...(item.summary ? [element('summary', item.summary)] : []),
		`<content type="html">${escapeXml(item.content_html)}</content>`,
		'</entry>',
	];
}

/** Writes the Atom feed. */
export function atomFeed(items: FeedItem[], shared: SharedPageData): string {
	const { site } = shared;
	const updated = items
		.flatMap((item) => [item.date_published, item.date_modified])
		.reduce((a, b) => (Date.parse(b) > Date.parse(a) ? b : a), NEVER);

	return [
		XML_DECLARATION,
		`<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${escapeXml(site.language)}">`,
		element('id', urlOf(PATHS.atom, shared)),
		element('title', site.name),
		...(site.tagline ? [element('subtitle', site.tagline)] : []),
		`<link rel="self" type="application/atom+xml" href="${escapeXml(urlOf(PATHS.atom, shared))}"/>`,
		`<link rel="alternate" type="text/html" href="${escapeXml(urlOf(PATHS.home, shared))}"/>`,
		element('updated', updated),
		`<author>${element('name', site.name)}</author>`,
		...(site.icon ? [element('icon', absolute(site.icon, shared))] : []),
		...items.flatMap(atomEntry),
		'</feed>\n',
	].join('\n');
}
