import { join } from 'node:path';

/** Gives the folder of plain files that is served. */
export function servedPath(dataDir: string): string {
	return join(dataDir, 'public');
}
