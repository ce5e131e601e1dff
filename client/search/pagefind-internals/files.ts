// Finds Pagefind's program, and the files of an index. This folder holds all that Chisel knows of Pagefind
// beyond its documented API. Any release may change that, so package.json pins Pagefind's version.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';

/** The file that names all other files of an index. */
export const ENTRY = 'pagefind-entry.json';

const SUBFOLDERS = ['index', 'fragment', 'filter'];
const FRAGMENT_ENDING = '.pf_fragment';

/** Gives the path of Pagefind's program for this machine. */
export async function programPath(): Promise<string> {
	const { resolveBinaryPath } = (await import(
		new URL('resolveBinary.js', import.meta.resolve('pagefind')).href
	)) as { resolveBinaryPath: (names: string[]) => string };

	return resolveBinaryPath(['pagefind_extended', 'pagefind']);
}

/** Lists the files of the index in a folder. */
export function filesOfIndex(folder: string): string[] {
	return namesIn(folder).flatMap((name) =>
		SUBFOLDERS.includes(name) ? namesIn(join(folder, name)).map((file) => `${name}/${file}`) : name,
	);
}

/** Tells whether a browser asks each index for its own copy of a file. The others are shared. */
export function isOwnFile(name: string): boolean {
	return /^(?:(?:index|fragment|filter)\/.|.*\.pf_meta$|wasm\.|pagefind-worker\.js$)/.test(name);
}

/** Gives the file that holds a page's text, from which its excerpts are made. */
export function fragmentFile(folder: string, id: string): string {
	return join(folder, 'fragment', id + FRAGMENT_ENDING);
}

/** Reads the languages of the index in a folder. */
export function languagesOf(folder: string): string[] {
	const entry = JSON.parse(readFileSync(join(folder, ENTRY), 'utf8')) as { languages: object };

	return Object.keys(entry.languages);
}

/** Reads the ID of each page of the index in a folder, by URL. A fragment is named after that ID. */
export async function pageIdsOf(folder: string): Promise<Map<string, string>> {
	const ids = new Map<string, string>();

	for (const name of namesIn(join(folder, 'fragment'))) {
		const id = name.replace(FRAGMENT_ENDING, '');
		const text = gunzipSync(readFileSync(fragmentFile(folder, id))).toString();
		const { url } = JSON.parse(text.slice(text.indexOf('{'))) as { url: string };

		if (ids.set(decodeURIComponent(url), id).size % 100 === 0) {
			await nextTurn();
		}
	}

	return ids;
}

function namesIn(folder: string): string[] {
	return existsSync(folder) ? readdirSync(folder) : [];
}
