import { expect, test } from 'vitest';
import type { StaticHost } from '../../settings/static-host.ts';
import { OPTIONS, planOf, posts } from '../tests/content.ts';
import { hostFile } from './hosts.ts';

const regex = true;
const RULES = [
	{ from: '^/old/(.*)', to: '/new/$1', status: 302, regex },
	{ from: '^/(\\w+)/(\\d+)/?$', to: '/n/$2/', status: 301, regex },
	{ from: '^/a-(b|c)$', to: '/item-1/', status: 301, regex },
	{ from: '/gone/', to: null, status: 410 },
	{ from: '/a.php?id=5', to: '/item-1/', status: 308 },
];

function fileOf(host: StaticHost | undefined, args: Parameters<typeof planOf>, own?: string) {
	const { text, leftOut } = hostFile(host, planOf(...args), OPTIONS, own);

	return {
		text,
		lines: text.split('\n').map((line) => line.trim()),
		leftOut: leftOut.map(({ from }) => from),
	};
}

test('Netlify gets wildcards, errors and queries', () => {
	const { lines, leftOut } = fileOf('netlify', [posts(1), { redirectRules: RULES }]);

	expect(lines).toEqual(
		expect.arrayContaining([
			'/old/* /new/:splat 302',
			'/gone/ /404.html 410',
			'/a.php id=5 /item-1/ 301!',
		]),
	);
	expect(leftOut).toEqual(['^/a-(b|c)$']);
});

test('Cloudflare gets no rule that it cannot do, and no wildcard that would hide a page', () => {
	const { lines, leftOut } = fileOf('cloudflare', [posts(1), { redirectRules: RULES }]);

	expect(lines.at(-2)).toBe('/old/* /new/:splat 302');
	expect(leftOut).toEqual([RULES[1]!.from, '^/a-(b|c)$', '/gone/', '/a.php']);
});

test("beside a project's wildcard, the file keeps within Cloudflare's limits, the important rules first", () => {
	const redirects = Array.from({ length: 2500 }, (_, at) => ({
		from: `/was-${at}/`,
		to: '/item-1/',
	}));
	const own = '/mine /item-1/\n/docs/* /manual/:splat\n/was-1/ /blog/';
	const { lines, leftOut } = fileOf(undefined, [posts(1), { redirects }], own);
	const rules = lines.filter((line) => line.startsWith('/'));

	expect(rules.slice(0, 2)).toEqual(['/mine /item-1/', '/feed/ /rss.xml 301']);
	expect(rules.slice(2000)).toEqual(['/docs/* /manual/:splat', '/was-1/ /blog/']);
	expect(rules.filter((line) => line.startsWith('/was-1/ '))).toHaveLength(1);
	expect(leftOut).toContain('/was-2499/');
});

test("a path is listed with WordPress's escapes and with a browser's, and none loops on Cloudflare", () => {
	const redirects = [
		{ from: '/да/', to: '/a.html/' },
		{ from: '/a/', to: '/a.html/' },
	];
	const { lines } = fileOf(undefined, [[{ id: 1, path: '/a.html' }], { redirects }]);

	expect(lines.filter((line) => line.includes(' /a.html '))).toEqual([
		'/%D0%B4%D0%B0/ /a.html 301',
		'/%d0%b4%d0%b0/ /a.html 301',
		'/a/ /a.html 301',
		'/%D0%B4%D0%B0 /a.html 301',
		'/%d0%b4%d0%b0 /a.html 301',
		'/a.html/ /a.html 301',
	]);
});

test('Apache gets every rule, and no pattern can break out of its line', () => {
	const redirectRules = [...RULES, { from: '^/a "b"/é$', to: '/item-1/', status: 301, regex }];
	const { lines, leftOut } = fileOf('apache', [posts(1), { redirectRules }]);

	expect(leftOut).toEqual([]);
	expect(lines).toEqual(
		expect.arrayContaining([
			'RewriteCond %{REQUEST_URI} ^()(?:/old/(.*))(.*)$ [NC]',
			'RewriteRule ^ %1/new/%2%3 [R=302,L]',
			'RewriteRule ^gone/?$ - [R=410,NC,L]',
			String.raw`RewriteCond %{REQUEST_URI} ^()(?:/a\x20\x22b\x22/\xc3\xa9/?$)(.*)$ [NC]`,
		]),
	);
});

test("Vercel's routes answer as the rules do, and name the pages that have no slash", () => {
	const { text, leftOut } = fileOf('vercel', [
		[{ id: 1, path: '/item-1' }],
		{ redirectRules: RULES },
	]);
	const { routes, overrides } = JSON.parse(text);
	const answer = (path: string) => {
		const route = routes.find(({ src, has }) => src && !has && new RegExp(src).test(path));

		return [
			route.status,
			route.headers && path.replace(new RegExp(route.src), route.headers.Location),
		];
	};

	expect(leftOut).toEqual([]);
	expect(['/old/x/', '/feed', '/gone/', '/other/'].map(answer)).toEqual([
		[302, '/new/x/'],
		[301, '/rss.xml'],
		[410, undefined],
		[404, undefined],
	]);
	expect(overrides['item-1.html'].path).toBe('item-1');
});
