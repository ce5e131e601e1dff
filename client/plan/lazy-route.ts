import { digest } from '../digest.ts';
import type { Body, Entry } from '../prepare/content.ts';
import { pageFile } from '../urls/paths.ts';
import { oncePer } from './lazy.ts';
import type { Page } from './page.ts';
import type { ReadBody } from './page-maker.ts';
import type { FileRoute, PageRoute } from './route.ts';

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

/**
 * A page's route, which makes the page's data and digest only when asked. It is a class so that a
 * site's many thousands of routes share their methods.
 */
export class LazyPageRoute implements PageRoute {
	readonly kind = 'page';
	readonly path: string;
	readonly view: Page['view'];
	readonly #make: (read: ReadBody) => Page;
	readonly #read: ReadBody;
	#digest: string | undefined;

	constructor(path: string, view: Page['view'], make: (read: ReadBody) => Page, read: ReadBody) {
		this.path = path;
		this.view = view;
		this.#make = make;
		this.#read = read;
	}

	get file(): string {
		return pageFile(this.path);
	}

	page(): Page {
		return this.#make(this.#read);
	}

	digest(): string {
		return (this.#digest ??= pageDigest(this.#make(placeholderBody)));
	}
}

/**
 * Makes the route of a text file, whose text and digest are made only when asked for. `inputs` gives
 * all that the text is made from, where that is less work than making the text.
 */
export function fileRoute(path: string, make: () => string, inputs = make): FileRoute {
	let known: string | undefined;

	return {
		kind: 'file',
		path,
		file: path,
		text: (own) => own ?? make(),
		digest: () => (known ??= digest(inputs())),
	};
}
