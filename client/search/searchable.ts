// Tells which pages belong in the search index, and whether a page's searchable text has changed.

import { digest } from '../digest.ts';

/** The digest of what Pagefind would read of a page, and whether the page marks that with `data-pagefind-body`. */
export type Searchable = [digest: string, isMarked: boolean];

/** Maps the file of each page that belongs in the index to the digest of its text. */
export type Pages = ReadonlyMap<string, string>;

/** Matches what Pagefind takes from anywhere in a page: its language, its title, and values that are marked. */
const DETAILS = /<html\b[^>]*|<h1\b[^]*?<\/h1>|data-pagefind-(?:meta|filter|sort)[^<]*/g;
const MARKUP = /<(?!img|html)[^<>]*>/g;

/** How far before one of Pagefind's attributes its tag is looked for. */
const LONGEST_TAG = 2000;

/** Sums up a page. Markup is left out, so that a change of design indexes nothing again. */
export function searchableOf(page: Uint8Array): Searchable {
	const html = Buffer.from(page.buffer, page.byteOffset, page.length).toString('latin1');
	const { inside } = split(html, 'body');
	const { outside } = split(inside || html, 'ignore');
	const text = [...(html.match(DETAILS) ?? []), outside].join().replace(MARKUP, '');

	return [digest(text), inside !== ''];
}

/** Parts some HTML into the elements that have one of Pagefind's attributes, and the rest. */
function split(html: string, mark: string): { inside: string; outside: string } {
	const opening = new RegExp(`<([a-z][\\w-]*)(?:[^<>"]|"[^"]*")*?\\sdata-pagefind-${mark}\\b`, 'g');
	const parts = { inside: '', outside: '' };
	let from = 0;

	function next(): RegExpExecArray | null {
		const at = html.indexOf(`data-pagefind-${mark}`, from);

		opening.lastIndex = Math.max(from, at - LONGEST_TAG);

		return at < 0 ? null : opening.exec(html);
	}

	for (let found; (found = next());) {
		const end = endOf(html, found[1] ?? '', opening.lastIndex);

		parts.outside += html.slice(from, found.index);
		parts.inside += html.slice(found.index, end);
		from = end;
	}

	return { ...parts, outside: parts.outside + html.slice(from) };
}

/** Finds where the element that is open at `from` ends. One that is never closed ends there. */
function endOf(html: string, name: string, from: number): number {
	const tags = new RegExp(`<(/?)${name}[\\s>]`, 'g');

	tags.lastIndex = from;

	for (let depth = 1, tag; (tag = tags.exec(html));) {
		depth += tag[1] ? -1 : 1;

		if (depth === 0) {
			return tags.lastIndex;
		}
	}

	return from;
}

/** Keeps the list of the pages that belong in the index. As in Pagefind, a site that marks no page has all indexed. */
export class SearchablePages {
	readonly #marked = new Map<string, string>();
	readonly #others = new Map<string, string>();
	#changes: Set<string> | undefined;

	get all(): Pages {
		return this.#marked.size > 0 ? this.#marked : this.#others;
	}

	/** Notes a page, or that it is gone. */
	set(file: string, searchable: Searchable | undefined): void {
		const before = this.all;

		this.#marked.delete(file);
		this.#others.delete(file);

		if (searchable) {
			(searchable[1] ? this.#marked : this.#others).set(file, searchable[0]);
		}

		this.#changes = before === this.all ? this.#changes?.add(file) : undefined;
	}

	/** Gives the files that may have changed since the last call, or nothing if any may have. */
	takeChanges(): ReadonlySet<string> | undefined {
		const changes = this.#changes;

		this.#changes = new Set();

		return changes;
	}
}
