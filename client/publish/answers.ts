import { digest } from '../digest.ts';
import { differingKeys } from '../edited-map.ts';
import type { Catalog } from '../plan/catalog/catalog.ts';
import type { ItemSource } from '../plan/catalog/items.ts';
import { getOrSet, oncePer } from '../plan/lazy.ts';
import { hasSamePlace } from '../plan/structure/placed-entry.ts';
import type { Answers, Question } from '../plan/catalog/questions.ts';

/** A question as JSON, with the digest of its answer. */
export type Asked = [question: string, digest: string];

interface Known {
	question: Question;
	digest: string;
}

const digestOf = oncePer((part: object) => digest(JSON.stringify(part)));

/** Hashes an answer. The parts that many answers share are hashed only once. */
export function answerDigest({ of }: Question, answer: Answers[Question['of']]): string {
	if (of === 'items') {
		return digest((answer as Answers['items']).map(digestOf).join());
	}

	return typeof answer === 'object' ? digestOf(answer) : (answer ?? '');
}

/** Lists the items that an answer shows. */
export function itemsIn(question: Question, answer: Answers[Question['of']]): number[] {
	switch (question.of) {
		case 'item':
			return [question.id];
		case 'items':
			return (answer as Answers['items']).map(({ id }) => id);
		case 'collection':
			return (answer as Answers['collection']).map(([id]) => id);
		default:
			return [];
	}
}

/**
 * Tells whether the answers that pages were rendered with still hold. After an edit, only the
 * questions that the edited items could match are asked again.
 */
export class AnswerCheck {
	readonly #known = new Map<string, Known>();
	/** The questions whose answer shows an item, by the item's ID. */
	readonly #byItem = new Map<number, Set<string>>();
	/** The questions whose answer any edit can change. */
	readonly #general = new Set<string>();
	/** The digests of the answers that were forgotten since `hasOtherAnswers()`; nothing if all were. */
	#forgotten: Map<string, string> | undefined;
	#catalog: Catalog | undefined;

	areCurrent(asked: readonly Asked[], catalog: Catalog): boolean {
		this.#follow(catalog);

		return asked.filter(([key, given]) => this.#digestOf(key, catalog) !== given).length === 0;
	}

	/** Tells whether any question that `areCurrent()` has been given may have another answer than at the last call. */
	hasOtherAnswers(catalog: Catalog): boolean {
		this.#follow(catalog);

		const forgotten = this.#forgotten;

		this.#forgotten = new Map();

		return !forgotten || !this.areCurrent([...forgotten], catalog);
	}

	#digestOf(key: string, catalog: Catalog): string {
		return (this.#known.get(key) ?? this.#ask(key, catalog)).digest;
	}

	#ask(key: string, catalog: Catalog): Known {
		const { items } = catalog;
		const question = JSON.parse(key) as Question;
		const answer = catalog.ask(question);
		const shown = itemsIn(question, answer);
		const referred = shown
			.flatMap((id) => items.source.entry(id) ?? [])
			.flatMap((entry) => items.referredToBy(entry));
		const known = { question, digest: answerDigest(question, answer) };

		this.#known.set(key, known);
		[...shown, ...referred].forEach((id) => getOrSet(this.#byItem, id, () => new Set()).add(key));

		if (
			question.of === 'items' ? (question.orderBy ?? 'date') !== 'date' : question.of !== 'item'
		) {
			this.#general.add(key);
		}

		return known;
	}

	/** Forgets the answers that may be others in a new catalog. */
	#follow(catalog: Catalog): void {
		const before = this.#catalog;

		if (catalog === before) {
			return;
		}

		const [now, old] = [catalog.items.source, before?.items.source];
		const hasSameSetting =
			before && (old?.shared === now.shared || settingOf(before) === settingOf(catalog));
		const changed = old && hasSameSetting && this.#known.size > 0 ? changesOf(old, now) : undefined;

		this.#catalog = catalog;

		// Asking everything again is quicker than holding each question against very many items.
		if (!changed || changed.size > 100) {
			[this.#known, this.#byItem, this.#general].forEach((each) => each.clear());
			this.#forgotten = undefined;

			return;
		}

		const edited = [...changed].flatMap((id) => now.entry(id) ?? []);
		const moved = edited.filter((entry) => {
			const was = old?.entry(entry.id);

			return !was || !hasSamePlace(was, entry);
		});

		const couldChange = (key: string): boolean => {
			const { question } = this.#known.get(key) ?? {};
			const entries = this.#general.has(key) ? edited : moved;

			return question?.of === 'items'
				? entries.some((entry) => catalog.index.matches(question, entry))
				: question?.of !== 'item';
		};

		const keys = [
			...(moved.length > 0 ? this.#known : this.#general).keys().filter(couldChange),
			...[...changed].flatMap((id) => [...(this.#byItem.get(id) ?? [])]),
		];

		changed.forEach((id) => this.#byItem.delete(id));
		keys.forEach((key) => this.#forget(key));
	}

	#forget(key: string): void {
		const known = this.#known.get(key);

		if (known && !this.#forgotten?.has(key)) {
			this.#forgotten?.set(key, known.digest);
		}

		this.#known.delete(key);
	}
}

/** Sums up all that an item's card depends on, besides items. */
const settingOf = oncePer(({ items: { source } }: Catalog): string => {
	const { site, languages, taxonomies, undatedTypes, base } = source.shared;

	return digest(
		JSON.stringify([
			site.language,
			languages,
			taxonomies,
			undatedTypes,
			base,
			source.taxonomies,
			[...source.termLinks()],
		]),
	);
});

/** Lists the IDs of the items that differ between two catalogs, or that only one has. */
function changesOf(before: ItemSource, now: ItemSource): Set<number> {
	if (before.shared === now.shared && before.versions && now.versions) {
		return new Set(differingKeys(now.versions, before.versions));
	}

	const differing = (one: ItemSource, other: ItemSource): number[] =>
		one
			.entries()
			.filter((entry) => other.entry(entry.id) !== entry)
			.map(({ id }) => id);

	return new Set([...differing(now, before), ...differing(before, now)]);
}
