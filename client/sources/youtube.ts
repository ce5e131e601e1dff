import { z } from 'zod';
import { readFeed } from './feed.ts';
import {
	checked,
	commonOptions,
	jsonOf,
	type Source,
	type SourceContext,
	SourceError,
	type SourceItem,
	type SourceOptions,
	webUrl,
} from './source.ts';

/** The options of `youtube()`. With `CHISEL_YOUTUBE_KEY` set, it reads the Data API and not the feed. */
export interface YouTubeOptions extends SourceOptions {
	/** The channel's ID, which starts with `UC`. */
	channel: string;
	/** The IDs of videos to leave out. */
	exclude?: string[];
	/** Another origin at which to ask for the feed and the API, such as a proxy's. */
	origin?: string;
}

const FEED_LENGTH = 15;
/** With 50 videos on a page, this keeps a load within 201 of the 10,000 units that a key has for a day. */
const MOST_PAGES = 100;

const optionsSchema = z.strictObject({
	...commonOptions,
	channel: z
		.string()
		.regex(/^UC[\w-]+$/, 'Give the channel’s ID, which starts with UC, and not its handle'),
	exclude: z.array(z.string()).default([]),
	origin: webUrl.optional(),
});

const listOf = <Item extends z.ZodType>(item: Item) =>
	z.object({ items: z.array(item).default([]), nextPageToken: z.string().optional() });
const channels = listOf(
	z.object({ contentDetails: z.object({ relatedPlaylists: z.object({ uploads: z.string() }) }) }),
);
const playlistItems = listOf(z.object({ contentDetails: z.object({ videoId: z.string() }) }));
const videos = listOf(
	z.object({
		id: z.string(),
		snippet: z.object({
			title: z.string(),
			description: z.string().default(''),
			publishedAt: z.string(),
			thumbnails: z.record(z.string(), z.object({ url: z.string() })).default({}),
		}),
		contentDetails: z.object({ duration: z.string().optional() }).optional(),
		statistics: z.object({ viewCount: z.coerce.number().optional() }).optional(),
		status: z.object({ privacyStatus: z.string() }).optional(),
	}),
);

/** Brings in the videos of a YouTube channel. */
export function youtube(options: YouTubeOptions): Source {
	const { channel, exclude, origin, ...common } = checked('youtube', optionsSchema, options);

	return {
		name: 'youtube',
		path: '/videos/',
		...common,
		type: common.type ?? 'video',
		label: common.label ?? 'Videos',
		params: channel,
		hosts: origin ? [origin] : [],

		async load(context) {
			const key = context.secret('CHISEL_YOUTUBE_KEY');
			const all = await (key
				? fromApi(context, channel, key, origin)
				: fromFeed(context, channel, origin));

			return all.filter(({ id }) => !exclude.includes(id));
		},
	};
}

async function fromFeed(
	{ fetch, previous }: SourceContext,
	channel: string,
	origin = 'https://www.youtube.com',
): Promise<SourceItem[]> {
	const { format, feed } = await readFeed(
		await fetch(new URL(`/feeds/videos.xml?channel_id=${channel}`, origin)),
	);

	if (format !== 'atom') {
		throw new SourceError('Its feed is not Atom, as YouTube’s is.');
	}

	const found = (feed.entries ?? []).map(({ yt, title, published = '', media }) => {
		const [group] = media?.groups ?? [];

		return {
			...linksOf(yt?.videoId ?? ''),
			title: title?.value ?? '',
			published,
			text: group?.description?.value,
			image: group?.thumbnails?.[0]?.url,
			views: group?.community?.statistics?.views,
		};
	});

	// A video that is missing has been deleted, unless it is too old for a full feed to reach.
	const reach =
		found.length < FEED_LENGTH
			? -Infinity
			: Math.min(...found.map(({ published }) => Date.parse(published)));
	const older = previous.filter(({ published }) => new Date(published).getTime() <= reach);

	return [...found, ...older];
}

async function fromApi(
	{ fetch, warn }: SourceContext,
	channel: string,
	key: string,
	origin = 'https://www.googleapis.com',
): Promise<SourceItem[]> {
	const list = <Shape>(
		name: string,
		schema: z.ZodType<Shape>,
		query: Record<string, string>,
	): Promise<Shape> =>
		jsonOf(
			schema,
			fetch(new URL(`/youtube/v3/${name}?${new URLSearchParams(query).toString()}`, origin), {
				'x-goog-api-key': key,
			}),
		);

	const [own] = (await list('channels', channels, { part: 'contentDetails', id: channel })).items;
	const found: z.output<typeof videos>['items'] = [];
	let next: string | undefined = '';

	if (!own) {
		throw new SourceError('YouTube has no channel with that ID.');
	}

	for (let pages = 0; next !== undefined && pages < MOST_PAGES; pages++) {
		const query: Record<string, string> = {
			part: 'contentDetails',
			maxResults: '50',
			playlistId: own.contentDetails.relatedPlaylists.uploads,
			...(next && { pageToken: next }),
		};
		const page = await list('playlistItems', playlistItems, query);
		const id = page.items.map(({ contentDetails }) => contentDetails.videoId).join();

		found.push(
			...(id
				? (await list('videos', videos, { part: 'snippet,contentDetails,statistics,status', id }))
						.items
				: []),
		);
		next = page.nextPageToken;
	}

	if (next !== undefined) {
		warn(`Only the newest ${found.length} videos are read.`);
	}

	return found
		.filter(({ status }) => (status?.privacyStatus ?? 'public') === 'public')
		.map(
			({
				id,
				snippet: { title, description, publishedAt, thumbnails },
				contentDetails,
				statistics,
			}) => ({
				...linksOf(id),
				title,
				published: publishedAt,
				text: description,
				image: (thumbnails.maxres ?? thumbnails.standard ?? thumbnails.high ?? thumbnails.default)
					?.url,
				duration: secondsOf(contentDetails?.duration),
				views: statistics?.viewCount,
			}),
		);
}

function linksOf(id: string): Pick<SourceItem, 'id' | 'url' | 'embed'> {
	const inUrl = encodeURIComponent(id);

	return {
		id,
		url: `https://www.youtube.com/watch?v=${inUrl}`,
		embed: `https://www.youtube-nocookie.com/embed/${inUrl}?autoplay=1`,
	};
}

/** Reads a duration in ISO 8601, such as `PT1H2M3S`. */
function secondsOf(duration = ''): number {
	const units: Record<string, number> = { D: 86_400, H: 3600, M: 60, S: 1 };

	return [...duration.matchAll(/(\d+)([DHMS])/g)].reduce(
		(sum, [, amount, unit = '']) => sum + Number(amount) * (units[unit] ?? 0),
		0,
	);
}
