import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { RE2JS } from 're2js';
import { requiredText } from './pattern.ts';
import type { Redirect } from './redirect.ts';
import { RedirectTable } from './table.ts';

function answer(rules: Partial<Redirect>[], address: string, base = '') {
	const [path = '', query] = address.split('?');
	const table = new RedirectTable(
		rules.map((rule) => ({ from: '', to: '/new/', status: 301, ...rule })),
		base,
	);

	return table.find(path, query)?.location;
}

const regex = true;

test.each<[Partial<Redirect>, string, string | undefined]>([
	[{ from: '/old' }, '/old/?a=1', '/new/?a=1'],
	[{ from: '/old', to: '/new/?a=0#b' }, '/old?a=1&c=2', '/new/?a=0&c=2#b'],
	[{ from: '/old', dropsQuery: true }, '/old?a=1', '/new/'],
	[{ from: '/old' }, '/OLD', undefined],
	[{ from: '/old', ignoresCase: true }, '/OLD', '/new/'],
	[{ from: '/old', matchSlash: true }, '/old/', undefined],
	[{ from: '/a.php', query: 'id=5&x=1' }, '/a.php?x=1&id=5&y=2', '/new/?y=2'],
	[{ from: '/a.php', query: 'id=5' }, '/a.php?id=55', undefined],
	[{ from: '/new' }, '/new/', undefined],
	[{ from: '^/(\\d{4})/(.*)', to: '/y/$1/$2', regex }, '/2020/é b/?a=1', '/y/2020/%C3%A9%20b/?a=1'],
	[{ from: '/old/', regex }, '/en/old/x', '/en/new/x'],
	[{ from: '^/a\\.php\\?id=(\\d+)$', to: '/p/$1/', regex }, '/a.php?id=7', '/p/7/'],
	[{ from: '^/(?!keep/)(\\w+)/old$', to: '/$1/', regex }, '/a/old/', '/a/'],
	[{ from: '^/(?!keep/)(\\w+)/old$', to: '/$1/', regex }, '/keep/old', undefined],
	[{ from: '^/go(.*)', to: '$1', regex }, '/go//evil.example/', '/evil.example/'],
	[{ from: '^/go/(.*)', to: '/$1', regex }, '/go/\\evil.example', '/%5Cevil.example'],
	[{ from: '^/go/(.*)', to: '/$1', regex }, '/go/a\r\nb', '/a%0D%0Ab'],
])('%j answers %j with %j', (rule, address, location) => {
	expect(answer([rule], address)).toBe(location);
});

test('the first rule wins, an exception stops the search, and a pattern gets the base', () => {
	const all = { from: '^/a/(.*)', to: '/b/$1', regex };

	expect(answer([all, { from: '/a/x' }], '/a/x', '/docs')).toBe('/docs/b/x');
	expect(answer([{ from: '/a/x', to: '', status: 200 }, all], '/a/x')).toBeUndefined();
});

test.each(['^/(a+)+$', '^/(?=a)(a+)+$'])(
	'the pattern %s, which would never end, is no match',
	(from) => {
		expect(answer([{ from, regex }], `/${'a'.repeat(200)}!`)).toBeUndefined();
		expect(answer([{ from, regex }], '/aaa')).toBe('/new/');
	},
);

test('among thousands of patterns, only the one that could match is tried', () => {
	const rules = Array.from({ length: 3000 }, (_, at) => ({ from: `^/(\\d+)/old-${at}/$`, regex }));
	const compile = vi.spyOn(RE2JS, 'compile');

	expect(answer(rules, '/2020/old-2999/')).toBe('/new/');
	expect(compile).toHaveBeenCalledOnce();
	compile.mockRestore();
});

test('every match of a pattern holds its required text', () => {
	const piece = fc.constantFrom(
		'a',
		'B',
		'/',
		'\\.',
		'.',
		'\\d',
		'\\x61',
		'[a/]',
		'(a|b)',
		'(?:/a)',
		'|',
		'^',
		'$',
	);
	const pattern = fc.array(fc.tuple(piece, fc.constantFrom('', '', '', '?', '*', '+', '{0,2}')), {
		maxLength: 5,
	});
	const text = fc.string({ unit: fc.constantFrom('a', 'b', '/', '.', '1'), maxLength: 8 });

	fc.assert(
		fc.property(pattern, text, (pieces, subject) => {
			const source = pieces
				.map(([each, count]) => each + ('|^$'.includes(each) ? '' : count))
				.join('');

			return !new RegExp(source, 'i').test(subject) || subject.includes(requiredText(source));
		}),
		{ seed: 1, numRuns: 3000 },
	);
});
