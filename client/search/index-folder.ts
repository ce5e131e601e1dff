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
import { ENTRY } from './pagefind.ts';

/** Matches the files that each part has of its own. Pagefind's other files are only in the first. */
const OF_A_PART = /^(?:(?:index|fragment|filter)\/.|.*\.pf_meta$|wasm\.|pagefind-worker\.js$)/;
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

	/** Puts Pagefind's output in the place of a part. `part` is its folder, which is `''` for the first. */
	replacePart(part: string, output: string): void {
		const folder = join(this.#path, part);
		const names = filesIn(output);
		const wanted = new Set(names.filter((name) => OF_A_PART.test(name)));
		const old = filesIn(folder).filter((name) => OF_A_PART.test(name) && !wanted.has(name));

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
			part === '' ? filesIn(folder).filter((name) => OF_A_PART.test(name) || name === ENTRY) : [''];

		names.forEach((name) => rmSync(join(folder, name), { recursive: true, force: true }));
	}

	/** Lists the folders of the parts that are there, apart from the first. */
	otherParts(): string[] {
		const names = existsSync(this.#path) ? readdirSync(this.#path) : [];

		return names.filter((name) => /^(?:part-\d+|recent)$/.test(name)).map((name) => `${name}/`);
	}

	/** Deletes the stored text of a page, from which its excerpts are made. */
	removeText(part: string, id: string): void {
		rmSync(join(this.#path, part, 'fragment', `${id}.pf_fragment`), { force: true });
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

function filesIn(folder: string): string[] {
	const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];

	return entries.flatMap(({ name }) =>
		['index', 'fragment', 'filter'].includes(name)
			? readdirSync(join(folder, name)).map((inside) => `${name}/${inside}`)
			: name,
	);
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
