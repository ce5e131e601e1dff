import type { CommentSummary, Entry, Seo } from '../../prepare/content.ts';

/** The keys of an entry that decide which pages the site has, and which items each of them shows. */
const PLACE = [
	'id',
	'type',
	'slug',
	'path',
	'order',
	'attachmentPages',
	'date',
	'published',
	'author',
	'parent',
	'sticky',
	'protected',
	'unlisted',
	'language',
	'translations',
	'event',
	'source',
	'terms',
	'archives',
] as const;

/**
 * What the site's structure may know of an item. An edit that leaves all this alone keeps the structure,
 * so anything else must be read from `Versions`.
 */
export interface PlacedEntry extends Pick<Entry, (typeof PLACE)[number]> {
	seo: Pick<Seo, 'noindex' | 'canonical'>;
	comments?: Pick<CommentSummary, 'pages' | 'firstPage'>;
}

/** Tells whether two versions of an item have the same place in the site. */
export function hasSamePlace(one: PlacedEntry, other: PlacedEntry): boolean {
	const placeOf = ({ seo, comments, ...entry }: PlacedEntry): unknown[] => [
		...PLACE.map((key) => entry[key]),
		[seo.noindex, seo.canonical, comments?.pages, comments?.firstPage],
	];

	return JSON.stringify(placeOf(one)) === JSON.stringify(placeOf(other));
}
