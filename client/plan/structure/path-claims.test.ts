import { expect, test } from 'vitest';
import { listed, planOf, taxonomy } from '../tests/content.ts';

test.each([
	['a name of 256 bytes', `/${'a'.repeat(256)}/`, 'too long'],
	['a name of 86 characters of three bytes', `/${'東'.repeat(86)}/`, 'too long'],
	['a name that is too long with .html', `/${'a'.repeat(251)}`, 'too long'],
	['a long chain of names', `${`/${'a'.repeat(200)}`.repeat(21)}/`, 'too long'],
	['a folder where a page’s file is', '/first.html/below/', 'same address'],
	['a file where a page’s folder is', '/second', 'same address'],
	['a folder where a file of public/ is', '/prices/2026/', 'same address'],
])('an item with %s fails alone', (_name, path, reason) => {
	const plan = planOf(
		[
			{ id: 1, path: '/first' },
			{ id: 2, path: '/second.html/below/' },
			{ id: 3, path },
			{ id: 4, path: `/${'b'.repeat(255)}/` },
		],
		{},
		{ publicFiles: ['/prices'] },
	);

	expect([...plan.failures]).toEqual([[3, expect.stringContaining(reason)]]);
	expect(plan.warnings).toEqual([expect.stringContaining('"Item 3" (ID 3) is left out')]);
	expect(plan.routes.has(path)).toBe(false);
	expect(listed(plan, '/blog/')).toHaveLength(3);
});

test('a term whose path is too long has no archive and no feed, and its posts stay', () => {
	const plan = planOf([{ id: 1, terms: { category: [7] } }], {
		taxonomies: [taxonomy('category', [{ id: 7, path: `/category/${'a'.repeat(256)}/` }])],
	});

	expect([...plan.routes.keys()].filter((path) => path.startsWith('/category/'))).toEqual([]);
	expect(plan.warnings).toEqual([expect.stringMatching(/"Term 7" is left out.*too long/)]);
	expect(plan.routes.has('/item-1/')).toBe(true);
});

test('a feed gives way to a page that needs its name for a folder', () => {
	const plan = planOf([{ id: 1, path: '/category/term-7/rss.xml/', terms: { category: [7] } }], {
		taxonomies: [taxonomy('category', [{ id: 7 }])],
	});

	expect([...plan.routes.keys()].filter((path) => path.includes('term-7/rss'))).toEqual([
		'/category/term-7/rss.xml/',
	]);
	expect(plan.warnings).toEqual([expect.stringContaining('rss.xml is left out')]);
});
