import { setTimeout as sleep } from 'node:timers/promises';
import type { RunningProcess } from '../processes.ts';
import { type Blog, editor } from './blog.ts';
import { clean } from './building.ts';
import { faster, limited, type Row, slower } from './rows.ts';
import { type Contender, race } from './timing.ts';

const LIVE_WITHIN_MS = 60_000;

/** Makes the server print the most memory that it ever held, as the operating system counts it. */
const REPORT_PEAK = `--import=data:text/javascript,${encodeURIComponent(
	'process.on("exit", () => console.log(`peak ${process.resourceUsage().maxRSS} kB`))',
)}`;

/**
 * From the start of a save until the new text comes over HTTP; and the peak memory of the server,
 * from its first sync into an empty data folder to the last edit. Compiling is another process.
 */
export async function serving(small: Blog, large: Blog, plainMs: number): Promise<Row[]> {
	const smallServer = await start(small);
	const largeServer = await start(large);
	const idle = (): Promise<unknown> => Promise.all([small.site.idle(), large.site.idle()]);
	const times = await race(15, {
		small: { before: idle, run: await editing(small) },
		large: { before: idle, run: await editing(large) },
	});

	await idle();

	return [
		faster(`from saving an edit to the new text, ${small.posts} posts`, times.small, plainMs, 50),
		slower(`the same at ${large.posts} posts, against ${small.posts}`, times.large, times.small, 2),
		limited(
			`peak memory of chisel serve, ${small.posts} posts`,
			await peak(smallServer),
			'MB',
			256,
		),
		limited(`the same at ${large.posts} posts`, await peak(largeServer), 'MB', 512),
	];
}

async function start({ site }: Blog): Promise<RunningProcess> {
	await clean(site);

	return site.serve({ NODE_OPTIONS: REPORT_PEAK });
}

/** Gives the number of the post that the edits are made to. */
export function editedPost({ posts }: Blog): number {
	return Math.ceil(posts / 2);
}

/** Gives a contender that saves an edit, and waits until the site serves it. */
export async function editing(blog: Blog): Promise<Contender['run']> {
	const { wp, site } = blog;
	const post = editedPost(blog);
	const save = await editor(wp, post);

	return async (round) => {
		const text = `Edit number ${round}.`;
		const deadline = Date.now() + LIVE_WITHIN_MS;

		await save(text);

		while (!(await site.get(`/post-${post}/`)).text.includes(text)) {
			if (Date.now() > deadline) {
				throw new Error('An edit never reached the site.');
			}

			await sleep(5);
		}
	};
}

async function peak(server: RunningProcess): Promise<number> {
	await server.stop();
	const kilobytes = [...server.output().matchAll(/^peak (\d+) kB$/gm)].at(-1)?.[1];

	return Number(kilobytes) / 1024;
}
