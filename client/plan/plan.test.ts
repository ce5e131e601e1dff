import { describe, expect, test } from 'vitest';
import { plan } from './plan.ts';
import {
	contentOf,
	listed,
	NO_SEO,
	OPTIONS,
	output,
	planOf,
	posts,
	taxonomy,
} from './tests/content.ts';

const page = (id: number, path: string, rest = {}) => ({ id, type: 'page', path, ...rest });
const link = (label: string, url: string, children = []) => ({
	label,
	url,
	newTab: false,
	children,
});

describe('home and the post index', () => {
	test('an empty site still has its home, index, search, 404 and files', () => {
		const result = planOf([]);

		expect([...result.routes.keys()].sort()).toEqual([
			'/',
			'/.htaccess',
			'/.nojekyll',
			'/404.html',
			'/_redirects',
			'/blog/',
			'/feed.json',
			'/feed.xml',
			'/robots.txt',
			'/rss.xml',
			'/search/',
			'/sitemap.xml',
		]);
		expect(output(result, '/blog/')).toMatchObject({ cards: [], pagination: null });
		expect(result.warnings).toEqual([]);
	});

	test('home shows the latest posts, unless a page is there', () => {
		expect(listed(planOf(posts(2)), '/')).toEqual(['/item-2/', '/item-1/']);
		expect(output(planOf([page(1, '/')], { frontPage: 1 }), '/')).toMatchObject({
			view: 'item',
			id: 1,
			head: { title: 'Site – Tagline', jsonLd: { '@type': 'WebSite' } },
		});
	});

	test('30 posts of one date, one of them sticky, each appear once, the sticky one first', () => {
		const drafts = posts(30, { date: '2024-05-17 09:00:00' });
		drafts[4]!.sticky = true;

		const result = planOf(drafts);
		const all = ['/blog/', '/blog/page/2/', '/blog/page/3/'].flatMap((path) =>
			listed(result, path),
		);

		expect(all[0]).toBe('/item-5/');
		expect(all.toSorted()).toEqual(drafts.map(({ id }) => `/item-${id}/`).sort());
		expect(result.routes.has('/blog/page/4/')).toBe(false);
	});

	test('paging shows the ends and the near pages, with gaps between', () => {
		const { pagination, head } = output(planOf(posts(9), { postsPerPage: 1 }), '/blog/page/5/');

		expect(pagination.pages.map((one) => one?.number)).toEqual([
			1,
			undefined,
			4,
			5,
			6,
			undefined,
			9,
		]);
		expect(pagination).toMatchObject({ previous: '/blog/page/4/', next: '/blog/page/6/' });
		expect(head).toMatchObject({
			title: 'Blog – Page 5 – Site',
			canonical: 'https://example.com/blog/page/5/',
		});
	});

	test('the posts page gives the index its path, title and introduction', () => {
		const news = page(99, '/news/', { titleText: 'News', html: '<p>Hello</p>' });
		const result = planOf([...posts(11), news], { postsPage: 99 });

		expect(output(result, '/news/')).toMatchObject({
			view: 'listing',
			title: 'News',
			introduction: { html: '<p>Hello</p>' },
		});
		expect(output(result, '/news/page/2/').introduction).toBeNull();
		expect(result.routes.has('/blog/')).toBe(false);
	});

	test('a page at /blog/ becomes the introduction, with no warning', () => {
		const result = planOf([{ id: 1 }, page(2, '/blog/')]);

		expect(output(result, '/blog/').introduction.html).toBe('<p>Body 2</p>');
		expect(listed(result, '/blog/')).toEqual(['/item-1/']);
		expect(result.warnings).toEqual([]);
	});
});

describe('clashes', () => {
	test('a page wins over a post and a category, and each warning names both', () => {
		const result = planOf(
			[
				{ id: 1, path: '/news/', titleText: 'The post' },
				page(2, '/news/', { titleText: 'The page' }),
				{ id: 3, terms: { category: [7] } },
			],
			{ taxonomies: [taxonomy('category', [{ id: 7, name: 'The category', path: '/news/' }])] },
		);

		expect(output(result, '/news/').id).toBe(2);
		expect(result.warnings).toEqual([
			expect.stringMatching(/page "The page".*post "The post".*\/news\//),
			expect.stringMatching(/page "The page".*category "The category".*\/news\//),
		]);
		expect(listed(result, '/blog/')).toEqual(['/item-3/']);
	});

	test('an archive that loses its path stays in reach at page/1/', () => {
		const result = planOf([{ id: 1, path: '/blog/' }]);

		expect(output(result, '/blog/').view).toBe('item');
		expect(listed(result, '/blog/page/1/')).toEqual(['/blog/']);
		expect(output(result, '/').site.blogHref).toBe('/blog/page/1/');
		expect(result.warnings).toHaveLength(1);
	});

	test('of two posts, the older keeps the path', () => {
		expect(output(planOf(posts(2, { path: '/same/' })), '/same/').id).toBe(1);
	});

	test('a page at a paging path keeps it, and paging steps over it', () => {
		const result = planOf([...posts(3), page(9, '/blog/page/2/')], { postsPerPage: 1 });

		expect(output(result, '/blog/page/2/').id).toBe(9);
		expect(output(result, '/blog/').pagination.next).toBe('/blog/page/3/');
		expect(result.warnings).toEqual([expect.stringContaining('post index')]);
	});

	test.each([
		'/preview/',
		'/preview/deeper/',
		'/api/rebuild/',
		'/feed.xml/',
		'/sitemap-2.xml/',
		'/404.html/child/',
		'/_chisel/',
		'/blog/index.html/',
	])('a page at %s is left out, with a warning', (path) => {
		const result = planOf([page(1, path)]);

		expect(result.routes.get(path)?.['view']).not.toBe('item');
		expect(result.warnings).toEqual([expect.stringContaining('page "Item 1" (ID 1)')]);
		expect(output(result, '/sitemap.xml')).not.toContain(path);
	});

	test.each(['/previews/', '/api/', '/api/guide/', '/docs/search/'])('%s is free', (path) => {
		expect(output(planOf([page(1, path)]), path).id).toBe(1);
	});

	test('with search off there is no search page or link, and the path is free', () => {
		expect(planOf([], {}, { search: false }).routes.has('/search/')).toBe(false);
		expect(output(planOf([page(1, '/search/')], {}, { search: false }), '/search/')).toMatchObject({
			id: 1,
			site: { searchHref: null },
		});
	});

	test("the project's own routes are left alone, however they are spelled", () => {
		const reserved = ['/', '/about', '/404', '/robots.txt'];
		const result = planOf([page(1, '/about/')], {}, { reserved });

		for (const path of ['/', '/about/', '/404.html', '/robots.txt']) {
			expect(result.routes.has(path)).toBe(false);
		}

		expect(result.warnings).toEqual([expect.stringContaining('page "Item 1"')]);
	});
});

describe('archives', () => {
	test('a category lists the posts of its descendants, each once, and links to its children', () => {
		const terms = [{ id: 1 }, { id: 2, parent: 1 }, { id: 3, parent: 2 }];
		const result = planOf(
			[
				{ id: 1, terms: { category: [3, 1] } },
				{ id: 2, terms: { category: [2] } },
			],
			{ taxonomies: [taxonomy('category', terms)] },
		);

		expect(listed(result, '/category/term-1/')).toEqual(['/item-2/', '/item-1/']);
		expect(listed(result, '/category/term-3/')).toEqual(['/item-1/']);
		expect(output(result, '/category/term-1/').children).toEqual([
			{ label: 'Term 2', href: '/category/term-2/' },
		]);
	});

	test("terms that are each other's parents do not hang the plan", () => {
		const terms = [
			{ id: 1, parent: 2 },
			{ id: 2, parent: 1 },
		];
		const result = planOf(posts(1, { terms: { category: [1] } }), {
			taxonomies: [taxonomy('category', terms)],
		});

		expect(listed(result, '/category/term-2/')).toEqual(['/item-1/']);
	});

	test('custom types and taxonomies have archives, outside the blog', () => {
		const result = planOf([{ id: 1, type: 'book', terms: { genre: [5] } }, { id: 2 }], {
			types: [
				{ name: 'book', label: 'Books', hierarchical: false, queryVar: null, archive: '/books/' },
			],
			taxonomies: [taxonomy('genre', [{ id: 5 }]), taxonomy('category', [{ id: 6 }])],
		});

		expect(listed(result, '/books/')).toEqual(['/item-1/']);
		expect(listed(result, '/genre/term-5/')).toEqual(['/item-1/']);
		expect(listed(result, '/blog/')).toEqual(['/item-2/']);
		expect(output(result, '/books/').categories).toEqual([]);
		expect(output(result, '/item-1/')).toMatchObject({
			next: null,
			terms: [{ taxonomy: 'genre', terms: [{ href: '/genre/term-5/' }] }],
		});
	});

	test('each author, year and month has an archive, and any other date that something links to', () => {
		const archives = [
			{ path: '/2023/05/', date: '2023-05' },
			{ path: '/1999/', date: '1999' },
		];
		const result = planOf(
			[
				{ id: 1, date: '2023-05-17 09:00:00' },
				{ id: 2, archives },
			],
			{
				archives: [{ path: '/author/editor/', author: 'editor' }],
			},
		);

		expect(output(result, '/2023/05/').title).toBe('May 2023');
		expect(listed(result, '/2023/05/')).toEqual(['/item-1/']);
		expect(output(result, '/1999/')).toMatchObject({ cards: [], head: { noindex: true } });
		expect(output(result, '/author/editor/').title).toBe('Editor');
		expect(listed(result, '/author/editor/')).toHaveLength(2);
		expect(listed(result, '/2024/')).toEqual(['/item-2/']);
		expect(result.routes.has('/2024/01/01/')).toBe(false);
	});

	test('archives that an SEO plugin has switched off are not built', () => {
		const listingSeo = new Map([
			['/author/editor/', { ...NO_SEO, switchedOff: 'redirects' as const }],
			['/%year%/', { ...NO_SEO, switchedOff: 'missing' as const }],
		]);
		const result = plan({ ...contentOf(posts(1)), listingSeo }, OPTIONS);

		expect([...result.routes.keys()].filter((path) => /author|2024/.test(path))).toEqual([]);
		expect(result.redirects()).toContainEqual({ from: '/author/editor/', to: '/', status: 301 });
	});

	test('a custom type keeps the order that an editor gave it, and posts stay by date', () => {
		const types = [
			{ name: 'book', label: 'Books', hierarchical: false, queryVar: null, archive: '/books/' },
		];
		const books = [1, 3, 2].map((order, at) => ({ id: at + 1, type: 'book', order }));
		const result = planOf([...books, { id: 4, order: 1 }, { id: 5, order: 2 }], { types });

		expect(listed(result, '/books/')).toEqual(['/item-1/', '/item-3/', '/item-2/']);
		expect(output(result, '/item-3/')).toMatchObject({
			previous: { href: '/item-1/' },
			next: { href: '/item-2/' },
		});
		expect(listed(result, '/blog/')).toEqual(['/item-5/', '/item-4/']);
	});

	test('the search page moves aside for a page at its path', () => {
		const result = planOf([page(1, '/search/')]);

		expect(output(result, '/search/')).toMatchObject({
			view: 'item',
			site: { searchHref: '/site-search/' },
		});
		expect(output(result, '/site-search/').view).toBe('search');
		expect(result.warnings).toEqual([]);
	});
});

describe('navigation', () => {
	const menuOf = (items) =>
		output(planOf([], { menus: [{ name: 'Main', locations: [], items }] }), '/404.html').site.menu;

	test('the menu keeps its nesting, and gains a link to the blog', () => {
		expect(menuOf([link('More', '#', [link('Team', '/team/')])])).toMatchObject([
			{ label: 'More', href: null, children: [{ href: '/team/' }] },
			{ label: 'Blog', href: '/blog/' },
		]);
	});

	test('a menu that links to the blog gets no second link', () => {
		expect(menuOf([link('Journal', '/blog/')])).toHaveLength(1);
	});

	test('with 70 categories the largest are in the navigation, and all on a page of their own', () => {
		const drafts = posts(70).map(({ id }) => ({ id, terms: { category: [id, 70] } }));
		const result = planOf([...drafts, page(99, '/about/')], {
			taxonomies: [taxonomy('category', posts(70))],
		});
		const { categories } = output(result, '/blog/');

		expect(categories.map(({ label }) => label).slice(-3)).toEqual([
			'Term 7',
			'Term 70',
			'All categories',
		]);
		expect(output(result, categories.at(-1).href).tree).toHaveLength(70);
		expect(output(result, '/item-1/').categories).toEqual(categories);
		expect(output(result, '/about/').categories).toEqual([]);
	});
});
