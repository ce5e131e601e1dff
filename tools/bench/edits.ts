// Saves posts in WordPress, and waits until a site shows them.

import { setTimeout as sleep } from 'node:timers/promises';
import type { RunningProcess } from '../processes.ts';
import type { WordPress } from '../wordpress/native.ts';
import { editor } from './blog.ts';
import type { Contender } from './timing.ts';

const LIVE_WITHIN_MS = 60_000;

/** A running site, with its WordPress. */
export interface Server {
	posts: number;
	wp: WordPress;
	url: string;
	process: RunningProcess;
}

type Target = Omit<Server, 'process'>;

let saves = 0;

/** Gives the number of the post that the edits are made to. */
export function editedPost({ posts }: Pick<Server, 'posts'>): number {
	return Math.ceil(posts / 2);
}

/** Gives a contender that saves an edit, and waits until the post's page has it. It first looks after `pause`. */
export async function editing(
	server: Target,
	pause?: () => Promise<void>,
): Promise<Contender['run']> {
	const { edit } = await editor(server.wp, editedPost(server));

	return () =>
		saveUntilShown((text) => edit(text).then(pause), `${server.url}/post-${editedPost(server)}/`);
}

/** Gives a contender that publishes a new post, and waits until the post index has it. */
export async function publishing(server: Target): Promise<Contender['run']> {
	const { publish } = await editor(server.wp, editedPost(server));

	return () => saveUntilShown(publish, `${server.url}/blog/`);
}

async function saveUntilShown(save: (text: string) => Promise<void>, url: string): Promise<void> {
	const text = `Save number ${++saves}.`;
	const deadline = Date.now() + LIVE_WITHIN_MS;

	await save(text);

	while (!(await (await fetch(url)).text()).includes(text)) {
		if (Date.now() > deadline) {
			throw new Error(`A save never reached ${url}.`);
		}

		await sleep(5);
	}
}
