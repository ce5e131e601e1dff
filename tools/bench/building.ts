import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createSite, type Site } from '../site.ts';
import type { Blog } from './blog.ts';
import { faster, type Row } from './rows.ts';
import { race } from './timing.ts';

/**
 * Times `chisel build` against the plain recipe. Each runs as a whole process, with no earlier
 * output or data.
 */
export async function building({ wp, site, posts }: Blog): Promise<{ row: Row; plainMs: number }> {
	const plain = await createSite({ wp, fixture: join(import.meta.dirname, 'plain-recipe') });
	const times = await race(3, {
		plain: { before: () => clean(plain), run: () => plain.astro('build') },
		chisel: { before: () => clean(site), run: () => site.build() },
	});

	if (![plain, site].every((built) => built.has('/post-1/') && built.has(`/post-${posts}/`))) {
		throw new Error('A build left posts out.');
	}

	await plain.stop();

	return {
		row: faster(`chisel build of ${posts} posts, empty data folder`, times.chisel, times.plain, 3),
		plainMs: times.plain,
	};
}

export async function clean({ dir, dist }: Site): Promise<void> {
	await rm(join(dir, '.chisel'), { recursive: true, force: true });
	await rm(dist, { recursive: true, force: true });
}
