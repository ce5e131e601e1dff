import { expect, test } from 'vitest';
import { output, planOf } from '../tests/content.ts';

function targets(...args: Parameters<typeof planOf>) {
	return Object.fromEntries(
		planOf(...args)
			.redirects()
			.map(({ from, to }) => [from, to]),
	);
}

test("old feed addresses, changed slugs and the config's list all redirect", () => {
	const redirects = {
		'/team': '/about#team',
		'/caf%C3%A9/': '/朝/?a=1',
		'/shop.php': 'https://shop.example/a b',
	};

	expect(
		targets(
			[{ id: 1 }],
			{ redirects: [{ from: '/old/', to: '/item-1/' }] },
			{ base: '/docs', redirects },
		),
	).toMatchObject({
		'/feed/': '/docs/rss.xml',
		'/feed/atom/': '/docs/feed.xml',
		'/wp-sitemap.xml': '/docs/sitemap.xml',
		'/old/': '/docs/item-1/',
		'/team/': '/docs/about/#team',
		'/café/': '/docs/%E6%9C%9D/?a=1',
		'/shop.php': 'https://shop.example/a%20b',
	});
});

test('no redirect starts at a live path, and no changed slug ends at a dead one', () => {
	const args: Parameters<typeof planOf> = [
		[{ id: 1 }, { id: 2, type: 'page', path: '/feed/' }],
		{
			redirects: [
				{ from: '/blog/', to: '/item-1/' },
				{ from: '/own/', to: '/item-1/' },
				{ from: '/robots.txt/', to: '/item-1/' },
				{ from: '/old/', to: '/gone/' },
				{ from: '/moved/', to: '/item-1/' },
			],
		},
		{ redirects: { '/item-1': '/blog/', '/preview/': '/' }, reserved: ['/own'] },
	];

	expect(targets(...args)['/moved/']).toBe('/item-1/');

	for (const from of [
		'/feed/',
		'/blog/',
		'/own/',
		'/robots.txt/',
		'/old/',
		'/item-1/',
		'/preview/',
	]) {
		expect(Object.keys(targets(...args))).not.toContain(from);
	}

	expect(planOf(...args).warnings).toEqual([
		expect.stringContaining('/item-1/'),
		expect.stringContaining('/preview/'),
	]);
});

test("the config's list wins over WordPress's", () => {
	const redirects = { '/feed/': 'https://feeds.example/' };

	expect(targets([], {}, { redirects })['/feed/']).toBe('https://feeds.example/');
});

test.each([
	[{ old: '/new/' }, 'must be a path'],
	[{ 'https://example.com/old/': '/new/' }, 'must be a path'],
	[{ '/a/../b/': '/new/' }, 'must be a path'],
	[{ '/a%0Ab/': '/new/' }, 'must be a path'],
	[{ '/?p=1': '/new/' }, 'match only the path'],
	[{ '/old/*': '/new/' }, 'patterns are not supported'],
	[{ '/old/[slug]': '/new/' }, 'patterns are not supported'],
	[{ '/old/': 'new' }, 'http(s) URL'],
	[{ '/old/': '//other.example/' }, 'http(s) URL'],
	[{ '/old/': 'javascript:alert(1)' }, 'http(s) URL'],
	[{ '/old/': '/new/\n/x /y' }, 'http(s) URL'],
	[{ '/old/': { destination: '/new/' } as never }, 'http(s) URL'],
	[{ '/old': '/a/', '/old/': '/b/' }, 'listed twice'],
	[{ '/old': '/old/' }, 'leads back to itself'],
	[{ '/a/': '/b/', '/b/': 'https://example.com/a/' }, 'leads back to itself'],
])('the config %j is refused', (redirects, reason) => {
	expect(() => planOf([], {}, { redirects })).toThrow(reason);
});

test('one error names every faulty redirect, and the option', () => {
	expect(() => planOf([], {}, { redirects: { one: '/a/', '/two/': '' } })).toThrow(
		/"redirects" option[^]*"one"[^]*"\/two\/"/,
	);
});

test("each host's file spells a path so that nothing in it is syntax", () => {
	const result = planOf(
		[{ id: 1, path: '/$1 朝/' }],
		{ redirects: [{ from: '/:a.b* "é"/', to: '/$1 朝/' }] },
		{ base: '/docs' },
	);

	expect(output(result, '/_redirects').split('\n')).toEqual(
		expect.arrayContaining([
			'/docs/%3Aa.b%2A%20%22%C3%A9%22/ /docs/$1%20%E6%9C%9D/ 301',
			'/docs/%3Aa.b%2A%20%22%C3%A9%22 /docs/$1%20%E6%9C%9D/ 301',
		]),
	);
	expect(output(result, '/.htaccess').split('\n')).toEqual(
		expect.arrayContaining([
			'ErrorDocument 404 /docs/404.html',
			String.raw`	RewriteRule ^\x3aa\x2eb\x2a\x20\x22\xc3\xa9\x22/?$ /docs/\$1\%20\%E6\%9C\%9D/ [R=301,NE,L]`,
		]),
	);
});
