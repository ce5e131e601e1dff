import { Pool } from 'undici';
import type { Blog } from './blog.ts';
import { clean } from './building.ts';
import { editing, publishing, type Server } from './edits.ts';
import { installRivals, startRival } from './rivals.ts';
import { faster, limited, ratio, type Row, slower } from './rows.ts';
import { type Contender, race } from './timing.ts';
import { cpuOf, peakDuring, untilIdle } from './usage.ts';

const ROUNDS = { warmUp: 3, edits: 21, newPosts: 9, costs: 20 };
const LOAD = { requests: 5000, connections: 10 };

type Saves = (server: Server) => Promise<Contender['run']>;

const pidOf = ({ process }: Server): number => process.pid ?? 0;

/** Measures `chisel serve` beside its rivals, and on a large site beside a small one. */
export async function serving(smallBlog: Blog, largeBlog: Blog, plainMs: number): Promise<Row[]> {
	await installRivals();

	const { posts } = smallBlog;
	const rivals = { next: await startRival('next', posts), astro: await startRival('astro', posts) };
	const [small, startPeak] = await start(smallBlog);
	const [large] = await start(largeBlog);
	const all = { small, large, ...rivals };

	await timeSaves(all, editing, ROUNDS.warmUp);

	const edit = await timeSaves(all, editing, ROUNDS.edits);
	const costs = {
		small: await costOf(small),
		large: await costOf(large),
		next: await costOf(rivals.next),
		astro: await costOf(rivals.astro),
	};
	const added = await timeSaves({ small, ...rivals }, publishing, ROUNDS.newPosts);
	const peakOfNewPosts = await peakDuring(
		pidOf(small),
		timeSaves({ small }, publishing, ROUNDS.warmUp),
	);
	const rates = await throughput(small);

	await Promise.all(Object.values(all).map(({ process }) => process.stop()));
	await Promise.all(Object.values(rivals).map(({ wp }) => wp.stop()));

	// The target is against whichever rival is faster.
	const againstRivals = (work: string, ms: typeof added, atMost: number): Row[] => [
		slower(`${work}, against Next.js`, ms.small, ms.next, ms.next <= ms.astro ? atMost : undefined),
		slower(
			"the same, against Astro's route cache",
			ms.small,
			ms.astro,
			ms.next <= ms.astro ? undefined : atMost,
		),
	];

	return [
		...againstRivals('edit: save to new text', edit, 1.1),
		faster("the same, against the plain recipe's build", edit.small, plainMs, 50),
		slower(`the same at ${large.posts} posts, against ${posts}`, edit.large, edit.small, 1.5),
		...againstRivals('new post: save to /blog/', added, 1.2),
		slower('server CPU for an edit, against Next.js', costs.small.cpu, costs.next.cpu, 3),
		slower("the same, against Astro's route cache", costs.small.cpu, costs.astro.cpu),
		slower(
			`the same at ${large.posts} posts, against ${posts}`,
			costs.large.cpu,
			costs.small.cpu,
			1.5,
		),
		ratio('requests a second, compressed against plain', rates.compressed, rates.plain, {
			atLeast: 0.9,
		}),
		{
			...limited(
				'peak memory during saves, beside Next.js',
				Math.max(costs.small.peak, peakOfNewPosts),
				'MB',
				256,
			),
			baseline: costs.next.peak,
		},
		limited('the same for edits alone', costs.small.peak, 'MB'),
		limited(`the same at ${large.posts} posts`, costs.large.peak, 'MB', 400),
		limited('peak memory of a first start, with compiling and indexing', startPeak, 'MB'),
	];
}

/** Starts `chisel serve` with an empty data folder. Gives the most memory that it holds until it is idle. */
async function start({ site, ...blog }: Blog): Promise<[Server, number]> {
	await clean(site);

	const process = site.startChisel(['serve']);
	const isIdle = async (): Promise<boolean> => {
		const health = await site.health();

		return Boolean(health?.lastRun?.ok && !health.busy);
	};

	return [
		{ ...blog, url: site.url, process },
		await peakDuring(process.pid ?? 0, process.until(isIdle)),
	];
}

/** Gives each server's median time from a save to its text. */
async function timeSaves<Name extends string>(
	servers: Record<Name, Server>,
	saves: Saves,
	rounds: number,
): Promise<Record<Name, number>> {
	const contenders = {} as Record<Name, Contender>;

	for (const [name, server] of Object.entries(servers) as [Name, Server][]) {
		contenders[name] = { run: await saves(server), after: () => untilIdle(pidOf(server)) };
	}

	return race(rounds, contenders);
}

/**
 * Gives a server's mean CPU time for an edit and one view of its page, and its peak memory meanwhile. The page
 * is asked for only once the server is idle, since waiting for it would be work for the server too.
 */
async function costOf(server: Server): Promise<{ cpu: number; peak: number }> {
	const pid = pidOf(server);
	const run = await editing(server, () => untilIdle(pid));
	const before = cpuOf(pid);
	const peak = await peakDuring(pid, race(ROUNDS.costs, { edit: { run } }));

	return { cpu: (cpuOf(pid) - before) / ROUNDS.costs, peak };
}

/** Counts the requests a second for one post's page. Replies are read, but not unpacked. */
async function throughput({ url }: Server): Promise<Record<'plain' | 'compressed', number>> {
	const pool = new Pool(url, { connections: LOAD.connections });

	async function ask(encoding: string): Promise<void> {
		for (let left = LOAD.requests / LOAD.connections; left > 0; left--) {
			const { headers, body } = await pool.request({
				method: 'GET',
				path: '/post-1/',
				headers: { 'accept-encoding': encoding },
			});

			await body.dump();

			if ((headers['content-encoding'] ?? 'identity') !== encoding) {
				throw new Error(`A page did not come as ${encoding}.`);
			}
		}
	}

	const load = (encoding: string): Contender => ({
		run: () => Promise.all(Array.from({ length: LOAD.connections }, () => ask(encoding))),
	});
	const ms = await race(5, { plain: load('identity'), compressed: load('br') });

	await pool.close();

	return {
		plain: (LOAD.requests / ms.plain) * 1000,
		compressed: (LOAD.requests / ms.compressed) * 1000,
	};
}
