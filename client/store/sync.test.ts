import { createServer } from 'node:http';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { recordingLog } from '../../tests/support/log.ts';
import { anItem, aSite } from '../prepare/tests/fixtures.ts';
import type { Changes } from '../wordpress/schema.ts';
import { isSiteClosed, WordPress } from '../wordpress/wordpress.ts';
import { SqliteKeyValues } from './disk.ts';
import { Store } from './store.ts';
import { sync } from './sync.ts';

type Reply = Partial<Changes> | { status: number; code: string; message?: string };

const site = aSite({ version: '0.2.0' });
const BUSY = { status: 503, code: 'chisel_try_again' };

/** A store, and a host that gives each sync the replies that it is handed. The last one repeats. */
async function aStore(patienceMs?: number) {
	const records = new SqliteKeyValues(':memory:');
	const store = new Store(records);
	const asked: (string | null)[] = [];
	let replies: Reply[] = [];

	const server = createServer((request, response) => {
		const reply = (replies.length > 1 ? replies.shift() : replies[0])!;
		const empty = { cursor: `c${asked.length}`, more: false, reset: false, items: [], deleted: [] };

		asked.push(new URL(request.url!, 'http://localhost').searchParams.get('since'));
		response.writeHead('status' in reply ? reply.status : 200, { 'retry-after': '0' });
		response.end(JSON.stringify('status' in reply ? reply : { ...empty, ...reply }));
	});

	await once(server.listen(0, '127.0.0.1'), 'listening');
	onTestFinished(() => {
		server.close();
		records.close();
	});

	const wordpressUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
	const log = recordingLog();
	const wordpress = new WordPress({ wordpressUrl, patienceMs, retryPolicy: { backoffMs: 1 } }, log);

	async function syncWith(...given: Reply[]) {
		replies = given;
		await sync(wordpress, store, log);

		return (await store.snapshot())!;
	}

	return { records, store, asked, syncWith };
}

test('a stylesheet is stored for as long as an item lists it', async () => {
	const { syncWith, records } = await aStore();
	const items = [
		anItem(1, { stylesheets: ['a', 'b', 'absent'] }),
		anItem(2, { stylesheets: ['a'] }),
	];
	const first = await syncWith({ site, items, stylesheets: { a: 'A', b: 'B', unused: 'U' } });
	const names = async () => (await records.list('sheet')).map(([name]) => name);

	expect((await first.read([1]))[0]?.item.stylesheets).toEqual(['a', 'b']);
	expect(await first.stylesheet('b')).toBe('B');

	await syncWith({ items: [anItem(1, { stylesheets: ['c'] })], stylesheets: { c: 'C' } });
	expect(await names()).toEqual(['sheet/a', 'sheet/c']);

	await syncWith({ items: [anItem(1)], deleted: [2] });
	expect(await names()).toEqual([]);
});

test("archives' values are set, dropped, and all dropped by a reset", async () => {
	const { syncWith, records } = await aStore();
	const archive = { path: '/', seo: anItem(1).seo };

	await syncWith({ site, archives: { 1: archive, 2: archive } });
	expect([...(await syncWith({ archives: { 1: null } })).archives]).toEqual([['2', archive]]);
	expect([...(await new Store(records).snapshot())!.archives]).toEqual([['2', archive]]);
	expect((await syncWith({ site, reset: true })).archives.size).toBe(0);
});

test('a store that an older library filled is read again once, and serves until that succeeds', async () => {
	const { syncWith, records, store, asked } = await aStore();

	await syncWith({ site, items: [anItem(1), anItem(2)] });
	await records.write({ remove: ['complete'] });

	await expect(syncWith({ deleted: [2] }, { status: 403, code: 'no' })).rejects.toThrow('403');
	expect([...(await store.snapshot())!.keys.keys()]).toEqual([1]);

	const whole = await syncWith(
		{},
		{ site, items: [anItem(1, { stylesheets: ['a'] })], stylesheets: { a: 'A' } },
	);

	await syncWith({});
	expect(await whole.stylesheet('a')).toBe('A');
	expect(asked).toEqual([null, 'c0', null, 'c1', null, 'c4']);
});

test('a WordPress that is still rendering is asked for longer than one that is broken', async () => {
	const { syncWith } = await aStore();
	const stalled = { cursor: 'same', more: true };
	const snapshot = await syncWith(BUSY, BUSY, BUSY, BUSY, BUSY, stalled, stalled, {
		site,
		items: [anItem(1)],
	});

	expect(snapshot.keys.size).toBe(1);
	await expect(syncWith({ status: 503, code: 'other' })).rejects.toThrow('answered 503');
	await expect((await aStore(150)).syncWith(BUSY)).rejects.toThrow('still rendering after 0.15 s');
});

test('a closed site is asked once, and its whole message is passed on', async () => {
	const { syncWith, asked } = await aStore();
	const message = `${'WordPress turns visitors away. '.repeat(10)}Answer on the Chisel screen.`;
	const error = await syncWith({ status: 409, code: 'chisel_site_closed', message }).catch(
		(thrown) => thrown,
	);

	expect(isSiteClosed(error)).toBe(true);
	expect(error.message).toContain(message);
	expect(asked).toHaveLength(1);
});
