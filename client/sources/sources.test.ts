import { mkdtempSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startRedis } from '../../tests/support/redis.ts';
import { parseOptions } from '../engine/options.ts';
import { contentOf, OPTIONS } from '../plan/tests/content.ts';
import { jpeg } from '../prepare/tests/images.ts';
import { loadSettings } from '../settings/settings.ts';
import { instagram, podcast, type Source, youtube } from '../sources.ts';
import { pack, unpack } from '../store/key-value.ts';
import { SOURCES_STORAGE, Storage } from '../store/storage.ts';
import { parseLooseDate } from './loose-date.ts';
import { filesOf, PreparedFolder, type Thumbnail } from './prepared.ts';
import { type RefreshOptions, refreshSources } from './refresh.ts';
import { SourceContent } from './source-content.ts';
import { infoOf } from './source.ts';
import { warningsOf } from './status.ts';
import {
	CHANNEL,
	episode,
	KEY,
	podcastFeed,
	startServices,
	TOKEN,
	videosUpTo,
} from './tests/services.ts';
import { isPublic } from './web.ts';

const DAY_MS = 86_400_000;

let services: Awaited<ReturnType<typeof startServices>>;
let root: string;

beforeEach(async () => {
	services = await startServices();
	root = mkdtempSync(join(tmpdir(), 'chisel-sources-'));
});

afterEach(() => {
	vi.useRealTimers();
	vi.unstubAllEnvs();
	services.stop();
	rmSync(root, { recursive: true });
});

async function refresh(source: Source, options: RefreshOptions = { force: true }, env = {}) {
	const settings = loadSettings(root, { CHISEL_WP_URL: 'https://cms.example.com', ...env });
	const prepared = await refreshSources([source], settings, console, options);
	const result = prepared.sources[infoOf(source).key]!;

	return {
		...result,
		slugs: result.items.map(({ slug }) => slug),
		warnings: warningsOf(infoOf(source), prepared),
	};
}

function later(ms: number) {
	vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms });
}

const show = (more = {}) => podcast({ feed: `${services.url}/podcast.xml`, ...more });
const channel = (more = {}) => youtube({ channel: CHANNEL, origin: services.url, ...more });

describe('a podcast', () => {
	const title = 'Café “Olé” & 5 €';
	const clean = podcastFeed([episode(2, { title }), episode(1)]);
	const western = (text: string) =>
		Buffer.from(text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80'), 'latin1');

	test.for<[string, string | Buffer]>([
		[
			'a byte-order mark and a warning before it',
			`\uFEFF\n<b>Notice</b>: x\n<?xml version="1.0"?>${clean}<!-- cached -->`,
		],
		['UTF-16', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
		['a legacy encoding', western(`<?xml version="1.0" encoding="ISO-8859-1"?>${clean}`)],
		[
			'a legacy encoding that claims to be UTF-8',
			western(`<?xml version="1.0" encoding="UTF-8"?>${clean}`),
		],
		[
			'UTF-8 that claims to be something else',
			`<?xml version="1.0" encoding="ISO-8859-1"?>${clean}`,
		],
		[
			'entities that are escaped twice',
			clean.replace('&amp;', '&amp;amp;').replace('é', '&eacute;'),
		],
		['no guid', clean.replace(/<guid>.*?<\/guid>/g, '')],
		[
			'loose dates, oldest first',
			podcastFeed([
				episode(1, { pubDate: '2024-01-01 09:00' }),
				episode(2, { title, pubDate: 'Di, 2nd January 2024 10:00 CET' }),
			]),
		],
	])('with %s gives the same as a clean one', async ([, feed]) => {
		const shown = async (text: string | Buffer, folder: string) => {
			services.feed = text;

			return (await refresh(show(), {}, { CHISEL_DATA_DIR: folder })).items.map(
				({ id, ...item }) => item,
			);
		};
		const expected = await shown(clean, 'clean');

		expect(expected[0]).toMatchObject({
			title,
			slug: 'cafe-ole-5',
			duration: 3723,
			published: '2024-01-02T09:00:00.000Z',
		});
		expect(await shown(feed, 'loose')).toEqual(expected);
	});

	test('of 2,000 episodes with one cover asks for that cover once', async () => {
		const cover = `<itunes:image href="${services.url}/images/cover.jpg"/>`;

		services.feed = podcastFeed(
			Array.from({ length: 2000 }, (_, at) => episode(at + 1, { title: 'News' })),
			cover,
		);

		const { slugs } = await refresh(show());

		expect([slugs.length, slugs[0], slugs.at(-1)]).toEqual([2000, 'news-2000', 'news']);
		expect(services.requests).toHaveLength(2);
	});

	test('has notes with nothing but text and links, and remembers a former slug', async () => {
		const description =
			'<p onclick="x()">A<script>x()</script><img src="https://t.example/p.gif"><a href="javascript:x()">b</a> <a href="https://example.com/" style="top:0">c</a></p></div><iframe src="https://t.example"></iframe>';

		services.feed = podcastFeed([episode(1)]);
		await refresh(show());
		services.feed = podcastFeed([
			episode(1, { title: '../<b>', description, link: 'javascript:x()' }),
			'<item><title>No audio</title></item>',
		]);

		const { items, warnings } = await refresh(show());

		expect(items).toMatchObject([
			{
				title: '../<b>',
				slug: 'b',
				formerSlugs: ['episode-1'],
				html: '<p>A<a>b</a> <a href="https://example.com/" rel="nofollow ugc">c</a></p>',
			},
		]);
		expect(items[0]?.url).toBeUndefined();
		expect(warnings).toEqual([expect.stringContaining('1 of the feed')]);
	});
});

describe('a feed with a login in its URL', () => {
	const locked = () => services.url.replace('//', '//ann:hush%40hush@');
	const privateShow = () => show({ feed: `${locked()}/podcast.xml?token=hush` });

	test('gives it to no item, and still to the host of its pictures', async () => {
		const picture = await jpeg(40, 30);
		const login = `Basic ${btoa('ann:hush@hush')}`;
		const description = `<a href="${locked()}/a">${locked()}/a</a>`;

		services.faults['/cover.jpg'] = (reply) =>
			reply.writeHead(reply.req.headers.authorization === login ? 200 : 401).end(picture);
		services.feed = podcastFeed(
			[
				episode(2, { link: '#two', guid: `${locked()}/2`, description }),
				episode(1, { title: `At ${locked()}/1`, description: `See ${locked()}/1` }),
			],
			'<itunes:image href="cover.jpg"/>',
		).replaceAll('https://audio.example/', '');

		const result = await refresh(privateShow());

		expect(JSON.stringify(result)).not.toContain('hush');
		expect(result.items[0]?.enclosure?.url).toBe(`${services.url}/2.mp3`);
		expect(Object.values(result.thumbnails)).toMatchObject([{ size: { width: 40 } }]);
		expect(result.warnings).toEqual([expect.stringContaining('2 items has a login')]);
	});

	test('loses it from what 0.2.0 has stored, even while its host is down', async () => {
		const settings = loadSettings(root, { CHISEL_WP_URL: 'https://cms.example.com' });
		const [folder, source] = [new PreparedFolder(settings.dataDir), infoOf(privateShow())];
		const storage = new Storage(SOURCES_STORAGE, settings, console);
		const name = `source/${source.key}`;

		onTestFinished(() => storage.close());
		services.feed = podcastFeed([episode(1)]);

		const record = await refresh(privateShow());

		Object.assign(record.items[0]!, { enclosure: { url: `${locked()}/1.mp3` }, url: locked() });
		folder.write({ sources: { [source.key]: record } });
		await storage.use((records) => records.write({ set: [[name, pack(JSON.stringify(record))]] }));

		const content = new SourceContent([source], OPTIONS, settings.dataDir).addTo(contentOf([]));
		const shown = JSON.stringify(
			[...content.entries].map(([id, each]) => [each, content.body(id)]),
		);

		services.faults['/podcast.xml'] = (reply) => reply.destroy();
		await refresh(privateShow(), {});

		const [stored] = await storage.use((records) => records.get([name]));

		for (const text of [shown, JSON.stringify(folder.read()), unpack(stored!)]) {
			expect(text).toContain('/1.mp3');
			expect(text).not.toContain('hush');
		}
	});
});

test('a picture that a power cut has emptied is copied again, within the TTL too', async () => {
	const { assets } = new PreparedFolder(join(root, '.chisel'));

	services.feed = podcastFeed([episode(1)], `<itunes:image href="${services.url}/images/a.jpg"/>`);

	const [thumbnail] = Object.values((await refresh(show())).thumbnails);
	const files = filesOf(thumbnail as Thumbnail).map((file) => assets.pathOf(file));

	files.forEach((file) => truncateSync(file));
	await refresh(show(), {});

	expect(files.map((file) => readFileSync(file).length)).not.toContain(0);
});

test.for([
	['Tue, 05 Mar 2024 10:00:00 +0100', '2024-03-05T09:00'],
	['Mon, 5 March 2024 04:00 EST', '2024-03-05T09:00'],
	['Tues, 05 Mar 24 18:00:00 JST', '2024-03-05T09:00'],
	['March 5th, 2024 9:00 AM', '2024-03-05T09:00'],
	['Tue, 05 Mar 2024 09:00:00 GMT+0000 (UTC)', '2024-03-05T09:00'],
	['2024-03-05T09:00:00', '2024-03-05T09:00'],
	['2024-03-05T10:00:00.000+01:00', '2024-03-05T09:00'],
	['05 Mar 2024 09:00:00 XYZT', '2024-03-05T09:00'],
	['2024-03-05', '2024-03-05T00:00'],
	['Episode 12', undefined],
	['', undefined],
])('the date %j is %s', ([text, expected]) => {
	expect(parseLooseDate(text)?.toISOString().slice(0, 16)).toBe(expected);
});

describe('a source that fails', () => {
	const ENTITIES = `<!DOCTYPE rss [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${podcastFeed([episode(1, { title: '&b;' })])}`;

	test.for<[string, (typeof services.faults)[string], RegExp]>([
		['404', (reply) => reply.writeHead(404).end(), /answered 404/],
		['a page', (reply) => reply.end('<html>Parked</html>'), /not a feed/],
		[
			'half a feed',
			(reply) => reply.end(podcastFeed([episode(2), episode(1)]).slice(0, 450)),
			/cut short/,
		],
		['an empty feed', (reply) => reply.end(podcastFeed([])), /no items/],
		['entities', (reply) => reply.end(ENTITIES), /entities/],
		['silence', (reply) => reply.write('<rss>'), /no whole reply within 0.5 s/],
		['a broken connection', (reply) => reply.destroy(), /did not answer/],
		[
			'a loop',
			(reply) => reply.writeHead(302, { location: '/podcast.xml' }).end(),
			/redirects too many times/,
		],
		[
			'too much',
			(reply) =>
				reply
					.writeHead(200, { 'content-encoding': 'gzip' })
					.end(gzipSync(Buffer.alloc(31 * 2 ** 20), { level: 1 })),
			/limit of 30 MB/,
		],
	])('with %s keeps its last good content, and says why', async ([name, fault, reason]) => {
		services.feed = podcastFeed([episode(1)]);
		await refresh(show());
		services.faults['/podcast.xml'] = fault;

		const { slugs, failure } = await refresh(show(), {
			force: true,
			timeoutMs: name === 'silence' ? 500 : undefined,
		});

		expect(slugs).toEqual(['episode-1']);
		expect(failure?.reason).toMatch(reason);
	});

	test('with an error of its own shows that only to the log, and without its secrets', async () => {
		vi.stubEnv('MY_KEY', 'hush-hush');

		const { failure } = await refresh({
			name: 'mine',
			type: 'talk',
			label: 'Talks',
			load: ({ secret }) =>
				Promise.reject(new Error(`${secret('MY_KEY')} at https://me:pw@example.com/a?t=1 fell`)),
		});

		expect(failure).toMatchObject({
			reason: expect.stringContaining('The log'),
			details: '[secret] at https://example.com/a fell',
		});
	});
});

describe('the cache', () => {
	const asked = async (source: Source, options: RefreshOptions = {}, env = {}) => {
		services.requests.length = 0;
		await refresh(source, options, env);

		return services.requests.length;
	};

	beforeEach(() => {
		services.feed = podcastFeed([episode(1)]);
	});

	test('asks nobody within the TTL, unless for other parameters, by force, or after a new Rebuild', async () => {
		expect([await asked(show()), await asked(show())]).toEqual([1, 0]);
		expect(await asked(show({ feed: `${services.url}/podcast.xml?other` }))).toBe(1);
		expect([await asked(show()), await asked(show(), { force: true })]).toEqual([0, 1]);
		expect([await asked(show(), { rebuild: 'a' }), await asked(show(), { rebuild: 'a' })]).toEqual([
			1, 0,
		]);

		later(61_000);
		expect([await asked(show()), await asked(show({ ttl: 60 }))]).toEqual([0, 1]);
	});

	test('tries again five minutes after a failure', async () => {
		services.feed = 'Garbage';
		expect([await asked(show()), await asked(show())]).toEqual([1, 0]);

		later(301_000);
		expect(await asked(show())).toBe(1);
	});

	test('is shared through Redis', async () => {
		const redis = await startRedis();
		const replica = (name: string) => ({ CHISEL_REDIS_URL: redis.url, CHISEL_DATA_DIR: name });

		onTestFinished(redis.stop);
		expect([
			await asked(show(), {}, replica('one')),
			await asked(show(), {}, replica('two')),
		]).toEqual([1, 0]);
		expect((await refresh(show(), {}, replica('two'))).slugs).toEqual(['episode-1']);
	});
});

describe('YouTube', () => {
	test('with no key keeps the videos that drop off the end of the feed, and not those that are deleted', async () => {
		services.videos = videosUpTo(15);
		await refresh(channel());
		services.videos = videosUpTo(18).filter(({ id }) => id !== 'v10');

		const { items } = await refresh(channel({ exclude: ['v2'] }));

		expect(items.map(({ id }) => id)).toEqual(
			services.videos.map(({ id }) => id).filter((id) => id !== 'v2'),
		);
		expect(items.at(-1)).toMatchObject({
			views: 1500,
			html: expect.stringContaining('<a href="https://example.com/v1" rel'),
		});
	});

	test('with a key has all public videos, and keeps them when the quota is spent', async () => {
		vi.stubEnv('CHISEL_YOUTUBE_KEY', KEY);
		services.videos = videosUpTo(120).map((video) => ({ ...video, isPrivate: video.id === 'v7' }));

		const { items } = await refresh(channel());

		expect([items.length, items.at(-1)]).toMatchObject([
			119,
			{ id: 'v1', views: 12_000, duration: 3723 },
		]);
		expect(services.requests.join()).not.toContain(KEY);

		services.faults['/youtube/v3/videos'] = (reply) =>
			reply.writeHead(403).end('{"error":{"errors":[{"reason":"quotaExceeded"}]}}');
		expect(await refresh(channel())).toMatchObject({
			items,
			failure: { reason: expect.stringContaining('403 (quotaExceeded)') },
		});
	});
});

describe('Instagram', () => {
	const account = () => instagram({ origin: services.url });
	const count = (path: string) =>
		services.requests.filter(({ pathname }) => pathname.startsWith(path)).length;

	test('renews its token each week, copies each picture once, and tells nobody the token', async () => {
		vi.stubEnv('CHISEL_INSTAGRAM_TOKEN', TOKEN);
		services.posts = [
			{ id: 'a', caption: 'Mud\n#walks' },
			{ id: 'b', media_type: 'VIDEO' },
		];

		await refresh(account());
		await refresh(account());
		expect(services.token).toBe(`${TOKEN}+`);

		later(8 * DAY_MS);
		expect(await refresh(account())).toMatchObject({
			items: [{ title: 'Mud' }, { id: 'b' }],
			warnings: [],
		});
		expect([services.token, count('/images/')]).toEqual([`${TOKEN}++`, 2]);

		services.token = 'one-that-was-made-anew';
		later(8 * DAY_MS);
		expect(await refresh(account())).toMatchObject({
			failure: { reason: expect.stringContaining('OAuthException') },
			warnings: [expect.stringContaining('could not be renewed')],
		});
		expect(readFileSync(join(root, '.chisel/sources/prepared-v1.json'), 'utf8')).not.toContain(
			TOKEN,
		);

		vi.stubEnv('CHISEL_INSTAGRAM_TOKEN', services.token);
		expect((await refresh(account())).failure).toBeUndefined();
	});

	test('with a list of posts has each one’s picture if its page gives one', async () => {
		const posts = ['C4HqmJ0AAAA', 'BAAAAAAAAAA'].map(
			(code) => `https://www.instagram.com/p/${code}/`,
		);

		services.faults['/p/BAAAAAAAAAA/'] = (reply) => reply.end('<h1>Log in</h1>');

		const { items, warnings } = await refresh(instagram({ posts, origin: services.url }));

		expect(items).toMatchObject([
			{ url: posts[0], title: 'A post', published: expect.stringMatching(/^2024-03/) },
			{ url: posts[1] },
		]);
		expect(warnings).toEqual([expect.stringContaining('BAAAAAAAAAA has no picture')]);
	});
});

test('a picture comes only from the source’s host or a public address, and only as an image', async () => {
	const other = await startServices();
	const urls = [
		other.url,
		other.url.replace('127.0.0.1', 'localhost'),
		`${services.url}/away`,
		`${services.url}/svg`,
		services.url,
	];

	onTestFinished(other.stop);
	services.faults['/away/images/a.jpg'] = (reply) =>
		reply.writeHead(302, { location: `${other.url}/images/a.jpg` }).end();
	services.faults['/svg/images/a.jpg'] = (reply) =>
		reply.end('<svg xmlns="http://www.w3.org/2000/svg"/>');
	services.feed = podcastFeed(
		urls.map((url, at) =>
			episode(9 - at).replace('<item>', `<item><itunes:image href="${url}/images/a.jpg"/>`),
		),
	);

	const { thumbnails, slugs } = await refresh(show());
	const refused = expect.stringContaining('nor a public address');

	expect(Object.values(thumbnails)).toEqual([
		refused,
		refused,
		refused,
		expect.stringContaining('no JPEG'),
		expect.objectContaining({ size: { width: 480, height: 360 } }),
	]);
	expect([slugs.length, other.requests]).toEqual([5, []]);
	expect(
		[
			'10.0.0.1',
			'100.64.0.1',
			'0.0.0.0',
			'::1',
			'fd00::1',
			'::ffff:192.168.0.1',
			'93.184.216.34',
		].filter(isPublic),
	).toEqual(['93.184.216.34']);
});

test('faulty options are refused by name', () => {
	expect(() => podcast({ feed: 'ftp://example.com' })).toThrow(/podcast\(\)[^]*feed/);
	expect(() => youtube({ channel: '@walks' })).toThrow('starts with UC');
	expect(() => parseOptions({ sources: [show(), show({ path: '/other/' })] })).toThrow(
		'the type "episode"',
	);
	expect(() => parseOptions({ sources: [show({ path: '/../x/' })] })).toThrow(/path/);
});
