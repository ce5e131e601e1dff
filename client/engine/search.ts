import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { SearchIndex } from '../search/search-index.ts';
import { searchableOf, SearchablePages } from '../search/searchable.ts';
import { listFiles } from './files.ts';

/** How many parts of the index a build makes at once. */
export const PARTS_AT_ONCE = Math.min(availableParallelism(), 2);

/** Gives a finished folder its search index. */
export async function indexFolder(site: string): Promise<void> {
	const pages = new SearchablePages();
	const notes = mkdtempSync(join(tmpdir(), 'chisel-search-'));

	for (const file of listFiles(site).filter((path) => path.endsWith('.html'))) {
		pages.set(file, searchableOf(readFileSync(join(site, file))));
	}

	try {
		await new SearchIndex({ site, notes, pages, atOnce: PARTS_AT_ONCE }).merge();
	} finally {
		rmSync(notes, { recursive: true, force: true });
	}
}
