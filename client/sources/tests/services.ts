/** A loopback server that keeps the contracts of a podcast's host, YouTube and Instagram. */
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { escapeUTF8 as escape } from 'entities';
import sharp from 'sharp';

export const CHANNEL = 'UCwalks';
export const KEY = 'a-youtube-key';
export const TOKEN = 'an-instagram-token';

export interface Video {
	id: string;
	title: string;
	day: number;
	views: number;
	isPrivate?: boolean;
}

const dayOf = (day: number) => new Date(Date.UTC(2024, 0, day, 9));

export const videosUpTo = (last: number): Video[] =>
	Array.from({ length: last }, (_, at) => ({
		id: `v${last - at}`,
		title: `Video ${last - at}`,
		day: last - at,
		views: 100 * (at + 1),
	}));

/** An `<item>`. A value of `''` leaves its element out. */
export function episode(number: number, changes: Record<string, string> = {}): string {
	const elements = {
		title: `Episode ${number}`,
		guid: `guid-${number}`,
		pubDate: dayOf(number).toUTCString(),
		description: `<p>Notes of episode ${number}.</p>`,
		'itunes:duration': '1:02:03',
		...changes,
	};
	const tags = Object.entries(elements).map(
		([name, text]) => text && `<${name}>${text.replace(/[&<]/g, (each) => escape(each))}</${name}>`,
	);

	return `<item>${tags.join('')}<enclosure url="https://audio.example/${number}.mp3" length="1" type="audio/mpeg"/></item>`;
}

export const podcastFeed = (items: string[], more = '') =>
	`<rss version="2.0" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"><channel><title>Walks</title>${more}${items.join('')}</channel></rss>`;

export async function startServices() {
	const server = createServer((request, response) => {
		const url = new URL(request.url ?? '', services.url);
		const fault = services.faults[url.pathname];

		services.requests.push(url);

		if (fault) {
			fault(response);
		} else {
			void answer(url, request.headers['x-goog-api-key']).then(([status, body]) =>
				response.writeHead(status).end(body),
			);
		}
	}).listen(0, '127.0.0.1');

	await once(server, 'listening');

	const services = {
		url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
		requests: [] as URL[],
		/** What to do in place of the answer, by path. */
		faults: {} as Record<string, (response: ServerResponse) => unknown>,
		feed: '' as string | Buffer,
		videos: [] as Video[],
		posts: [] as { id: string; caption?: string; media_type?: string }[],
		/** The one token that works. Each renewal replaces it. */
		token: TOKEN,
		stop: () => server.close().closeAllConnections(),
	};

	const json = (body: object, status = 200): [number, string] => [status, JSON.stringify(body)];
	const imageOf = (name: string) => `${services.url}/images/${name}.jpg`;

	function youtubeFeed(): string {
		const entries = services.videos.slice(0, 15).map(
			({ id, title, day, views }) => `<entry><id>yt:video:${id}</id><yt:videoId>${id}</yt:videoId>
				<title>${escape(title)}</title><published>${dayOf(day).toISOString()}</published>
				<media:group><media:thumbnail url="${imageOf(id)}"/><media:description>About ${id}: https://example.com/${id}.</media:description>
				<media:community><media:statistics views="${views}"/></media:community></media:group></entry>`,
		);

		return `<feed xmlns:yt="http://www.youtube.com/xml/schemas/2015" xmlns:media="http://search.yahoo.com/mrss/" xmlns="http://www.w3.org/2005/Atom"><title>Walks</title>${entries.join('')}</feed>`;
	}

	function dataApi(name: string, query: URLSearchParams): object {
		const from = Number(query.get('pageToken'));
		const to = from + Math.min(50, Number(query.get('maxResults') ?? 5));

		if (name === 'channels') {
			return query.get('id') === CHANNEL
				? { items: [{ contentDetails: { relatedPlaylists: { uploads: 'UUwalks' } } }] }
				: {};
		}

		if (name === 'playlistItems') {
			return {
				items: services.videos
					.slice(from, to)
					.map(({ id }) => ({ contentDetails: { videoId: id } })),
				nextPageToken: to < services.videos.length ? String(to) : undefined,
			};
		}

		return {
			items: services.videos
				.filter(({ id }) => query.get('id')?.split(',').slice(0, 50).includes(id))
				.map(({ id, title, day, views, isPrivate }) => ({
					id,
					snippet: {
						title,
						description: '',
						publishedAt: dayOf(day),
						thumbnails: { high: { url: imageOf('any') } },
					},
					contentDetails: { duration: 'PT1H2M3S' },
					statistics: { viewCount: String(views) },
					status: { privacyStatus: isPrivate ? 'unlisted' : 'public' },
				})),
		};
	}

	async function answer(
		{ pathname, searchParams: query }: URL,
		key: unknown,
	): Promise<[number, string | Buffer]> {
		if (pathname.startsWith('/images/')) {
			const hue = [...pathname].reduce((sum, each) => sum * 31 + each.charCodeAt(0), 0) % 360;
			const create = {
				width: 480,
				height: 360,
				channels: 3,
				background: `hsl(${hue}, 35%, 55%)`,
			} as const;

			return [200, await sharp({ create }).jpeg().toBuffer()];
		}

		if (pathname === '/podcast.xml') {
			return [200, services.feed];
		}

		if (pathname === '/feeds/videos.xml' && query.get('channel_id') === CHANNEL) {
			return [200, youtubeFeed()];
		}

		if (pathname.startsWith('/youtube/v3/')) {
			return key === KEY
				? json(dataApi(pathname.slice(12), query))
				: json({ error: { errors: [{ reason: 'badRequest' }] } }, 400);
		}

		if (pathname.startsWith('/p/')) {
			return [
				200,
				`<meta property="og:title" content="A post"><meta property="og:image" content="${imageOf('post')}">`,
			];
		}

		if (!['/me/media', '/refresh_access_token'].includes(pathname)) {
			return [404, 'Not found'];
		}

		if (query.get('access_token') !== services.token) {
			return json(
				{
					error: {
						type: 'OAuthException',
						code: 190,
						message: `Bad: ${query.get('access_token')}`,
					},
				},
				400,
			);
		}

		if (query.get('grant_type') === 'ig_refresh_token') {
			return json({
				access_token: (services.token += '+'),
				token_type: 'bearer',
				expires_in: 5_183_944,
			});
		}

		const data = services.posts.map(({ id, caption, media_type = 'IMAGE' }, at) => ({
			id,
			caption,
			media_type,
			permalink: `https://www.instagram.com/p/${id}/`,
			timestamp: `2024-01-${28 - at}T09:00:00+0000`,
			[media_type === 'VIDEO' ? 'thumbnail_url' : 'media_url']:
				`${imageOf(id)}?signature=${services.requests.length}`,
		}));

		return json({ data });
	}

	return services;
}
