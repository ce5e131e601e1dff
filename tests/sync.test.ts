/** The client's sync, with each store and behind bad hosts. The tests are one story, and run in order. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { loadSettings } from '../client/settings/settings.ts';
import { SyncedStore } from '../client/store/synced-store.ts';
import { temporaryFolder } from '../tools/leftovers.ts';
import { freePort } from '../tools/ports.ts';
import { recordingLog } from './support/log.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { type Behaviour, down, pass, startProxy } from './support/proxy.ts';
import { startRedis } from './support/redis.ts';
import { createSite } from './support/site.ts';
import { startWordPress } from './support/wordpress.ts';

const POSTS = 12;
const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
const [first = 0] = await publishPosts(wp, POSTS);
const host = await startProxy(wp);
const redis = await startRedis();
const folder = temporaryFolder('sync');
let folders = 0;

beforeEach(() => host.reset());
afterAll(() => Promise.all([wp.stop(), host.stop(), redis.stop(), folder.remove()]));

/** A client with a data folder of its own. Each sync is as a new process would make it. */
function client(env: Record<string, string> = {}, timeoutMs = 60_000) {
	const dataDir = join(folder.path, String(++folders));
	const settings = loadSettings(folder.path, {
		CHISEL_WP_URL: host.url,
		CHISEL_DATA_DIR: dataDir,
		...env,
	});
	const log = recordingLog();

	async function sync(maxAge = 0) {
		const store = new SyncedStore({ ...settings, retryPolicy: { backoffMs: 1, timeoutMs } }, log);

		return store
			.read(maxAge, async (reading) => {
				const snapshot = await reading.snapshot();
				const items = (await snapshot?.read([...snapshot.keys.keys()])) ?? [];

				return { ...reading, titles: items.map(({ item }) => item.titleText) };
			})
			.finally(() => store.close());
	}

	return { sync, log, dataDir, storeFile: join(dataDir, 'store-v1.db') };
}

/** Makes a first sync take several requests, and lets `third` answer the third. */
function smallPages(third: Behaviour = pass): Behaviour {
	return (incoming, ...rest) => {
		incoming.url = incoming.url?.replace(/per_page=\d+/, 'per_page=3');

		return (host.requests.length >= 3 ? third : pass)(incoming, ...rest);
	};
}

describe.each([
	['on disk', () => ({})],
	['in Redis', () => ({ CHISEL_REDIS_URL: `${redis.url}/${(folders % 15) + 1}` })],
])('a store %s', (_place, env) => {
	test('follows edits and removals, and asks once when nothing changed', async () => {
		const { sync, log } = client(env());
		const id = await savePost(wp, { post_title: 'Passing' });

		expect((await sync()).titles).toContain('Passing');
		await savePost(wp, { ID: id, post_title: 'Edited' });
		expect(await sync()).toMatchObject({ totals: { changed: 1 }, state: { size: POSTS + 1 } });
		await savePost(wp, { ID: id, post_status: 'draft' });
		expect((await sync()).titles).not.toContain('Edited');

		host.reset();
		expect(await sync()).toMatchObject({ totals: { changed: 0 }, state: { size: POSTS } });
		expect(host.requests).toHaveLength(1);
		expect(log.warnings).toEqual([]);
	});

	test('takes nothing of a sync that breaks off', async () => {
		const { sync } = client(env());

		host.behaviour = smallPages(down);
		expect(await sync()).toMatchObject({ state: null, titles: [] });

		host.reset();
		expect((await sync()).titles).toHaveLength(POSTS);
	});

	test('is whole after several syncs at once', async () => {
		const { sync } = client(env());

		host.behaviour = smallPages();

		for (const { titles, failure } of await Promise.all([sync(), sync(), sync()])) {
			expect(failure).toBeUndefined();
			expect(new Set(titles).size).toBe(POSTS);
		}
	});

	test('answers without a request while it is fresh, and when WordPress is down', async () => {
		const { sync } = client(env());

		await sync();
		host.reset();
		expect((await sync(300)).titles).toHaveLength(POSTS);
		expect(host.requests).toEqual([]);

		host.behaviour = down;
		const { titles, failure } = await sync();

		expect(titles).toHaveLength(POSTS);
		expect(failure?.message).toContain(`WordPress at ${host.url} did not answer`);
	});
});

describe('a damaged store file is fetched again', () => {
	test.each([
		['overwritten', (bytes: Buffer) => bytes.fill('x')],
		['cut short', (bytes: Buffer) => bytes.subarray(0, bytes.length / 2)],
		[
			'with holes',
			(bytes: Buffer) =>
				bytes.map((byte, at) => (at > 8192 && at % 97 ? byte : at > 8192 ? 0 : byte)),
		],
	])('%s', async (_name, damage) => {
		const { sync, log, storeFile } = client();

		await sync();
		writeFileSync(storeFile, damage(readFileSync(storeFile)));

		expect((await sync()).titles).toHaveLength(POSTS);
		expect(log.warnings.join()).toContain('damaged');
	});
});

test('a sync that is killed leaves the store as it was', async () => {
	const { sync, dataDir } = client();
	const site = await createSite({ wp: host, env: { CHISEL_DATA_DIR: dataDir } });
	const before = await sync();

	await wp.rest('/chisel/v1/rebuild', { method: 'POST', as: 'admin' });
	host.reset();
	host.behaviour = smallPages(() => undefined);
	const running = site.startChisel(['sync', '--force']);

	await running.until(() => host.requests.length === 3);
	await site.stop();
	host.reset();

	expect((await sync(300)).state).toEqual(before.state);
	expect((await sync()).totals?.changed).toBe(POSTS);
});

test('another database that lacks most items replaces the store only once that is confirmed', async () => {
	const other = await startWordPress();
	const [one, two] = [client(), client()];
	const moved = client({ CHISEL_WP_URL: other.url, CHISEL_DATA_DIR: one.dataDir });
	const site = await createSite({ wp: other, env: { CHISEL_DATA_DIR: two.dataDir } });

	await Promise.all([one.sync(), two.sync(), savePost(other, { post_title: 'Alone' })]);
	const refused = await moved.sync();

	expect(refused.failure?.message).toContain(`lacks ${POSTS} of the site's ${POSTS} items`);
	expect(refused.titles).toHaveLength(POSTS);

	expect(await site.chisel('sync', '--confirm-removal')).toMatchObject({ code: 0 });
	expect((await two.sync(300)).titles).toEqual(['Alone']);
	await site.stop();

	await other.rest('/chisel/v1/confirm-removal', { method: 'POST', as: 'admin' });
	expect((await moved.sync()).titles).toEqual(['Alone']);

	await other.php(
		`require_once ABSPATH . 'wp-admin/includes/plugin.php'; deactivate_plugins( 'chisel/chisel.php' );`,
	);
	expect((await moved.sync()).failure?.message).toBe(
		`WordPress at ${other.url} has no chisel/v1 route. Activate the Chisel plugin there.`,
	);
	await other.stop();
});

describe('Redis', () => {
	test('holds the store in place of the disk, for every machine', async () => {
		const one = client({ CHISEL_REDIS_URL: redis.url });
		const two = client({ CHISEL_REDIS_URL: redis.url });

		await one.sync();
		host.reset();

		expect((await two.sync(300)).titles).toHaveLength(POSTS);
		expect(host.requests).toEqual([]);
		expect(existsSync(one.storeFile)).toBe(false);
	});

	test('that is down gives a warning without its password, and the disk is used', async () => {
		const url = `redis://:hunter2@127.0.0.1:${await freePort()}`;
		const { sync, log, storeFile } = client({ CHISEL_REDIS_URL: url });

		expect((await sync()).titles).toHaveLength(POSTS);
		expect(existsSync(storeFile)).toBe(true);
		expect(log.warnings.join()).toMatch(/Redis is down.*ECONNREFUSED/);
		expect(log.warnings.join()).not.toContain('hunter2');
	});

	test('keeps other keys through "chisel cache clear"', async () => {
		const site = await createSite({ wp: host, env: { CHISEL_REDIS_URL: redis.url } });
		const connection = new Redis(redis.url);
		const others = ['chisel:another-site:store-v1', 'session:1'];

		await Promise.all(others.map((key) => connection.set(key, 'kept')));
		await site.chisel('sync');
		expect(await connection.dbsize()).toBe(3);

		expect(await site.chisel('cache', 'clear')).toMatchObject({ code: 0 });
		expect((await connection.keys('*')).sort()).toEqual(others);
		connection.disconnect();
		await site.stop();
	});
});

describe('a host that', () => {
	test('prints a PHP notice before the JSON gives a whole site, and the notice is quoted', async () => {
		const { sync, log } = client();

		host.behaviour = async (_incoming, response, forward) => {
			response.end(
				`<b>Notice</b>: Undefined {"index"} in theme.php\n${String((await forward()).body)}<!-- 0.1 s -->`,
			);
		};

		expect((await sync()).titles).toHaveLength(POSTS);
		expect(log.warnings.join()).toContain('Notice : Undefined {"index"} in theme.php');
	});

	test('sends a page in place of JSON is quoted, and never taken for an empty site', async () => {
		host.behaviour = (_incoming, response) => void response.end('<h1>Checking your browser</h1>');
		const { failure, state } = await client().sync();

		expect(failure?.message).toContain('"Checking your browser"');
		expect(state).toBeNull();
	});

	test('answers 429 is left alone for as long as it asks', async () => {
		const times: number[] = [];

		host.behaviour = (incoming, response, forward) =>
			times.push(Date.now()) === 1
				? void response.writeHead(429, { 'retry-after': '1' }).end()
				: pass(incoming, response, forward);

		expect((await client().sync()).titles).toHaveLength(POSTS);
		expect((times[1] ?? 0) - (times[0] ?? 0)).toBeGreaterThanOrEqual(990);
	});

	test('asks for an hour’s pause is not waited for', async () => {
		host.behaviour = (_incoming, response) =>
			void response.writeHead(503, { 'retry-after': '3600' }).end();

		expect((await client().sync()).failure?.message).toContain('a pause of 3600 s');
		expect(host.requests).toHaveLength(1);
	});

	test('hangs in the middle of a reply is asked again, for less', async () => {
		host.behaviour = (incoming, response, forward) =>
			host.requests.length === 1
				? void response.write('{"cursor":')
				: pass(incoming, response, forward);

		expect((await client({}, 4000).sync()).titles).toHaveLength(POSTS);
		expect(host.requests.slice(0, 2).map((url) => url.searchParams.get('per_page'))).toEqual([
			'250',
			'100',
		]);
	});

	test('caches replies by address still gives the new text', async () => {
		const { sync } = client();
		const kept = new Map<string | undefined, Buffer>();

		host.behaviour = async (incoming, response, forward) => {
			kept.set(incoming.url, kept.get(incoming.url) ?? (await forward()).body);
			response.end(kept.get(incoming.url));
		};

		await sync();
		await sync();
		await savePost(wp, { ID: first, post_title: 'Past the cache' });

		expect((await sync()).titles).toContain('Past the cache');
	});

	test('redirects to another host is not sent the password', async () => {
		const elsewhere = await startProxy(wp);

		host.behaviour = (_incoming, response) =>
			void response.writeHead(301, { location: elsewhere.url }).end();
		const { failure } = await client({ CHISEL_WP_USER: 'a', CHISEL_WP_PASSWORD: 'b' }).sync();

		expect(failure?.message).toContain(`redirects to ${elsewhere.url}`);
		expect(elsewhere.requests).toEqual([]);
		elsewhere.stop();
	});

	test('wants a cookie first is given it', async () => {
		host.behaviour = (incoming, response, forward) =>
			incoming.headers.cookie === 'seen=1'
				? pass(incoming, response, forward)
				: void response
						.writeHead(302, { location: incoming.url, 'set-cookie': 'seen=1; Path=/' })
						.end();

		expect((await client().sync()).titles).toHaveLength(POSTS);
	});
});

test('an item that cannot be read keeps its stored copy, unless it hides text, and is named', async () => {
	const { sync, log } = client();
	const id = await savePost(wp, { post_title: 'Sound' });

	await sync();
	wp.muPlugin(
		'broken',
		`add_filter( 'chisel_item', fn ( $item ) => 'Broken' === $item['title'] ? array( 'published' => 'now' ) + $item : $item );`,
	);
	await savePost(wp, { ID: id, post_title: 'Broken' });
	await savePost(wp, { ID: first, post_title: 'Beside it' });

	expect((await sync()).titles).toEqual(expect.arrayContaining(['Sound', 'Beside it']));
	expect(log.warnings.join()).toMatch(
		/post \d+ at \/sound\/ keeps its last good page.*"published"/,
	);

	await savePost(wp, { ID: id, post_password: 'x' });
	expect((await sync()).titles).toHaveLength(POSTS);

	await savePost(wp, { ID: id, post_status: 'draft' });
	expect((await sync()).notes.unreadable).toEqual([]);
});

test('a private API works through a proxy that drops Authorization, and each refusal names its cause', async () => {
	const password = await wp.applicationPassword('editor');
	const known = { CHISEL_WP_USER: 'editor', CHISEL_WP_PASSWORD: password };
	const dropping =
		(...names: string[]): Behaviour =>
		(incoming, ...rest) => {
			names.forEach((name) => Reflect.deleteProperty(incoming.headers, name));

			return pass(incoming, ...rest);
		};
	const faultOf = async (env: Record<string, string>) =>
		(await client(env).sync()).failure?.message;

	await wp.php(`( new Chisel\\Settings\\Settings() )->update( array( 'private_api' => true ) );`);

	expect(await faultOf({})).toContain('has a private API');
	expect(await faultOf({ ...known, CHISEL_WP_PASSWORD: 'wrong' })).toContain(
		'refused CHISEL_WP_USER',
	);

	host.behaviour = dropping('authorization');
	expect((await client(known).sync()).titles).toHaveLength(POSTS);

	host.behaviour = dropping('authorization', 'x-chisel-authorization');
	expect(await faultOf(known)).toContain('a proxy drops the Authorization');
});
