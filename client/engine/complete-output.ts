import { constants, writeFileSync } from 'node:fs';
import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import pMap from 'p-map';
import { WipeError } from '../store/wipe.ts';
import { PATHS } from '../urls/paths.ts';
import { textOf } from './files.ts';
import { manifestOf } from './manifest.ts';
import { failuresOf, type PlannedSite } from './pipeline.ts';
import { indexFolder } from './search.ts';

const AT_ONCE = { concurrency: 8 };

/**
 * Adds everything but the pages to a build's folder: media, stylesheets, feeds, the search index
 * and the manifest.
 */
export async function completeOutput(
	folder: string,
	planned: PlannedSite,
	features: { search: boolean; previews: boolean },
): Promise<void> {
	const { content, plan } = planned;

	async function place(path: string): Promise<string> {
		const file = join(folder, path);

		await mkdir(dirname(file), { recursive: true });

		return file;
	}

	await pMap(
		content.assets(),
		async ([path, file]) => copyFile(file, await place(path), constants.COPYFILE_FICLONE),
		AT_ONCE,
	);

	for (const route of plan.routes.values()) {
		if (route.kind === 'file') {
			await writeFile(await place(route.path), textOf(route, folder));
		}
	}

	if (features.search) {
		await indexFolder(folder);
	}

	writeManifest(folder, planned, features.previews);
}

/** Writes a build's `/chisel.json`. */
export function writeManifest(folder: string, planned: PlannedSite, previews: boolean): void {
	const { content, plan, failure } = planned;
	const manifest = manifestOf(content.cursor, previews, {
		failure: failure instanceof WipeError ? failure : undefined,
		failed: failuresOf(planned),
		redirected: plan.redirected,
	});

	writeFileSync(join(folder, PATHS.manifest), JSON.stringify(manifest));
}
