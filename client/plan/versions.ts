import { isDeepStrictEqual } from 'node:util';
import { differingKeys } from '../edited-map.ts';
import type { Content, Entry } from '../prepare/content.ts';
import { hasSamePlace, type PlacedEntry } from './structure/placed-entry.ts';

/** Something that keeps a result, until an item that the result was made from is edited. */
interface Dependent {
	forget(): void;
}

/** Gives a plan's routes the newest version of each item, and notes which items a route has read. */
export class Versions {
	content: Content;
	readonly #dependents = new Map<number, Dependent[]>();
	#tracing: Dependent | undefined;

	constructor(content: Content) {
		this.content = content;
	}

	readonly find = (id: number): Entry | undefined => {
		const known = this.#tracing && (this.#dependents.get(id) ?? []);

		// `concat` makes an array with no spare room, which counts on a large site.
		if (this.#tracing && known && !known.includes(this.#tracing)) {
			this.#dependents.set(id, known.concat(this.#tracing));
		}

		return this.content.entries.get(id);
	};

	readonly of = ({ id }: PlacedEntry): Entry => this.find(id) as Entry;

	/** Does some work for a dependent, and notes the items that it reads. */
	trace<Result>(dependent: Dependent, work: () => Result): Result {
		this.#tracing = dependent;

		try {
			return work();
		} finally {
			this.#tracing = undefined;
		}
	}

	/** Takes newer content, and gives the dependents of its edited items, which have forgotten their results. */
	moveTo(next: Content, edited: ReadonlySet<number>): Dependent[] {
		const dependents = [...new Set([...edited].flatMap((id) => this.#dependents.get(id) ?? []))];

		this.content = next;
		dependents.forEach((dependent) => dependent.forget());

		return dependents;
	}

	/** Lists the items that differ in some newer content, unless more has changed than their words and pictures. */
	editedIn(next: Content): Set<number> | undefined {
		const { site, listingSeo, assets, sources, entries } = this.content;
		const isSame =
			site === next.site &&
			listingSeo === next.listingSeo &&
			assets === next.assets &&
			entries.size === next.entries.size &&
			isDeepStrictEqual(sources, next.sources);

		const edited = isSame ? differingKeys(next.entries, entries) : undefined;

		const staysInPlace = (id: number): boolean => {
			const [old, entry] = [entries.get(id), next.entries.get(id)];

			return old !== undefined && entry !== undefined && hasSamePlace(old, entry);
		};

		return edited?.every(staysInPlace) ? new Set(edited) : undefined;
	}
}
