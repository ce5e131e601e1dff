import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plan } from './plan.ts';
import type { Plan } from './route.ts';
import {
	contentOf,
	entryOf,
	NO_SEO,
	OPTIONS,
	output,
	planOf,
	posts,
	taxonomy,
} from './tests/content.ts';

const RUNS = { seed: 1, numRuns: 60 };

// Few values of each kind, so that paths clash and dates tie.
const word = fc.constantFrom('', 'a', 'b');
const path = fc.constantFrom('/', '/a/', '/b/', '/c/', '/d/', '/朝/', '/blog/', '/blog/page/2/');
const id = fc.integer({ min: 1, max: 6 });
const termId = fc.integer({ min: 1, max: 10 });

const ITEM = {
	type: fc.constantFrom('post', 'post', 'post', 'page', 'book'),
	path,
	title: word,
	titleText: word,
	excerpt: word,
	description: word,
	html: word,
	date: fc.constantFrom('2023-05-17 09:00:00', '2024-01-01 00:00:00'),
	modified: fc.constantFrom('2024-02-01T00:00:00Z', '2024-03-01T00:00:00Z'),
	author: fc.option(word.map((name) => ({ id: 1, slug: 'a', name, path: '/author/a/' }))),
	parent: fc.option(id),
	sticky: fc.boolean(),
	protected: fc.constantFrom(false, false, true),
	image: fc.option(word.map((alt) => ({ src: '/i.webp', srcset: null, width: 1, height: 1, alt }))),
	terms: fc.record({ category: fc.uniqueArray(termId, { maxLength: 2 }) }),
	seo: fc.record({ title: word, noindex: fc.boolean() }).map((seo) => ({ ...NO_SEO, ...seo })),
	archives: fc.subarray([
		{ path: '/2023/', date: '2023' },
		{ path: '/author/a/', author: 'a' },
	]),
};

const SITE = {
	name: word,
	tagline: word,
	language: fc.constantFrom('en-US', 'de-DE'),
	direction: fc.constantFrom('ltr', 'rtl'),
	postsPage: fc.option(id),
	postsPerPage: fc.integer({ min: 1, max: 3 }),
	types: fc
		.record({ label: word, hierarchical: fc.boolean(), archive: fc.option(path) })
		.map((type) => [{ name: 'book', queryVar: null, ...type }]),
	taxonomies: fc
		.uniqueArray(
			fc.record({ id: termId, name: word, description: word, parent: fc.option(termId) }),
			{
				selector: (term) => term.id,
				size: 'max',
				maxLength: 10,
			},
		)
		.map((terms) => [taxonomy('category', terms)]),
	menus: fc
		.array(fc.record({ label: word, url: path, newTab: fc.boolean(), children: fc.constant([]) }))
		.map((items) => [{ name: 'Main', locations: [], items }]),
	redirects: fc.array(fc.record({ from: path, to: path }), { maxLength: 2 }),
};

const drafts = fc.uniqueArray(fc.record({ id, ...ITEM }), {
	selector: (draft) => draft.id,
	minLength: 1,
	maxLength: 6,
});

function moved(before: Plan, after: Plan): string[] {
	return [...after.routes.values()]
		.filter((route) => route.digest() !== before.routes.get(route.path)?.digest())
		.map((route) => route.path)
		.sort();
}

test("a route's digest moves whenever its output does", () => {
	const edits = fc.record({ item: fc.record(ITEM), site: fc.record(SITE) });

	fc.assert(
		fc.property(drafts, fc.record(SITE), edits, ([first, ...rest]: any, site: any, edit) => {
			const before = planOf([first, ...rest], site);
			const outputs = new Map(
				before.routes.keys().map((path) => [path, JSON.stringify(output(before, path))]),
			);

			// One field at a time, so that no change can hide behind another.
			const afters = [
				planOf(rest, site),
				...Object.entries(edit.item).map(([key, value]) =>
					planOf([{ ...first, [key]: value }, ...rest], site),
				),
				...Object.entries(edit.site).map(([key, value]) =>
					planOf([first, ...rest], { ...site, [key]: value }),
				),
			];

			for (const after of afters) {
				const changed = moved(before, after);

				for (const path of after.routes.keys().filter((one) => !changed.includes(one))) {
					expect(JSON.stringify(output(after, path))).toBe(outputs.get(path));
				}
			}
		}),
		RUNS,
	);
});

test('a revised plan equals a new one, and lists every route that has moved', () => {
	const whole = ({ routes }: Plan) =>
		[...routes].map(([path, route]) => [path, route.digest(), output({ routes } as Plan, path)]);
	let revised = 0;

	fc.assert(
		fc.property(
			drafts,
			fc.record(SITE),
			fc.record(ITEM),
			([first, ...rest]: any, site: any, edit) => {
				const content = contentOf([first, ...rest], site);

				for (const [key, value] of Object.entries(edit)) {
					const { entries, body } = contentOf([{ ...first, [key]: value }, ...rest]);
					const edited = new Map(content.entries).set(first.id, entries.get(first.id)!);
					const next = { ...content, entries: edited, body };
					const before = plan(content, OPTIONS);
					const expected = moved(plan(content, OPTIONS), plan(next, OPTIONS));

					before.routes.forEach((route) => route.digest());

					const after = before.revise(next);

					if (after) {
						revised++;
						expect(after.revision?.routes.map(({ path }) => path)).toEqual(
							expect.arrayContaining(expected),
						);
						expect(whole(after)).toEqual(whole(plan(next, OPTIONS)));
					}
				}
			},
		),
		{ ...RUNS, numRuns: 15 },
	);

	expect(revised).toBeGreaterThan(50);
});

test('an edit to a post among 2,000 leaves all but a few routes unexamined', () => {
	const content = contentOf(posts(2000));
	const before = plan(content, OPTIONS);
	const entries = new Map(content.entries).set(900, entryOf({ id: 900, titleText: 'New' }));

	before.routes.forEach((route) => route.digest());

	expect(before.revise({ ...content, entries })?.revision?.routes.length).toBeLessThan(10);
});

test('the order in which entries arrived makes no difference', () => {
	const whole = (result: Plan) => ({
		warnings: result.warnings,
		routes: [...result.routes].map(([path, route]) => [path, route.digest(), output(result, path)]),
	});

	fc.assert(
		fc.property(drafts, fc.record(SITE), (items: any, site: any) => {
			expect(whole(planOf(items.toReversed(), site))).toEqual(whole(planOf(items, site)));
		}),
		RUNS,
	);
});

test('every link that the plan makes leads to a route', () => {
	fc.assert(
		fc.property(drafts, fc.record(SITE), (items: any, site: any) => {
			const result = planOf(items, { ...site, menus: [] });

			for (const route of result.routes.values().filter(({ kind }) => kind === 'page')) {
				const json = JSON.stringify(output(result, route.path));

				for (const [, href] of json.matchAll(/"(?:href|blogHref|previous|next)":"(\/[^"]*)"/g)) {
					expect([...result.routes.keys()]).toContain(decodeURI(href));
				}
			}
		}),
		RUNS,
	);
});

const blog = posts(50).map(({ id }) => ({ id, terms: { category: [1 + (id % 2)] } }));
const site = { taxonomies: [taxonomy('category', [{ id: 1 }, { id: 2 }])] };
const movedBy = (change) =>
	moved(planOf(blog, site), planOf(blog.with(14, { ...blog[14], ...change }), site));

test("an edit of a post's body moves only its page, its feeds and the sitemap", () => {
	expect(movedBy({ html: 'New', modified: '2025-01-01T00:00:00Z' })).toEqual([
		'/category/term-2/rss.xml',
		'/item-15/',
		'/sitemap.xml',
	]);
});

test('a new title also moves the neighbours, and the lists that show the post', () => {
	expect(movedBy({ titleText: 'New' })).toEqual([
		'/2024/01/page/4/',
		'/2024/page/4/',
		'/author/editor/page/4/',
		'/blog/page/4/',
		'/category/term-2/page/2/',
		'/category/term-2/rss.xml',
		'/item-14/',
		'/item-15/',
		'/item-16/',
	]);
});

test('a new post moves no other post but the one before it', () => {
	const after = planOf([...blog, { id: 51, terms: { category: [1] } }], site);

	expect(moved(planOf(blog, site), after).filter((one) => one.startsWith('/item-'))).toEqual([
		'/item-50/',
		'/item-51/',
	]);
});

test('no digest reads a body', () => {
	const body = () => expect.unreachable('A body was read');
	const { routes } = plan({ ...contentOf(blog, site), body }, OPTIONS);

	expect(new Set(routes.values().map((route) => route.digest())).size).toBe(routes.size);
});
