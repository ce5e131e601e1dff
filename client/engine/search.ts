import { sep } from 'node:path';
import { PATHS } from '../urls/paths.ts';

/**
 * Wraps Pagefind's module for the search page. Results are relative to the site's root, which is not the
 * home page of a language that has a folder.
 */
const SEARCH_MODULE = `import { options as set } from './pagefind.js';
export * from './pagefind.js';
export const options = (given) => set({ ...given, baseUrl: new URL('..', import.meta.url).pathname });
`;

/**
 * Indexes the pages in a folder with Pagefind. Gives the index's files, by their path on the site.
 */
export async function searchIndex(folder: string): Promise<Map<string, Uint8Array>> {
	const pagefind = await import('pagefind');

	try {
		const { index, errors } = await pagefind.createIndex();
		const added = await index?.addDirectory({ path: folder });
		const built = await index?.getFiles();
		const faults = [...errors, ...(added?.errors ?? []), ...(built?.errors ?? [])];

		if (!built || faults.length > 0) {
			throw new Error(`Pagefind could not index the site: ${faults.join(' ')}`);
		}

		return new Map([
			...built.files.map(({ path, content }): [string, Uint8Array] => [
				PATHS.searchIndex + path.replaceAll(sep, '/'),
				content,
			]),
			[PATHS.searchModule, Buffer.from(SEARCH_MODULE)],
		]);
	} finally {
		await pagefind.close();
	}
}
