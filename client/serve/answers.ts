import { digest } from '../digest.ts';
import type { Catalog } from '../plan/catalog.ts';
import { oncePer } from '../plan/lazy.ts';
import { hasSamePlace } from '../plan/placed-entry.ts';
import type { Answers, Question } from '../plan/questions.ts';
import type { Entry } from '../prepare/content.ts';

/** A question as JSON, with the digest of its answer. */
export type Asked = [question: string, digest: string];

interface Known {
	question: Question;
	digest: string;
	/** The items that the answer shows. */
	ids: number[];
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
	#catalog: Catalog | undefined;

	areCurrent(asked: readonly Asked[], catalog: Catalog): boolean {
		if (catalog !== this.#catalog) {
			this.#forgetChanged(catalog);
			this.#catalog = catalog;
		}

		return asked.every(
			([key, given]) => (this.#known.get(key) ?? this.#ask(key, catalog)).digest === given,
		);
	}

	#ask(key: string, catalog: Catalog): Known {
		const { items } = catalog;
		const question = JSON.parse(key) as Question;
		const answer = catalog.ask(question);
		const shown = itemsIn(question, answer);
		const referred = shown
			.flatMap((id) => items.source.entry(id) ?? [])
			.flatMap((entry) => items.referredToBy(entry));
		const known = { question, digest: answerDigest(question, answer), ids: shown.concat(referred) };

		this.#known.set(key, known);

		return known;
	}

	#forgetChanged(catalog: Catalog): void {
		const before = this.#catalog;
		const changed =
			before &&
			this.#known.size > 0 &&
			settingOf(before) === settingOf(catalog) &&
			changesOf(before, catalog);

		// Asking everything again is quicker than holding each question against very many items.
		if (!changed || changed.size > 100) {
			return this.#known.clear();
		}

		const edited = [...changed.values()].filter((entry) => !!entry);
		const moved = edited.filter((entry) => {
			const old = before.items.source.entry(entry.id);

			return !old || !hasSamePlace(old, entry);
		});

		for (const [key, { question, ids }] of this.#known) {
			const isAboutItems = question.of === 'item' || question.of === 'items';
			const couldJoin = (): boolean =>
				question.of === 'items' && ((question.orderBy ?? 'date') === 'date' ? moved : edited).some((entry) => catalog.index.matches(question, entry));

			if (!isAboutItems || ids.some((id) => changed.has(id)) || couldJoin()) {
				this.#known.delete(key);
			}
		}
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

/** Gives the items that differ between two catalogs, by ID, with `undefined` for those that are gone. */
function changesOf(
	{ items: { source: before } }: Catalog,
	{ items: { source: now } }: Catalog,
): Map<number, Entry | undefined> {
	const changed = new Map<number, Entry | undefined>();

	now.entries.forEach((entry, at) => {
		if (entry !== before.entries[at] && entry !== before.entry(entry.id)) {
			changed.set(entry.id, entry);
		}
	});

	before.entries.forEach(({ id }, at) => {
		if (id !== now.entries[at]?.id && !now.entry(id)) {
			changed.set(id, undefined);
		}
	});

	return changed;
}
