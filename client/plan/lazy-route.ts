import { digest } from '../digest.ts';
import type { Body, Entry } from '../prepare/content.ts';
import { pageFile } from '../urls/paths.ts';
import { oncePer } from './lazy.ts';
import type { Page } from './page.ts';
import type { ReadBody } from './pages/page-maker.ts';
import type { FileRoute, PageRoute } from './route.ts';
import type { Versions } from './versions.ts';

/**
 * Makes the body that a page holds while its digest is computed. The entry's digest covers the real
 * body, so that body need not be read.
 */
function placeholderBody(entry: Entry): Body {
	return { html: entry.digest, stylesheets: [], css: '', caption: '', fields: {} };
}

const sharedDigest = oncePer((part: object) => digest(JSON.stringify(part)));

/** Hashes all of a page's data. The parts that many pages share are hashed only once. */
function pageDigest(page: Page): string {
	return digest(
		JSON.stringify({
			...page,
			site: sharedDigest(page.site),
			categories: page.categories.length > 0 && sharedDigest(page.categories),
			cards: 'cards' in page && page.cards.map(sharedDigest),
		}),
	);
}

/** What the routes of one plan read their items and bodies from. */
export interface Reader {
	versions: Versions;
	body: ReadBody;
}

/** A route whose digest is made when it is first asked for, and kept until an item that it read is edited. */
export abstract class LazyRoute {
	readonly path: string;
	protected readonly reader: Reader;
	#digest: string | undefined;

	constructor(path: string, reader: Reader) {
		this.path = path;
		this.reader = reader;
	}

	digest(): string {
		return (this.#digest ??= this.reader.versions.trace(this, () => this.makeDigest()));
	}

	forget(): void {
		this.#digest = undefined;
	}

	protected abstract makeDigest(): string;
}

/** A page's route, which makes the page's data only when asked. */
export class LazyPageRoute extends LazyRoute implements PageRoute {
	readonly kind = 'page';
	readonly view: Page['view'];
	readonly #make: (read: ReadBody) => Page;

	constructor(path: string, view: Page['view'], make: (read: ReadBody) => Page, reader: Reader) {
		super(path, reader);
		this.view = view;
		this.#make = make;
	}

	get file(): string {
		return pageFile(this.path);
	}

	page(): Page {
		return this.#make(this.reader.body);
	}

	protected makeDigest(): string {
		return pageDigest(this.#make(placeholderBody));
	}
}

/** A text file of the site. `inputs` gives all that the text is made from, where that is less work than the text. */
export interface TextFile {
	path: string;
	make: (own?: string) => string;
	inputs?: () => string;
	/** Whether `make` takes in the project's file of that name, which otherwise replaces this one. */
	takesOwn?: boolean;
}

/** The route of a text file, which makes the text only when asked. */
export class LazyFileRoute extends LazyRoute implements FileRoute {
	readonly kind = 'file';
	readonly #source: TextFile;

	constructor(source: TextFile, reader: Reader) {
		super(source.path, reader);
		this.#source = source;
	}

	get file(): string {
		return this.path;
	}

	text(own?: string): string {
		return own === undefined || this.#source.takesOwn ? this.#source.make(own) : own;
	}

	protected makeDigest(): string {
		return digest((this.#source.inputs ?? this.#source.make)());
	}
}
