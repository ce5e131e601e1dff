import { isDeepStrictEqual } from 'node:util';
import type { Content, Entry } from '../prepare/content.ts';
import { hasSamePlace, type PlacedEntry } from './placed-entry.ts';

/** Gives a plan's routes the newest version of each item, and notes which items a route has read. */
export class Versions {
	content: Content;
	#read: Set<number> | undefined;

	constructor(content: Content) {
		this.content = content;
	}

	readonly find = (id: number): Entry | undefined => {
		this.#read?.add(id);

		return this.content.entries.get(id);
	};

	readonly of = ({ id }: PlacedEntry): Entry => this.find(id) as Entry;

	/** Does some work, and gives its result with the IDs of the items that it read. */
	trace<Result>(work: () => Result): [result: Result, ids: number[]] {
		const read = (this.#read = new Set());

		try {
			return [work(), [...read]];
		} finally {
			this.#read = undefined;
		}
	}

	/** Lists the items that differ in some newer content, unless more has changed than their words and pictures. */
	editedIn(next: Content): Set<number> | undefined {
		const { site, listingSeo, assets, sources, entries } = this.content;
		const edited = new Set<number>();
		let isSame =
			site === next.site &&
			listingSeo === next.listingSeo &&
			assets === next.assets &&
			entries.size === next.entries.size &&
			isDeepStrictEqual(sources, next.sources);

		for (const entry of isSame ? next.entries.values() : []) {
			const old = entries.get(entry.id);

			if (old !== entry) {
				isSame &&= old !== undefined && hasSamePlace(old, entry);
				edited.add(entry.id);
			}
		}

		return isSame ? edited : undefined;
	}
}
