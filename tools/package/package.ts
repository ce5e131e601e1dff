import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { pack, TARBALL_NAME } from '../../client/cli/pack.ts';
import { build } from '../build.ts';
import { root } from '../paths.ts';
import { pluginZip } from './plugin-zip.ts';

/** Writes both packages, from what is built. Gives their paths. */
async function writePackages(dir: string): Promise<{ zip: string; tarball: string }> {
	const zip = join(dir, 'chisel.zip');
	const tarball = join(dir, TARBALL_NAME);

	await mkdir(dir, { recursive: true });
	await writeFile(zip, await pluginZip());
	await writeFile(tarball, await pack());

	return { zip, tarball };
}

export async function release(): Promise<void> {
	// The old output is removed, because neither build removes the output of a deleted source file.
	for (const folder of ['dist', 'plugin/build', 'release']) {
		await rm(join(root, folder), { recursive: true, force: true });
	}

	await build();

	for (const file of Object.values(await writePackages(join(root, 'release')))) {
		console.log(`Wrote ${relative(root, file)}`);
	}
}
