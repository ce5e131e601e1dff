import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { loadSettings } from '../../client/settings/settings.ts';
import { SyncedStore } from '../../client/store/synced-store.ts';
import { type Blog, forgetRendered } from './blog.ts';
import { faster, limited, type Row, slower } from './rows.ts';
import { race } from './timing.ts';

/**
 * Times reading and parsing every post, from `chisel/v1/changes` and from WordPress's `wp/v2`
 * route.
 */
export async function reading(blog: Blog): Promise<Row[]> {
	const times = await race(3, {
		core: { run: () => readCore(blog) },
		never: { before: () => forgetRendered(blog.wp), run: () => readChanges(blog) },
		before: { run: () => readChanges(blog) },
	});

	return [
		faster(`read ${blog.posts} posts, rendered before`, times.before, times.core, 40),
		faster('the same, never rendered', times.never, times.core, 4),
	];
}

/**
 * Times a sync that finds no change. It opens and closes the store each time, as `chisel sync`
 * does.
 */
export async function idleSync(small: Blog, large: Blog): Promise<Row[]> {
	const rounds = 41;
	let requests = 0;
	const onRequest = (): void => void requests++;

	await sync(small);
	await sync(large);

	subscribe('undici:request:create', onRequest);
	const times = await race(rounds, {
		small: { run: () => sync(small) },
		large: { run: () => sync(large) },
	});
	unsubscribe('undici:request:create', onRequest);

	return [
		limited('sync with nothing changed', requests / rounds / 2, 'requests', 1),
		slower(
			`its time at ${large.posts} posts, against ${small.posts}`,
			times.large,
			times.small,
			1.5,
		),
	];
}

async function sync({ site }: Blog): Promise<void> {
	const store = new SyncedStore(loadSettings(site.dir, site.env), {
		info() {},
		warn: console.warn,
	});
	const { failure } = await store.read(0, (result) => Promise.resolve(result));

	await store.close();

	if (failure) {
		throw failure;
	}
}

async function readCore({ wp, posts }: Blog): Promise<void> {
	let read = 0;

	for (let page = 1; page <= Math.ceil(posts / 100); page++) {
		const response = await fetch(`${wp.url}/wp-json/wp/v2/posts?_embed&per_page=100&page=${page}`);

		read += ((await response.json()) as unknown[]).length;
	}

	expectAll(read, posts);
}

/** Reads every page of `changes`. */
export async function readChanges({ wp, posts }: Blog): Promise<void> {
	let page = { cursor: '', more: true, items: [] };
	let read = 0;

	while (page.more) {
		const since = page.cursor && `?since=${encodeURIComponent(page.cursor)}`;

		page = (await (
			await fetch(`${wp.url}/wp-json/chisel/v1/changes${since}`)
		).json()) as typeof page;
		read += page.items.length;
	}

	expectAll(read, posts);
}

function expectAll(read: number, posts: number): void {
	if (read !== posts) {
		throw new Error(`Read ${read} posts of ${posts}.`);
	}
}
