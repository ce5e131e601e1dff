import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { recordingLog } from '../../tests/support/log.ts';
import { startRedis } from '../../tests/support/redis.ts';
import { temporaryFolder } from '../../tools/leftovers.ts';
import { Cache } from './cache.ts';

const redis = await startRedis();
const folder = temporaryFolder('cache');
let sites = 0;

afterAll(() => Promise.all([redis.stop(), folder.remove()]));
beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => void vi.useRealTimers());

function later(seconds: number) {
	vi.setSystemTime(Date.now() + seconds * 1000);
}

describe.each([
	['on disk', undefined],
	['in Redis', redis.url],
])('%s', (_place, redisUrl) => {
	function open() {
		const log = recordingLog();
		const wordpressUrl = `https://${++sites}.example`;
		const settings = { dataDir: `${folder.path}/${sites}`, redisUrl, wordpressUrl, cacheTtl: 300 };

		return { cache: new Cache(settings, log), another: new Cache(settings, log), log };
	}

	test('a value is kept by its source and parameters, in any key order', async () => {
		const { cache, another, log } = open();

		await cache.get({ source: 'a', params: { x: 1, y: 2 } }, () => 'first');

		expect(await another.get({ source: 'a', params: { y: 2, x: 1 } }, () => 'no')).toBe('first');
		expect(await another.get({ source: 'a', params: { x: 2, y: 2 } }, () => 'new')).toBe('new');
		expect(await another.get({ source: 'b', params: { x: 1, y: 2 } }, () => 'new')).toBe('new');
		expect(log.warnings).toEqual([]);
	});

	test('past its TTL a value is given at once, and replaced behind', async () => {
		const { cache } = open();
		const slow = Promise.withResolvers<string>();

		await cache.get({ source: 'a', ttl: 10 }, () => 'old');
		later(11);

		expect(await cache.get({ source: 'a', ttl: 10 }, () => slow.promise)).toBe('old');
		slow.resolve('new');
		await expect.poll(() => cache.get({ source: 'a', ttl: 1e6 }, () => 'no')).toBe('new');
	});

	test('past its stale time a value is waited for', async () => {
		const { cache } = open();

		await cache.get({ source: 'a', ttl: 10, stale: 5 }, () => 'old');
		later(16);

		expect(await cache.get({ source: 'a', ttl: 10, stale: 5 }, () => 'new')).toBe('new');
	});

	test('an error is never stored, and never replaces a value', async () => {
		const { cache, log } = open();
		const broken = () => Promise.reject(new Error('no luck'));

		await expect(cache.get({ source: 'a' }, broken)).rejects.toThrow('no luck');
		await cache.get({ source: 'a' }, () => 'good');
		later(301);

		expect(await cache.get({ source: 'a' }, broken)).toBe('good');
		await expect.poll(() => log.warnings.join()).toContain('no luck');
		expect(await cache.get({ source: 'a' }, broken)).toBe('good');
	});

	test('calls at the same time share one load', async () => {
		const { cache } = open();
		const load = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 200, 'value')));

		await Promise.all([1, 2, 3].map(() => cache.get({ source: 'a' }, load)));

		expect(load).toHaveBeenCalledTimes(1);
	});
});

test('what has outlived its use leaves Redis', async () => {
	const settings = { dataDir: folder.path, redisUrl: `${redis.url}/3`, cacheTtl: 1 };
	const cache = new Cache({ ...settings, wordpressUrl: 'https://example.com' }, recordingLog());
	const client = new Redis(settings.redisUrl);

	await cache.get({ source: 'a', stale: 0 }, () => 1);
	const [key = ''] = await client.keys('*');
	const before = await client.hlen(key);

	later(2);
	await cache.get({ source: 'b', stale: 0 }, () => 2);

	expect(before).toBeGreaterThan(0);
	expect(await client.hlen(key)).toBe(before);
	client.disconnect();
});
