import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../../client/engine/files.ts';

/** Every file of a built site with its bytes, less the two things that may differ between builds. */
export function siteFiles(folder: string): Record<string, string> {
	return Object.fromEntries(
		listFiles(folder)
			.filter((path) => path !== '/chisel.json' && !path.startsWith('/pagefind/'))
			.map((path) => [path, readFileSync(join(folder, path), 'latin1')]),
	);
}
