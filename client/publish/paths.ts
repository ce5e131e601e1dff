import { join } from 'node:path';

/** Gives the folder that holds the compiles of the project. */
export function bundlesPath(dataDir: string): string {
	return join(dataDir, 'bundles');
}

/** Gives the folder that notes what the search index holds. */
export function searchNotesPath(dataDir: string): string {
	return join(dataDir, 'search-v1');
}

/** Gives the folder of plain files that is served. */
export function servedPath(dataDir: string): string {
	return join(dataDir, 'public');
}
