import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plan } from '../plan/plan.ts';
import { OPTIONS, output } from '../plan/tests/content.ts';
import { anItem, aPreparer, aSnapshot, CMS } from './tests/fixtures.ts';

/** Plans a post whose comments have these parents. The first has the ID 1. */
async function planWith(parents: (number | null)[], rules = {}, html = '<p>Text</p>') {
	const date = '2024-01-01T10:00:00+00:00';
	const comments = {
		status: 'open',
		url: `${CMS}/wp-comments-post.php`,
		requiresName: true,
		depth: 5,
		order: 'asc',
		perPage: null,
		firstPage: 'oldest',
		items: parents.map((parent, at) => ({ id: at + 1, parent, author: '', date, html })),
		...rules,
	};
	const { preparer } = aPreparer();

	return plan(await preparer.prepare(aSnapshot([anItem(1, { comments })])), OPTIONS);
}

const shape = (threads) =>
	threads.flatMap(({ id, replies }) => (replies[0] ? [id, shape(replies)] : id));
const shown = (result, path = '/post-1/') => shape(output(result, path).comments.threads);

test.each([
	['replies go below their parent', {}, [1, [3, [4], 5], 2]],
	[
		'the newest thread can come first, and replies still go by age',
		{ order: 'desc' },
		[2, 1, [3, [4], 5]],
	],
	['replies below the deepest level are shown at that level', { depth: 2 }, [1, [3, 4, 5], 2]],
	['without threads, all go by age', { depth: 1 }, [1, 2, 3, 4, 5]],
])('%s', async (_, rules, expected) => {
	expect(shown(await planWith([null, null, 1, 3, 1], rules))).toEqual(expected);
});

test('pages are numbered as in WordPress, and the one that it shows first has the address of the item', async () => {
	const result = await planWith([null, null, null, 1], { perPage: 2, firstPage: 'newest' });

	expect(shown(result)).toEqual([3]);
	expect(shown(result, '/post-1/comment-page-1/')).toEqual([1, [4], 2]);
	expect(output(result, '/post-1/').comments.count).toBe(4);
	expect(output(result, '/sitemap.xml')).not.toContain('comment-page');
});

test('5,000 comments get pages, even as one thread', async () => {
	const result = await planWith(Array.from({ length: 5000 }, (_, at) => at || null));

	expect(shown(result).flat(5)).toHaveLength(200);
	expect(shown(result, '/post-1/comment-page-25/').flat(5).at(-1)).toBe(5000);
});

test('every comment is shown once, whatever parents an import has left', async () => {
	const parents = fc.array(fc.option(fc.integer({ min: 1, max: 10 })), { maxLength: 8 });

	await fc.assert(
		fc.asyncProperty(parents, async (list) => {
			const ids = shown(await planWith(list)).flat(5);

			expect(ids.toSorted()).toEqual(list.map((_, at) => at + 1));
		}),
		{ seed: 1, numRuns: 20 },
	);
});

test("a comment's link to WordPress leads to the public site", async () => {
	const result = await planWith([null], {}, `<a href="${CMS}/?p=1">Here</a>`);

	expect(output(result, '/post-1/').comments.threads[0]).toMatchObject({
		author: 'Anonymous',
		html: '<a href="/post-1/">Here</a>',
	});
});
