import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { plan } from '../plan/plan.ts';
import type { Question } from '../plan/catalog/questions.ts';
import { contentOf, type Draft, entryOf, OPTIONS, taxonomy } from '../plan/tests/content.ts';
import { mark } from '../prepare/field-marks.ts';
import { AnswerCheck, answerDigest, type Asked } from './answers.ts';

const taxonomies = [taxonomy('category', [{ id: 10 }, { id: 11, parent: 10 }, { id: 12 }])];

/** A site whose unchanged entries stay the same objects, as they do in the prepare stage. */
function aSite(drafts: Draft[]) {
	const content = contentOf(drafts, { taxonomies });
	const entries = new Map(content.entries);

	return {
		catalog: () =>
			plan({ ...content, entries: new Map(entries) }, OPTIONS, () => undefined).catalog(),
		save: (draft: Draft) => entries.set(draft.id, entryOf(draft)),
		remove: (id: number) => entries.delete(id),
	};
}

const id = fc.integer({ min: 1, max: 8 });
const term = fc.constantFrom(10, 11, 12);
const draft = fc.record({
	id,
	type: fc.constantFrom('post', 'book'),
	titleText: fc.constantFrom('A', 'B', 'C'),
	terms: fc.record({ category: fc.uniqueArray(term) }),
	unlisted: fc.boolean(),
	fields: id.map((other) => ({ sequel: mark('card', other) })),
});
const question: fc.Arbitrary<Question> = fc.oneof(
	id.map((each) => ({ of: 'item' as const, id: each })),
	fc.record({
		of: fc.constant('items' as const),
		types: fc.subarray(['post', 'book']),
		terms: fc.array(fc.uniqueArray(term), { maxLength: 2 }),
		exclude: fc.array(id, { maxLength: 1 }),
		orderBy: fc.constantFrom('date' as const, 'title' as const),
		limit: fc.nat(3),
	}),
);

test('after any edits, an answer counts as current exactly if asking again gives the same', () => {
	const edits = fc.array(fc.oneof(draft, id), { minLength: 5 });

	fc.assert(
		fc.property(
			fc.array(draft, { minLength: 4 }),
			fc.array(question, { minLength: 8 }),
			edits,
			(first, questions, series) => {
				const site = aSite(first);
				const check = new AnswerCheck();
				let before: Asked[] = [];

				for (const edit of series) {
					void (typeof edit === 'number' ? site.remove(edit) : site.save(edit));

					const catalog = site.catalog();
					const now = questions.map((each): Asked => [
						JSON.stringify(each),
						answerDigest(each, catalog.ask(each)),
					]);

					before.forEach((asked, at) =>
						expect(check.areCurrent([asked], catalog)).toBe(asked[1] === now[at]?.[1]),
					);
					before = now;
				}
			},
		),
		{ seed: 1, numRuns: 60 },
	);
});

test('an edit asks again only the questions that its item could match', () => {
	const site = aSite([10, 12].map((each) => ({ id: each, terms: { category: [each] } })));
	const asked = [10, 12].map((each): Asked[] => [
		[JSON.stringify({ of: 'items', types: ['post'], terms: [[each]] }), ''],
	]);
	const check = new AnswerCheck();
	const first = site.catalog();

	asked.forEach((each) => check.areCurrent(each, first));
	site.save({ id: 1, terms: { category: [11] }, fields: {} });

	const second = site.catalog();
	const ask = vi.spyOn(second, 'ask');

	asked.forEach((each) => check.areCurrent(each, second));
	expect(ask.mock.calls).toEqual([[expect.objectContaining({ terms: [[10]] })]]);
});
