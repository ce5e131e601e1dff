import { expect, test } from 'vitest';
import { plan } from '../plan/plan.ts';
import { contentOf, listed, OPTIONS, posts, taxonomy } from '../plan/tests/content.ts';
import { routedSite } from './routed-site.ts';
import { route } from './router.ts';

const CMS = 'https://cms.example.com';
const regex = true;

const content = contentOf(
	[
		...posts(11, { terms: { category: [1] } }),
		{ id: 12, slug: 'dot', path: '/dot.html' },
		{ id: 13, slug: 'bare', path: '/bare', type: 'page' },
	],
	{
		types: [{ name: 'post', label: 'Posts', hierarchical: false, queryVar: null, archive: null }],
		taxonomies: [taxonomy('category', [{ id: 1 }])],
		permalinks: {
			plain: false,
			trailingSlash: true,
			dates: '/',
			former: ['/%category%/%post_id%.html'],
		},
		pluginFeeds: [{ name: 'podcast', path: '/feed/podcast/', url: `${CMS}/feed/podcast/` }],
		pluginFolders: ['/podcast-download/'],
		wordpressHome: CMS,
		uploads: { path: '/wp-content/uploads/', url: `${CMS}/files/`, fallback: `${CMS}/files/` },
		redirectRules: [
			{ from: '^/(.*)$', to: 'https://elsewhere.example/$1', status: 301, regex },
			{ from: '/item-2', to: '/item-3/', status: 302 },
			{ from: '^/item-4/', to: null, status: 410, regex },
			{ from: '/item-5/?print=1', to: '/item-6/', status: 301 },
			{ from: '/item-6/', to: '/blog/', status: 301, onlyIfMissing: true },
			{ from: '/ping', to: '/pong', status: 301 },
			{ from: '/pong', to: '/ping', status: 301 },
		],
	},
);
const planned = { content, plan: plan(content, OPTIONS) };
const files = new Set(Array.from(planned.plan.routes.values(), ({ file }) => file));
const site = routedSite(planned as never, OPTIONS as never, (file) => files.has(file));

test.each([
	['/dot.html', '200 /dot.html'],
	['/dot.html/', '301 /dot.html'],
	['/bare', '200 /bare.html'],
	['/bare/?a=1', '301 /bare?a=1'],
	['/item-1', '301 /item-1/'],
	['/ITEM-1/', '301 /item-1/'],
	['/index.php/item-1/', '301 /item-1/'],
	['/2019/05/item-1.html', '301 /item-1/'],
	['/former-category/item-1/', '301 /item-1/'],
	['/term-1/1.html', '301 /item-1/'],
	['/item-1/2/', '301 /item-1/'],
	['/item-1/comment-page-2/', '301 /item-1/'],
	['/?p=12&utm_source=a', '301 /dot.html?utm_source=a'],
	['/?page_id=13', '301 /bare'],
	['/?utm_source=a', '200 /index.html'],
	['/?cat=1&feed=rss2', '301 /category/term-1/rss.xml'],
	['/?s=tom+jerry', '301 /search/?q=tom%20jerry'],
	['/?author=1', '301 /author/editor/'],
	['/?m=202401', '301 /2024/01/'],
	['/2024/01/01/', '301 /2024/01/'],
	['/2019/', '404'],
	['/page/2/', '301 /blog/'],
	['/page/9/', '404'],
	['/blog/page/1/', '301 /blog/'],
	['/feed/', '301 /rss.xml'],
	['/wp-rss2.php', '301 /rss.xml'],
	['/author/editor/feed/', '301 /author/editor/rss.xml'],
	['/item-1/feed/', `302 ${CMS}/item-1/feed/`],
	['/feed/podcast', `302 ${CMS}/feed/podcast/`],
	['/feed/podcast/season-1/', `302 ${CMS}/feed/podcast/season-1/`],
	['/?feed=podcast', `302 ${CMS}/feed/podcast/`],
	['/podcast-download/1/item-1', `302 ${CMS}/podcast-download/1/item-1`],
	['/wp-content/uploads/a b.jpg', `302 ${CMS}/files/a%20b.jpg`],
	['/wp-sitemap-posts-post-1.xml', '301 /sitemap.xml'],
	['/item-2/', '302 /item-3/'],
	['/?p=2', '302 /item-3/'],
	['/item-4/', '410'],
	['/item-5/', '200 /item-5/index.html'],
	['/item-5/?print=1', '301 /item-6/'],
	['/item-6/', '200 /item-6/index.html'],
	['/ping', '404'],
	['/nothing/feed/', '404'],
	['/wp-admin/', '404'],
])('%s is answered with %s', (address, expected) => {
	const [path = '', query = ''] = address.split('?');
	const { status, file, location } = route(site, path, query);

	expect([status, location ?? file].join(' ').trim()).toBe(expected);
});

test('an item that a rule takes is in no list, and a rule that would take all is named and left out', () => {
	expect(planned.plan.redirected).toEqual([4, 2]);
	expect(listed(planned.plan, '/blog/')).not.toContain('/item-2/');
	expect(planned.plan.warnings).toEqual([expect.stringContaining('every page off the site')]);
});
