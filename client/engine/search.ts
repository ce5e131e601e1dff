import { sep } from 'node:path';
import { PATHS } from '../urls/paths.ts';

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

		return new Map(
			built.files.map(({ path, content }) => [
				PATHS.searchIndex + path.replaceAll(sep, '/'),
				content,
			]),
		);
	} finally {
		await pagefind.close();
	}
}
