// Takes pages' words out of one of Pagefind's indexes, which is far quicker than making the index again.

import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { decode, encode, type Value } from './cbor.ts';

/** What each file of an index starts with, once it is decompressed. */
const SIGNATURE = Buffer.from('pagefind_dcd');

/** Where one page has a word. The page's number is given as the step from the page before. */
type Hit = [step: number, ...places: Value[]];
/** A word with its hits, and those of each spelling that has accents. */
type Word = [word: string, hits: Hit[], spellings: [spelling: string, hits: Hit[]][]];
/** The file that lists the pages of one language, and the chunks of its words. */
type Meta = [
	version: string,
	pages: [id: string][],
	chunks: [from: string, to: string, name: string][],
	filters: Value[],
];

/**
 * Erases the words of the pages with some IDs from the index in a folder. Gives `false` if some may be left,
 * so that the index must be made again. Throws if a file is not as expected.
 */
export function eraseWords(folder: string, ids: ReadonlySet<string>): boolean {
	return readdirSync(folder)
		.filter((name) => name.endsWith('.pf_meta'))
		.every((name) => {
			const [, pages, chunks, filters] = decode(read(join(folder, name))) as Meta;
			const numbers = new Set(pages.flatMap(([id], number) => (ids.has(id) ? number : [])));
			const erase = ([, , chunk]: Meta[2][0]): boolean =>
				eraseFromChunk(join(folder, 'index', `${chunk}.pf_index`), numbers);

			// A filter's values are in files of their own.
			return numbers.size === 0 || (filters.length === 0 && chunks.every(erase));
		});
}

function eraseFromChunk(file: string, pages: ReadonlySet<number>): boolean {
	const bytes = read(file);
	const [words] = decode(bytes) as [Word[]];
	const kept = words
		.map(([word, hits, spellings]): Word => [
			word,
			without(hits, pages),
			spellings
				.map(([spelling, own]): Word[2][0] => [spelling, without(own, pages)])
				.filter(([, own]) => own.length > 0),
		])
		.filter(([, hits, spellings]) => hits.length + spellings.length > 0);

	// The list of chunks names the first and the last word of each.
	if (kept[0]?.[0] !== words[0]?.[0] || kept.at(-1)?.[0] !== words.at(-1)?.[0]) {
		return false;
	}

	const next = encode([kept], bytes.length);

	if (next.length < bytes.length) {
		writeFileSync(`${file}.next`, gzipSync(Buffer.concat([SIGNATURE, next])));
		renameSync(`${file}.next`, file);
	}

	return true;
}

function without(hits: Hit[], pages: ReadonlySet<number>): Hit[] {
	let page = 0;
	let lastKept = 0;

	return hits.filter((hit) => {
		page += hit[0];

		if (pages.has(page)) {
			return false;
		}

		hit[0] = page - lastKept;
		lastKept = page;

		return true;
	});
}

function read(file: string): Buffer {
	return gunzipSync(readFileSync(file)).subarray(SIGNATURE.length);
}
