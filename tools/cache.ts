import { existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { temporaryFolder } from './leftovers.ts';
import { cacheDir } from './paths.ts';

/**
 * Gives a cache folder, which `fill` makes the first time. It appears whole or not at all, so an
 * interrupted run, or two at once, cannot leave a broken one.
 */
export async function cached(name: string, fill: (dir: string) => Promise<void>): Promise<string> {
	const dir = join(cacheDir, name);
	if (existsSync(dir)) return dir;

	await mkdir(cacheDir, { recursive: true });
	const draft = temporaryFolder('draft', cacheDir);

	try {
		await fill(draft.path);
		await rename(draft.path, dir);
	} catch (error) {
		if (!existsSync(dir)) throw error;
	} finally {
		await draft.remove();
	}

	return dir;
}
