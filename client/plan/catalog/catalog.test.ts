import { expect, test } from 'vitest';
import { plan } from '../plan.ts';
import { type ItemsQuery, selectionOf } from './query.ts';
import {
	contentOf,
	NO_SEO,
	OPTIONS,
	output,
	planOf,
	taxonomy,
	xmlTexts,
} from '../tests/content.ts';

const site = {
	types: ['post', 'book'].map((name) => ({
		name,
		label: name,
		hierarchical: false,
		queryVar: null,
		archive: null,
	})),
	taxonomies: [
		taxonomy('category', [{ id: 10 }, { id: 11, parent: 10 }, { id: 12 }]),
		taxonomy('post_tag', [{ id: 20 }]),
	],
};
const drafts = [
	{
		id: 1,
		titleText: 'Zebra',
		terms: { category: [10], post_tag: [20] },
		modified: '2030-01-01T00:00:00+00:00',
	},
	{ id: 2, titleText: 'Éclair', terms: { category: [11] } },
	{ id: 3, titleText: 'Mole', terms: { category: [12], post_tag: [20] }, protected: true },
	{ id: 4, type: 'book', order: 1 },
	{ id: 5, type: 'book', order: 2 },
	{ id: 6, unlisted: true },
	{ id: 7, path: '/item-1/' },
];
const planned = planOf(drafts, site);
const { ask } = planned.catalog();

test.for<[ItemsQuery, number[]]>([
	[{}, [3, 2, 1]],
	[{ limit: 0 }, []],
	[{ type: ['post', 'book'], exclude: [5, 3], limit: 2 }, [4, 2]],
	[{ orderBy: 'title' }, [2, 3, 1]],
	[{ orderBy: 'modified', limit: 1 }, [1]],
	[{ type: 'book', orderBy: 'order' }, [4, 5]],
	[{ terms: { category: 'term-10' } }, [2, 1]],
	[{ terms: { category: [10, 'term-12'], post_tag: 20 } }, [3, 1]],
	[{ terms: { category: 'none' } }, []],
	[{ terms: [] }, []],
	[{ terms: output(planned, '/item-1/').terms, exclude: 1 }, [3, 2]],
])('%j lists %j', ([query, ids]) => {
	expect(ask({ of: 'items', ...selectionOf(query) }).map(({ id }) => id)).toEqual(ids);
});

test('a faulty query is refused by name, and an unknown type is warned of', () => {
	const warnings: string[] = [];
	const catalog = plan(contentOf(drafts, site), OPTIONS, (message) =>
		warnings.push(message),
	).catalog();

	expect(() => selectionOf({ limit: -1, sort: 'title' } as ItemsQuery)).toThrow(/sort[^]*limit/);
	expect(catalog.ask({ of: 'items', types: ['books'] })).toEqual([]);
	expect(warnings).toEqual([expect.stringMatching(/"books".*post, book/)]);
});

test('an item with a password shows nothing of itself, and one without a page is not there', () => {
	expect(ask({ of: 'item', id: 3 })).toMatchObject({ body: null, excerpt: '', fields: {} });
	expect(ask({ of: 'item', id: 6 })?.body?.html).toBe('<p>Body 6</p>');
	expect(ask({ of: 'item', id: 7 })).toBeUndefined();
});

test('an own page has a head of its own, over that of the item which it stands in for', () => {
	const own = planOf(
		[{ id: 1 }, { id: 2, seo: { ...NO_SEO, title: 'Tuned' } }],
		{},
		{ base: '/docs', ownPages: ['/team/', '/item-1/'] },
	);
	const catalog = own.catalog();
	const pageAt = (pathname: string, more = {}) =>
		catalog.ask({ of: 'ownPage', pathname, title: 'Ours', ...more });

	expect(pageAt('/docs/team')).toMatchObject({
		href: '/docs/team/',
		body: null,
		head: {
			title: 'Ours – Site',
			canonical: 'https://example.com/docs/team/',
			jsonLd: { '@type': 'WebPage' },
		},
	});
	expect(pageAt('/docs/item-1/')).toMatchObject({
		head: { description: 'About 1' },
		body: { html: '<p>Body 1</p>' },
	});
	expect(pageAt('/docs/item-2/').head.title).toBe('Tuned');
	expect(pageAt('/docs/404.html').head).toMatchObject({ noindex: true, canonical: null });
	expect(
		catalog.pathForSitemap({ of: 'ownPage', pathname: '/docs/team/', noindex: true }),
	).toBeUndefined();
	expect(
		xmlTexts(output(own, '/sitemap.xml'), 'loc').filter((url) => /team|item-1/.test(url)),
	).toHaveLength(2);
});
