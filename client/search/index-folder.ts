import {
	cpSync,
	existsSync,
	mkdirSync,
	readdirSync,
	readFileSync,
	renameSync,
	rmSync,
	writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { BROWSER_MODULE, type PartList } from './browser-module.ts';
import { ENTRY, filesOfIndex, fragmentFile, isOwnFile } from './pagefind-internals.ts';

const LIST = 'parts.json';

/** Writes the files of `/pagefind/`. Each is replaced in one step, and after the files that it names. */
export class IndexFolder {
	readonly #path: string;

	constructor(path: string) {
		this.#path = path;
	}

	hasPart(part: string): boolean {
		return existsSync(join(this.#path, part, ENTRY));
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

	/** Deletes the stored text of a page, from which its excerpts are made. */
	removeText(part: string, id: string): void {
		rmSync(fragmentFile(join(this.#path, part), id), { force: true });
	}

	readList(): PartList {
		return JSON.parse(readFileSync(join(this.#path, LIST), 'utf8')) as PartList;
	}

	writeList(list: PartList): void {
		const next = join(this.#path, '.next');

		mkdirSync(this.#path, { recursive: true });
		writeFileSync(next, JSON.stringify(list));
		renameSync(next, join(this.#path, LIST));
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
