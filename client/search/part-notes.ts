import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeDigest } from '../code-digest.ts';
import { digest } from '../digest.ts';
import type { Indexed } from './pagefind.ts';

type NotedPages = Indexed['pages'];

/** The digest that ties notes to the site's list of parts, and to this code. */
const digestOf = (text: string): string => digest(text + codeDigest());

/** Notes, in the data folder, which pages each part of the search index holds. */
export class PartNotes {
	readonly #folder: string;

	constructor(folder: string) {
		this.#folder = folder;
	}

	/** Writes a part's notes, and gives their digest. */
	write(part: string, pages: NotedPages): string {
		const text = JSON.stringify([...pages]);

		writeFileSync(this.#fileOf(part), text);

		return digestOf(text);
	}

	/** Reads a part's notes. Throws unless they have the given digest. */
	read(part: string, expected: string): NotedPages {
		const text = readFileSync(this.#fileOf(part), 'utf8');

		if (digestOf(text) !== expected) {
			throw new Error(`The notes are not those of the part "${part}".`);
		}

		return new Map(JSON.parse(text) as NotedPages);
	}

	remove(part: string): void {
		rmSync(this.#fileOf(part), { force: true });
	}

	#fileOf(part: string): string {
		return join(this.#folder, `${part.slice(0, -1) || 'part-0'}.json`);
	}
}
