import type { Entry } from '../../prepare/content.ts';
import type { ItemSource } from './items.ts';
import { getOrSet, lazy } from '../lazy.ts';
import { alphabetical } from '../locale.ts';
import { sharedIn } from '../pages/shared-page-data.ts';
import type { Selection } from './questions.ts';

/** Some items in one order, with the positions of each term's items among them. */
interface List {
	entries: Entry[];
	byTerm: () => Map<number, number[]>;
}

/** Finds the items of a selection, in a time that depends on its limit and not on the site's size. */
export class ItemIndex {
	readonly #source: ItemSource;
	readonly #lists = new Map<string, List>();
	readonly #first: ItemIndex | undefined;

	/** `first` is the index of an earlier version with the same structure, whose lists by date still hold. */
	constructor(source: ItemSource, first?: ItemIndex) {
		this.#source = source;
		this.#first = first;
	}

	select(selection: Selection): Entry[] {
		if (this.#first && (selection.orderBy ?? 'date') === 'date') {
			return this.#first.select(selection).flatMap(({ id }) => this.#source.entry(id) ?? []);
		}
		const { terms = [], limit = Infinity } = selection;
		const { entries, byTerm } = this.#list(selection);
		const matches = (entry: Entry): boolean => this.matches(selection, entry);

		function firstMatches(positions: Iterable<number>): number[] {
			const found: number[] = [];

			for (const position of positions) {
				if (found.length >= limit) {
					break;
				}

				if (matches(entries[position] as Entry)) {
					found.push(position);
				}
			}

			return found;
		}

		const positions = terms[0]
			? terms[0].flatMap((term) => firstMatches(byTerm().get(this.#idOf(term)) ?? []))
			: firstMatches(entries.keys());

		return [...new Set(positions)]
			.sort((a, b) => a - b)
			.slice(0, limit)
			.map((position) => entries[position] as Entry);
	}

	/** Tells whether an item is in a selection, whatever the limit. */
	matches(selection: Selection, entry: Entry): boolean {
		const { terms = [], exclude } = selection;

		if (!isOfKind(selection, entry) || entry.unlisted || exclude?.includes(entry.id)) {
			return false;
		}

		const own = this.#termsOf(entry);

		return terms.every((group) => group.some((term) => own.includes(this.#idOf(term))));
	}

	#list(selection: Selection): List {
		const { types, language, orderBy = 'date' } = selection;

		return getOrSet(this.#lists, [orderBy, language, ...types].join(), () => {
			const { entries: all, shared } = this.#source;
			const entries = all().filter((entry) => isOfKind(selection, entry));

			if (orderBy !== 'date') {
				entries.sort(comparison(orderBy, sharedIn(shared, language).site.language));
			}

			return { entries, byTerm: lazy(() => this.#positionsByTerm(entries)) };
		});
	}

	#positionsByTerm(entries: Entry[]): Map<number, number[]> {
		const positions = new Map<number, number[]>();

		entries.forEach((entry, position) => {
			for (const id of this.#termsOf(entry)) {
				const list = getOrSet(positions, id, () => []);

				// Two of an item's terms may share an ancestor.
				if (list.at(-1) !== position) {
					list.push(position);
				}
			}
		});

		return positions;
	}

	/** Lists an item's terms and their ancestors, since a term's archive includes its descendants' items. */
	#termsOf({ terms }: Entry): number[] {
		const lines = this.#lines();
		const ids: number[] = [];

		// This runs for every item after each edit, and loops are several times as quick as `flatMap`.
		for (const taxonomy in terms) {
			for (const id of terms[taxonomy] ?? []) {
				lines.get(id)?.forEach((each) => ids.push(each));
			}
		}

		return ids;
	}

	#idOf(term: number | string): number {
		return typeof term === 'number' ? term : (this.#slugs().get(term) ?? 0);
	}

	/** Each term's ID followed by those of its ancestors, by ID. */
	readonly #lines = lazy(() => {
		const parents = new Map(
			this.#source.taxonomies.flatMap(({ terms }) => terms.map(({ id, parent }) => [id, parent])),
		);

		return new Map(
			Array.from(parents.keys(), (id) => {
				const line = new Set([id]);

				// A set's loop also meets what is added on the way, and so ends at a loop of parents.
				line.forEach((each) => line.add(parents.get(each) ?? each));

				return [id, [...line]];
			}),
		);
	});

	readonly #slugs = lazy(
		() =>
			new Map<string, number>(
				this.#source.taxonomies.flatMap(({ name, terms }) =>
					terms.map(({ id, slug }) => [`${name}:${slug}`, id] as const),
				),
			),
	);
}

function isOfKind({ types, language }: Selection, entry: Entry): boolean {
	return (
		types.includes(entry.type) && (!language || !entry.language || entry.language === language)
	);
}

/** Items that compare as equal stay newest first. */
function comparison(orderBy: string, language: string): (a: Entry, b: Entry) => number {
	if (orderBy === 'title') {
		const compare = alphabetical(language);

		return (a, b) => compare(a.titleText, b.titleText);
	}

	if (orderBy === 'views') {
		return (a, b) => (b.source?.views ?? 0) - (a.source?.views ?? 0);
	}

	return orderBy === 'order'
		? (a, b) => (a.order ?? 0) - (b.order ?? 0)
		: (a, b) => Date.parse(b.modified) - Date.parse(a.modified);
}
