import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createSite, type Site } from '../site.ts';
import { type Blog, editor } from './blog.ts';
import { faster, type Row } from './rows.ts';
import { type Contender, race } from './timing.ts';

/**
 * Times `chisel build` against the plain recipe: with no earlier data, after an edit, and after a
 * withdrawal. Each runs as a whole process, and starts with no output folder, as on a host.
 */
export async function building({
	wp,
	site,
	posts,
}: Blog): Promise<{ rows: Row[]; plainMs: number }> {
	const plain = await createSite({ wp, fixture: join(import.meta.dirname, 'plain-recipe') });
	const { edit, withdraw } = await editor(wp, 2);
	const after = (save: () => Promise<void>): Contender => ({
		before: () => Promise.all([save(), rm(site.dist, { recursive: true })]),
		run: () => site.build(),
	});
	let text = '';
	const times = await race(3, {
		plain: { before: () => clean(plain), run: () => plain.astro('build') },
		chisel: { before: () => clean(site), run: () => site.build() },
		edited: after(() => edit((text = `Saved at ${Date.now()}.`))),
	});

	if (![plain, site].every((built) => built.has('/post-1/') && built.has(`/post-${posts}/`))) {
		throw new Error('A build left posts out.');
	}

	if (!site.read('/post-2/').includes(text)) {
		throw new Error('A build left an edit out.');
	}

	const { withdrawn } = await race(1, { withdrawn: after(withdraw) });

	await plain.stop();

	return {
		rows: [
			faster(`chisel build of ${posts} posts, empty data folder`, times.chisel, times.plain, 3),
			faster('the same after one edit, data folder kept', times.edited, times.plain, 10),
			faster('the same after a withdrawal', withdrawn, times.plain),
		],
		plainMs: times.plain,
	};
}

export async function clean({ dir, dist }: Site): Promise<void> {
	await rm(join(dir, '.chisel'), { recursive: true, force: true });
	await rm(dist, { recursive: true, force: true });
}
