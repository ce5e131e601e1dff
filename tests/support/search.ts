import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { listFiles } from '../../client/engine/files.ts';

/** Gives all that a site's search index holds: the stored text of pages, or the words that lead to them. */
export function inSearchIndex(site: string, kind: 'fragment' | 'index'): string {
	return listFiles(join(site, 'pagefind'))
		.filter((file) => file.endsWith(`.pf_${kind}`))
		.map((file) => gunzipSync(readFileSync(join(site, 'pagefind', file))).toString())
		.join();
}
