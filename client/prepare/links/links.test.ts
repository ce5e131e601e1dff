import { describe, expect, test } from 'vitest';
import type { PreparerOptions } from '../preparer.ts';
import {
	anItem,
	aPreparer,
	aSite,
	aSnapshot,
	attributesOf,
	CMS,
	prepared,
	UPLOADS,
} from '../tests/fixtures.ts';

const TOKYO = encodeURI('/東京の朝/');
const ITEMS = [
	anItem(12, { slug: 'hello', path: '/2024/hello/' }),
	anItem(13, { slug: 'about', type: 'page' }),
	anItem(14, { slug: TOKYO.slice(1, -1).toLowerCase(), path: '/東京の朝/' }),
	anItem(15, { slug: 'dune', type: 'book', path: '/book/dune/' }),
	anItem(16, { slug: 'old', path: '/old.html/' }),
	anItem(17, { slug: 'café' }),
];
const REDIRECTS = [{ from: '/who-we-are/', to: '/about/' }];

async function hrefOf(
	href: string,
	options: Partial<PreparerOptions> = {},
	site = aSite({ redirects: REDIRECTS }),
) {
	const { html } = await prepared(`<a href="${href}">Link</a>`, options, ITEMS, site);

	return attributesOf(html, 'a')[0]?.href ?? null;
}

describe('a link to WordPress goes to the public site', () => {
	test.each([
		[`${CMS}/about/`, '/about/'],
		[CMS, '/'],
		['http://cms.example.com/about/', '/about/'],
		['//cms.example.com/about/', '/about/'],
		['HTTPS://WWW.CMS.Example.COM:443/About', '/about/'],
		['http://cms.example.com.:80/about/', '/about/'],
		[' https://cms.example.com/about/\n', '/about/'],
		['https://example.com/?p=12', '/2024/hello/'],
		['/about', '/about/'],
		['../about/', '/about/'],
		[`${CMS}/index.php/about/`, '/about/'],
		[`${CMS}/index.php?page_id=13`, '/about/'],
		[`${CMS}/about/?a=b%20c&amp;s=x#the%20team`, '/about/?a=b%20c&s=x#the%20team'],
		['/?p=12', '/2024/hello/'],
		['/?p=12&#038;preview=true&utm_source=a+b#top', '/2024/hello/?utm_source=a+b#top'],
		['/?post_type=book&p=15', '/book/dune/'],
		['/?pagename=about', '/about/'],
		['/?name=hello', '/2024/hello/'],
		['/?book=dune', '/book/dune/'],
		['/?post_type=book', '/books/'],
		['/?cat=4', '/category/news/'],
		['/?category_name=news&paged=2', '/category/news/'],
		['/?tag=tea', '/tag/tea/'],
		['/?kind=epic', '/genre/epic/'],
		['/?taxonomy=genre&term=epic', '/genre/epic/'],
		['/?utm_source=mail', '/?utm_source=mail'],
		['/?s=green+tea', '/search/?q=green%20tea'],
		['/search/green+tea/', '/search/?q=green%20tea'],
		['/?feed=rss2', '/rss.xml'],
		['/?feed=rss2&cat=4', '/category/news/rss.xml'],
		['/feed/atom/', '/feed.xml'],
		['/category/news/feed/', '/category/news/rss.xml'],
		['/wp-sitemap.xml', '/sitemap.xml'],
		['/robots.txt', '/robots.txt'],
		['/page/2/', '/blog/'],
		['/2024/hello/2/', '/2024/hello/'],
		['/2024/hello/comment-page-3/#comments', '/2024/hello/#comments'],
		['/2024/hello/an-attachment/', '/2024/hello/'],
		['/2019/01/hello/', '/2024/hello/'],
		['/who-we-are/', '/about/'],
		['/old.html', '/old.html/'],
		[`${CMS}/東京の朝/`, TOKYO],
		[CMS + TOKYO.toLowerCase(), TOKYO],
		['/?p=14', TOKYO],
		['/cafe%CC%81/', '/caf%C3%A9/'],
		[`${CMS}/a-page-of-the-astro-project/`, '/a-page-of-the-astro-project/'],
		['/team/about/', '/team/about/'],
		['/feedback-form/', '/feedback-form/'],
		[`${CMS}//other.example/`, '/other.example/'],
	])('%s becomes %s', async (href, expected) => {
		expect(await hrefOf(href)).toBe(expected);
	});

	test('under a base, once', async () => {
		expect(await hrefOf('/?p=12', { base: '/docs' })).toBe('/docs/2024/hello/');
		expect(await hrefOf('/docs/about/', { base: '/docs' })).toBe('/docs/about/');
		expect(await hrefOf('https://example.com/docs/about/', { base: '/docs' })).toBe('/docs/about/');
	});

	test('by the address that the client reaches WordPress at', async () => {
		const options = { wordpressUrl: 'http://wordpress:8080' };

		expect(await hrefOf('http://wordpress:8080/?p=13', options)).toBe('/about/');
		expect(await hrefOf('http://wordpress:8080/wp-content/uploads/a.pdf', options)).toBe(
			`${UPLOADS}/a.pdf`,
		);
	});

	test('less the install folder, while the rest of that host is left alone', async () => {
		const within = (href: string) =>
			hrefOf(href, { wordpressUrl: `${CMS}/cms` }, aSite({}, `${CMS}/cms`));

		expect(await within(`${CMS}/cms/about/`)).toBe('/about/');
		expect(await within('/cms/about/')).toBe('/about/');
		expect(await within('/cms?p=12')).toBe('/2024/hello/');
		expect(await within(`${CMS}/cms-shop/`)).toBe(`${CMS}/cms-shop/`);
	});

	test("when WordPress's Site Address is the public site", async () => {
		const site = aSite({
			addresses: { home: 'https://example.com', wordpress: CMS, uploads: UPLOADS },
		});

		expect(await hrefOf('https://example.com/about/', {}, site)).toBe('/about/');
		expect(await hrefOf('/wp-content/uploads/a.pdf', {}, site)).toBe(`${UPLOADS}/a.pdf`);
	});
});

test.each([
	'https://other.example/about/?p=12',
	'https://cms.example.com.other.example/about/',
	'https://cms.example.com:8443/about/',
	'https://example.com/brochure.pdf',
	'mailto:editor@cms.example.com',
	'#top',
	'http://[broken',
])("%s is not WordPress's, and stays", async (href) => {
	expect(await hrefOf(href)).toBe(href);
});

test.each([
	'/wp-login.php?redirect_to=x',
	'/wp-admin/',
	'/wp-json/wp/v2/posts',
	'/?rest_route=/wp/v2',
	'/?p=999',
	'/?cat=999',
	'/category/empty/',
	'/comments/feed/',
	'/2024/hello/feed/',
	'/?attachment_id=7',
	'/wp-content/uploads/run.php',
])('a link to %s, which has no public counterpart, keeps only its words', async (path) => {
	const { html } = await prepared(
		`<p><a href="${CMS}${path}" rel="x">A <b>link</b></a>.</p>`,
		{},
		ITEMS,
	);

	expect(html).toBe('<p>A <b>link</b>.</p>');
});

test('linked date and author archives are reported', async () => {
	const hrefs = ['/2024/', '/blog/2024/05/page/2/', '/?m=20240517', '/?author=3', '/author/editor'];
	const { entry, html } = await prepared(hrefs.map((href) => `<a href="${href}">x</a>`).join(''));

	expect(attributesOf(html, 'a').map(({ href }) => href)).toEqual([
		'/2024/',
		'/blog/2024/05/',
		'/2024/05/17/',
		'/author/editor/',
		'/author/editor/',
	]);
	expect(entry.archives).toEqual([
		{ path: '/2024/', date: '2024' },
		{ path: '/2024/05/17/', date: '2024-05-17' },
		{ path: '/author/editor/', author: 'editor' },
		{ path: '/blog/2024/05/', date: '2024-05' },
	]);
});

test('URLs are rewritten wherever HTML holds them', async () => {
	const { html } = await prepared(
		`<video poster="${UPLOADS}/a.jpg"><source src="${UPLOADS}/a.mp4#t=5"></video>
		<picture><source srcset="${UPLOADS}/a.avif 1x, ${UPLOADS}/b.avif 2x"></picture>
		<object data="${UPLOADS}/a.pdf"></object><svg><use xlink:href="${UPLOADS}/a.svg#b"/></svg>
		<blockquote cite="${CMS}/about/" style="background:URL( &quot;${UPLOADS}/a.png&quot; )"></blockquote>
		<map><area href="${CMS}/about/"></map><style>p{background:image-set("${UPLOADS}/c.png" 1x)}</style>
		<p data-link="${CMS}/?p=13" data-slides='["${UPLOADS}/d.png"]'></p>
		<script type="application/ld+json">{"url":"https:\\/\\/cms.example.com\\/about\\/"}</script>`,
		{ media: 'https://cdn.example/media/' },
		ITEMS,
	);

	expect(html).not.toContain('cms.example.com');
	expect(html.match(/https:\/\/cdn\.example\/media\/\w\.\w+/g)).toHaveLength(9);
	expect(html.match(/"\/about\/"/g)).toHaveLength(4);
	expect(html).toContain('a.mp4#t=5');
});

test('text that mentions the address stays', async () => {
	const content = `<p>${CMS}/about/</p><pre><code>&lt;a href="${CMS}/?p=12"&gt;</code></pre><p title="${CMS}/">x</p>`;

	expect((await prepared(content, {}, ITEMS)).html).toBe(content);
});

test('titles, SEO values, fields, menus and the icon are rewritten', async () => {
	const link = (label: string, url: string, children: never[] = []) => ({
		label,
		url,
		newTab: false,
		children,
	});
	const item = anItem(1, {
		title: `See <a href="${CMS}/about/">us</a>`,
		excerpt: `<p>One &amp; <a href="${CMS}/">two</a></p><p>three</p>`,
		seo: {
			title: null,
			description: null,
			noindex: false,
			canonical: `${CMS}/?p=12`,
			image: `${UPLOADS}/a.jpg`,
		},
		fields: {
			rows: [{ url: `${CMS}/?p=13`, html: `<a href='${CMS}/'>x</a>` }],
			note: `See ${CMS}`,
			unit: '/month',
			n: 1,
		},
	});
	const items = [
		link('Hello', `${CMS}/?p=12`),
		link('Log in', `${CMS}/wp-login.php`),
		link('Draft', `${CMS}/?p=99`, [link('May', `${CMS}/2024/05/`)] as never[]),
	];
	const site = aSite({
		icon: `${UPLOADS}/icon.png`,
		menus: [{ name: 'Main', locations: [], items }],
	});
	const content = await aPreparer({ media: 'https://cdn.example' }).preparer.prepare(
		aSnapshot([item, ...ITEMS], site),
	);

	expect(content.entries.get(1)).toMatchObject({
		title: 'See <a href="/about/">us</a>',
		excerpt: 'One & two three',
		seo: { canonical: '/2024/hello/', image: 'https://cdn.example/a.jpg' },
	});
	expect(content.body(1).fields).toEqual({
		rows: [{ url: '/about/', html: '<a href="/">x</a>' }],
		note: `See ${CMS}`,
		unit: '/month',
		n: 1,
	});
	expect(content.site).toMatchObject({
		icon: 'https://cdn.example/icon.png',
		archives: [{ path: '/2024/05/', date: '2024-05' }],
		menus: [
			{
				items: [
					{ url: '/2024/hello/' },
					{ label: 'Draft', url: '', children: [{ url: '/2024/05/' }] },
				],
			},
		],
	});
});
