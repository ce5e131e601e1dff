import { decodeHTML } from 'entities';
import { z } from 'zod';
import { readFeed } from './feed.ts';
import { withoutLogin } from './logins.ts';
import { parseLooseDate } from './loose-date.ts';
import {
	checked,
	commonOptions,
	type Source,
	SourceError,
	type SourceItem,
	type SourceOptions,
	webUrl,
} from './source.ts';

/** The options of `podcast()`. */
export interface PodcastOptions extends SourceOptions {
	/** The URL of the podcast's RSS feed. */
	feed: string;
}

const NOT_PLAYABLE = /^(?:image|text)\/|pdf|zip/;

/** Brings in the episodes of a podcast, from any RSS feed. */
export function podcast(options: PodcastOptions): Source {
	const { feed: url, ...common } = checked(
		'podcast',
		z.strictObject({ ...commonOptions, feed: webUrl }),
		options,
	);

	// A private feed may have a token in its query, which a link such as `#notes` would take over.
	const base = url.replace(/\?.*/s, '');

	return {
		name: 'podcast',
		path: '/podcast/',
		...common,
		type: common.type ?? 'episode',
		label: common.label ?? 'Podcast',
		params: url,
		hosts: [url],

		async load({ fetch, warn }) {
			const { format, feed } = await readFeed(await fetch(url));

			if (format !== 'rss') {
				throw new SourceError('Its feed is not RSS, as a podcast’s must be.');
			}

			const { items = [], itunes } = feed;
			const dates = items.map(({ pubDate, dc }) => parseLooseDate(pubDate ?? dc?.dates?.[0]));
			const absolute = (href: string | undefined): string | undefined =>
				href && URL.parse(href.trim(), base)?.href;
			let published =
				dates.find(Boolean) ?? parseLooseDate(feed.pubDate ?? feed.lastBuildDate) ?? new Date(0);

			const episodes = items.flatMap((item, at): SourceItem[] => {
				const file = item.enclosures?.find(
					(each) => each.url && !NOT_PLAYABLE.test(each.type ?? ''),
				);
				const notes = item.content?.encoded ?? item.description ?? item.itunes?.summary ?? '';

				// An episode with no date that can be read stays beside the one before it.
				published = dates[at] ?? published;

				return file?.url === undefined
					? []
					: [
							{
								id: item.guid?.value ?? file.url,
								title: decodeHTML(item.title ?? item.itunes?.title ?? ''),
								published,
								url: absolute(item.link),
								...(/<[a-z][^>]*>/i.test(notes) ? { html: notes } : { text: decodeHTML(notes) }),
								image: absolute(item.itunes?.image ?? itunes?.image ?? feed.image?.url),
								enclosure: { url: absolute(file.url) ?? '', type: file.type },
								duration: item.itunes?.duration,
							},
						];
			});

			if (episodes.length < items.length) {
				warn(
					`${items.length - episodes.length} of the feed's ${items.length} items have no audio, and are left out.`,
				);
			}

			if (itunes?.newFeedUrl && withoutLogin(itunes.newFeedUrl) !== withoutLogin(url)) {
				warn(
					`The feed says that it has moved to ${URL.parse(itunes.newFeedUrl)?.host}. Check its address.`,
				);
			}

			return episodes;
		},
	};
}
