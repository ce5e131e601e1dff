import { describe, expect, test } from 'vitest';
import type { Body, Elsewhere, ListingSeo } from '../prepare/content.ts';
import { plan } from './plan.ts';
import {
	bodyOf,
	contentOf,
	listed,
	NO_SEO,
	OPTIONS,
	output,
	planOf,
	posts,
	taxonomy,
	xmlTexts,
} from './tests/content.ts';

const CMS = 'https://cms.example.com';
const TAG = '/post_tag/term-1/';

function leads(path: string, href: string, url = href, status: 301 | 302 = 301): Elsewhere {
	return { id: 99, path, href, url, status };
}

describe('an item that leads elsewhere', () => {
	test("is a redirect with its status, in each host's file, even at the home page", () => {
		const result = planOf(posts(1), {
			elsewhere: [
				leads('/', `${CMS}/`, `${CMS}/`, 302),
				leads('/a/', 'https://other.example/a b\n/x?$1'),
			],
			redirects: [{ from: '/former/', to: '/a/' }],
		});

		expect(result.routes.has('/')).toBe(false);
		expect(output(result, '/_redirects').split('\n')).toEqual(
			expect.arrayContaining([
				`/ ${CMS}/ 302`,
				'/a/ https://other.example/a%20b/x?$1 301',
				'/a https://other.example/a%20b/x?$1 301',
			]),
		);
		expect(output(result, '/_redirects')).toContain('/former/ /a/ 301');
		expect(output(result, '/.htaccess')).toContain(`RewriteRule ^/?$ ${CMS}/ [R=302,NE,L]`);
		expect(output(result, '/.htaccess')).toContain(String.raw`/a\%20b/x?\$1 [R=301`);
	});

	test('leads to WordPress when the public site has nothing there', () => {
		const elsewhere = [
			leads('/a/', '/item-1/', `${CMS}/item-1/`),
			leads('/b/', '/join/', `${CMS}/join/`),
		];

		expect(
			planOf(posts(1), { elsewhere })
				.redirects()
				.filter(({ from }) => from.length === 3),
		).toMatchObject([{ to: '/item-1/' }, { to: `${CMS}/join/` }]);
	});

	test.each([
		['itself', [leads('/a/', '/a/?again')], {}],
		['its public URL', [leads('/a/', 'https://example.com/a')], {}],
		['a loop', [leads('/a/', '/b/'), leads('/b/', '/a/')], {}],
		['a loop with the option', [leads('/a/', '/b/')], { '/b/': '/a/' }],
		['a script', [leads('/a/', 'javascript:alert(1)')], {}],
	])('is dropped with a warning if it leads to %s', (_, elsewhere, redirects) => {
		const result = planOf([], { elsewhere }, { redirects });

		expect(result.redirects().map(({ from }) => from)).not.toContain('/a/');
		expect(result.warnings[0]).toContain('from /a/');
	});
});

describe("an SEO plugin's head", () => {
	function planWith(seo: Record<string, Partial<ListingSeo>>) {
		const site = { postsPerPage: 1, taxonomies: [taxonomy('post_tag', [{ id: 1 }])] };
		const content = contentOf(posts(2, { terms: { post_tag: [1] } }), site);
		const listingSeo = new Map(
			Object.entries(seo).map(([path, values]) => [path, { ...NO_SEO, ...values }]),
		);

		return plan({ ...content, listingSeo }, OPTIONS);
	}

	test("wins on an archive's first page, and lends later pages its words", () => {
		const values = { title: 'Tea', description: 'On tea', canonical: TAG, jsonLd: [{ a: 1 }] };
		const result = planWith({ [TAG]: values, '/': { title: 'Welcome' } });

		expect(output(result, '/').head.title).toBe('Welcome');
		expect(output(result, TAG).head).toMatchObject({ title: 'Tea', jsonLd: { a: 1 } });
		expect(output(result, `${TAG}page/2/`).head).toMatchObject({
			title: 'Tea – Page 2',
			description: 'On tea',
			canonical: `https://example.com${TAG}page/2/`,
			jsonLd: { '@type': 'CollectionPage' },
		});
	});

	test('hides all pages of an archive, and the post index with the home page', () => {
		const result = planWith({ [TAG]: { noindex: true }, '/': { noindex: true } });

		for (const path of ['/', '/blog/', '/blog/page/2/', TAG, `${TAG}page/2/`]) {
			expect(output(result, path).head.noindex, path).toBe(true);
		}

		expect(xmlTexts(output(result, '/sitemap.xml'), 'loc')).toEqual(
			['/author/editor/', '/item-1/', '/item-2/'].map((path) => OPTIONS.origin + path),
		);
	});

	test('of the posts page holds for later pages of the index', () => {
		const page = {
			id: 9,
			type: 'page',
			path: '/news/',
			seo: { ...NO_SEO, title: 'News', noindex: true },
		};
		const result = planOf([...posts(2), page], { postsPage: 9, postsPerPage: 1 });

		expect(output(result, '/news/page/2/').head).toMatchObject({
			title: 'News – Page 2',
			noindex: true,
		});
	});
});

function pageWith(body: Partial<Body>) {
	const content = { ...contentOf(posts(1)), body: () => ({ ...bodyOf(''), ...body }) };

	return output(plan(content, OPTIONS), '/item-1/');
}

test("a page's JSON-LD documents replace ours, as one graph", () => {
	const context = { '@context': 'https://schema.org' };
	const jsonLd = [
		{ ...context, '@graph': [{ a: 1 }] },
		{ ...context, b: 2 },
	];

	expect(pageWith({ jsonLd }).head.jsonLd).toEqual({ ...context, '@graph': [{ a: 1 }, { b: 2 }] });
});

test('a full-width post has no date, byline or featured image', () => {
	expect(pageWith({ fullWidth: true })).toMatchObject({ date: null, author: null, image: null });
});

test('an unlisted item has its page, and is in no list', () => {
	const result = planOf([{ id: 1 }, { id: 2, unlisted: true }, { id: 3 }]);

	expect(output(result, '/item-2/')).toMatchObject({ previous: null, next: null });
	expect(output(result, '/item-3/').previous.href).toBe('/item-1/');
	expect(listed(result, '/blog/')).toEqual(['/item-3/', '/item-1/']);
	expect(output(result, '/feed.json')).not.toContain('item-2');
});

test("a guest has the byline, and the account has the archive's title", () => {
	const author = { id: 1, slug: 'ed', name: 'Guest', account: 'Ed', path: '/author/ed/' };
	const result = planOf([{ id: 1, author }], { archives: [{ path: author.path, author: 'ed' }] });

	expect(output(result, '/item-1/').author).toBe('Guest');
	expect(output(result, author.path).title).toBe('Ed');
});

test('a withheld parent, front page or posts page is done without', () => {
	const result = planOf([{ id: 1, type: 'page', parent: 7 }], { frontPage: 8, postsPage: 9 });

	expect(output(result, '/item-1/').parent).toBeNull();
	expect([output(result, '/').view, output(result, '/blog/').view]).toEqual(['home', 'listing']);
});
