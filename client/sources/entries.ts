import { escapeUTF8 } from 'entities';
import { digest } from '../digest.ts';
import { assetName, assetPath } from '../prepare/asset-folder.ts';
import type { Body, Entry } from '../prepare/content.ts';
import { pictureOf } from '../prepare/html/images.ts';
import { type SiteAddress, urlOf } from '../urls/encoding.ts';
import { spell, type TrailingSlash } from '../urls/paths.ts';
import { PLAYER_CSS, playerOf } from './player.ts';
import { filesOf, type Thumbnail } from './prepared.ts';
import { shorten } from './shorten.ts';
import type { SourceInfo } from './source.ts';
import type { StoredItem } from './stored-item.ts';

/** WordPress's IDs count up from 1, and will never reach those of outside items. */
const FIRST_ID = 2 ** 48;
const DESCRIPTION_LENGTH = 160;
const NO_SEO = { title: null, description: null, canonical: null, image: null, noindex: false };

/** What an outside item's page depends on besides the item. */
export interface Place extends SiteAddress {
	trailingSlash?: TrailingSlash | undefined;
	hasSlashInWordPress: boolean | undefined;
	/** Writes a moment as `Y-m-d H:i:s` in the site's time zone. */
	localTime: (iso: string) => string;
}

/** An outside item in the form of a prepared item of WordPress. `assets` maps paths to files' names. */
export interface SourceEntry {
	entry: Entry;
	body: Body;
	assets: [path: string, file: string][];
}

/** Gives the path of the page that a slug has in a source. */
export function pathOf({ path }: SourceInfo, slug: string, place: Place): string {
	return path === null
		? ''
		: spell(`${path}${slug}/`, place.hasSlashInWordPress, place.trailingSlash);
}

/** Makes the entry and the body of an outside item. */
export function entryOf(
	item: StoredItem,
	source: SourceInfo,
	thumbnail: Thumbnail | undefined,
	place: Place,
): SourceEntry {
	const path = pathOf(source, item.slug, place);
	const assetOf = (file: string): string => assetPath(assetName(source.type, file));
	const hrefOf = (file: string): string => place.base + assetOf(file);
	const candidates =
		thumbnail?.variants.map(({ file, width }) => ({ url: hrefOf(file), width })) ?? [];
	const size = thumbnail && { width: thumbnail.size.width, height: thumbnail.size.height };
	const image = size ? { ...pictureOf({ candidates, size }), ...size, alt: '' } : null;
	const share = thumbnail && {
		src: hrefOf(thumbnail.share.file),
		width: thumbnail.share.width,
		height: thumbnail.share.height,
		alt: '',
	};
	const description = shorten(item.excerpt, DESCRIPTION_LENGTH);

	const body: Body = {
		html: playerOf(item, image) + item.html,
		stylesheets: [],
		css: PLAYER_CSS,
		caption: '',
		fields: { url: item.url ?? null, duration: item.duration ?? null },
		jsonLd: jsonLdOf(item, source, place, {
			path,
			description,
			image: share && place.origin + share.src,
		}),
	};

	const entry = {
		id: FIRST_ID + parseInt(digest(`${source.type} ${item.slug}`).slice(0, 12), 16),
		type: source.type,
		slug: item.slug,
		path,
		title: escapeUTF8(item.title),
		titleText: item.title,
		description,
		excerpt: item.excerpt,
		date: place.localTime(item.published),
		published: item.published,
		modified: item.published,
		author: null,
		parent: null,
		sticky: false,
		protected: false,
		image,
		shareImage: share,
		terms: {},
		seo: NO_SEO,
		archives: [],
	};

	return {
		// The count of views is in no digest, because no page of the plan shows it.
		entry: {
			...entry,
			digest: digest(JSON.stringify([entry, body])),
			source: { url: item.url, views: item.views },
		},
		body,
		assets: (thumbnail ? filesOf(thumbnail) : []).map((file) => [assetOf(file), file]),
	};
}

function jsonLdOf(
	{ title: name, published, embed, enclosure, duration: seconds }: StoredItem,
	source: SourceInfo,
	place: Place,
	{ path, description, image }: { path: string; description: string; image: string | undefined },
): Body['jsonLd'] {
	const duration =
		seconds && `PT${Math.floor(seconds / 3600)}H${Math.floor(seconds / 60) % 60}M${seconds % 60}S`;
	const common = {
		'@context': 'https://schema.org',
		name,
		url: urlOf(path, place),
		description: description || name,
		duration,
	};

	if (embed) {
		return [
			{
				...common,
				'@type': 'VideoObject',
				uploadDate: published,
				thumbnailUrl: image,
				embedUrl: embed,
			},
		];
	}

	const series = {
		'@type': 'PodcastSeries',
		name: source.label,
		url: urlOf(spell(source.path ?? '/', place.hasSlashInWordPress, place.trailingSlash), place),
	};
	const associatedMedia = {
		'@type': 'MediaObject',
		contentUrl: enclosure?.url,
		encodingFormat: enclosure?.type,
	};

	return (
		enclosure && [
			{
				...common,
				'@type': 'PodcastEpisode',
				datePublished: published,
				image,
				associatedMedia,
				partOfSeries: series,
			},
		]
	);
}
