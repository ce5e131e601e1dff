import {
	cpSync,
	existsSync,
	mkdirSync,
	readdirSync,
	readFileSync,
	renameSync,
	rmSync,
	statSync,
	writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { BROWSER_MODULE, type PartList } from './browser-module.ts';
import { eraseWords } from './pagefind-internals/erase-words.ts';
import { ENTRY, filesOfIndex, fragmentFile, isOwnFile } from './pagefind-internals/files.ts';

const LIST = 'parts.json';

/** Writes the files of `/pagefind/`. Each is replaced in one step, and after the files that it names. */
export class IndexFolder {
	readonly #path: string;

	constructor(path: string) {
		this.#path = path;
	}

	/** Tells whether a part is there, with no file that a power cut has emptied. */
	hasPart(part: string): boolean {
		const folder = join(this.#path, part);
		const isEmpty = (name: string): boolean => {
			const stats = statSync(join(folder, name));

			return stats.isFile() && stats.size === 0;
		};

		return existsSync(join(folder, ENTRY)) && !filesOfIndex(folder).some(isEmpty);
	}

	/**
	 * Puts Pagefind's output in the place of a part. `part` is its folder, which is `''` for the first.
	 * Only the first gets the files that all parts share.
	 */
	replacePart(part: string, output: string): void {
		const folder = join(this.#path, part);
		const names = filesOfIndex(output);
		const wanted = new Set(names.filter(isOwnFile));
		const old = filesOfIndex(folder).filter((name) => isOwnFile(name) && !wanted.has(name));

		if (part === '') {
			move(join(output, 'pagefind.js'), join(folder, 'core.js'));
			writeFileSync(join(output, 'pagefind.js'), BROWSER_MODULE);
		}

		for (const name of [...(part === '' ? names : wanted)]
			.filter((each) => each !== ENTRY)
			.concat(ENTRY)) {
			const [from, to] = [join(output, name), join(folder, name)];

			if (!existsSync(to) || !readFileSync(to).equals(readFileSync(from))) {
				move(from, to);
			}
		}

		old.forEach((name) => rmSync(join(folder, name)));
	}

	removePart(part: string): void {
		const folder = join(this.#path, part);
		const names =
			part === '' ? filesOfIndex(folder).filter((name) => isOwnFile(name) || name === ENTRY) : [''];

		names.forEach((name) => rmSync(join(folder, name), { recursive: true, force: true }));
	}

	/** Lists the folders of the parts that are there, apart from the first. */
	otherParts(): string[] {
		const names = existsSync(this.#path) ? readdirSync(this.#path) : [];

		return names.filter((name) => /^(?:part-\d+|recent)$/.test(name)).map((name) => `${name}/`);
	}

	hasText(part: string, id: string): boolean {
		return existsSync(fragmentFile(join(this.#path, part), id));
	}

	/** Deletes the stored text of a page, from which its excerpts are made. */
	removeText(part: string, id: string): void {
		rmSync(fragmentFile(join(this.#path, part), id), { force: true });
	}

	/** Erases the words of some pages from a part, and tells whether all are gone. */
	removeWords(part: string, ids: ReadonlySet<string>): boolean {
		try {
			return eraseWords(join(this.#path, part), ids);
		} catch {
			// The caller has the part made again, which mends it or reports the fault.
			return false;
		}
	}

	readList(): PartList {
		return JSON.parse(readFileSync(join(this.#path, LIST), 'utf8')) as PartList;
	}

	writeList(list: PartList): void {
		const next = join(this.#path, '.next');

		mkdirSync(this.#path, { recursive: true });

		try {
			writeFileSync(next, JSON.stringify(list));
			renameSync(next, join(this.#path, LIST));
		} finally {
			rmSync(next, { force: true });
		}
	}
}

/** Moves a file, even to another disk. */
function move(from: string, to: string): void {
	try {
		renameSync(from, to);
	} catch {
		mkdirSync(dirname(to), { recursive: true });
		cpSync(from, to);
	}
}
