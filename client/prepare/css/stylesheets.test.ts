import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Item, Site } from '../../wordpress/schema.ts';
import { anItem, aPreparer, aSite, aSnapshot, prepared } from '../tests/fixtures.ts';

const IN = ':where(.wp-content *)';

async function sheetsOf(css: Partial<Site['css']>, changes: Partial<Item> = {}) {
	const site = aSite({ css: { global: '', blocks: {}, themed: {}, ...css } });
	const content = await aPreparer().preparer.prepare(aSnapshot([anItem(1, changes)], site));

	return content.body(1).stylesheets.map((url) => ({
		label: url.split(/[/.]/)[2],
		css: readFileSync(content.assets().get(url)!, 'utf8'),
	}));
}

const globalOf = async (global: string) => (await sheetsOf({ global })).at(-1)?.css;

test.each([
	['h1,p>b{top:0}', `h1${IN},p>b${IN}{top:0}`],
	[':root :where(.a)::before,a:after{top:0}', `:root :where(.a)${IN}::before,a${IN}:after{top:0}`],
	['.has-global-padding{top:0}', '.has-global-padding:where(.wp-content,.wp-content *){top:0}'],
	['.wp-embed-responsive .a{top:0}', `.wp-content .a${IN}{top:0}`],
	['@media (width>1px){p{top:0;& b{top:0}}}', `@media (width>1px){p${IN}{top:0;& b{top:0}}}`],
	['@keyframes a{from{top:0}}', '@keyframes a{from{top:0}}'],
	[
		':root{--wp--a:1;--radius:0;font-size:10px}',
		':root{--wp--a:1}\n:where(.wp-content){--radius:0}',
	],
	[
		'body{margin:0;color:#111;background:#fff;font-size:1rem}',
		'div:where(.wp-content){font-size:1rem}',
	],
	[':root :where(body){color:#111;font-size:1rem}', 'div:where(.wp-content){font-size:1rem}'],
	['body:not(.rtl) p{top:0}', `body:not(:dir(rtl)) p${IN}{top:0}`],
	['p{top:0}a{top:0', `p${IN}{top:0}a${IN}{top:0}`],
])('%s is confined to the content', async (css, expected) => {
	expect(await globalOf(css)).toBe(expected);
});

test.each([
	["links take the site's", 'a:where(:not(.wp-element-button)){color:#111;top:0}', '{top:0}'],
	["headings take the site's", ':root :where(h1, h2){color:#111;top:0}', '{top:0}'],
	['a palette colour stays', '.has-ink-color{color:#111 !important}', '{color:#111 !important}'],
	[
		'a grey is for light pages',
		'.caption{color:var(--wp--grey)}',
		'{color:light-dark(var(--wp--grey),currentColor)}',
	],
	[
		'a light box gets dark text',
		'.quote{background:#fff}',
		'{background:#fff;color-scheme:light;color:#111}',
	],
	[
		'a button keeps its pair',
		'.button{background:#000;color:#fff}',
		'{background:#000;color:#fff;color-scheme:light}',
	],
])('of the colours of a light theme, %s', async (_, rule, expected) => {
	const css = await globalOf(
		`:root{--wp--grey:#636363}body{color:#111;background-color:#f9f9f9}${rule}`,
	);

	expect(css?.slice(css.lastIndexOf('{'))).toBe(expected);
});

test.each(['#111', 'hsl(220 30% 10%)', 'oklch(0.2 0.02 260)'])(
	'the light text of a theme on %s is for dark pages',
	async (background) => {
		expect(await globalOf(`body{background:${background}}.a{color:#eee}`)).toContain(
			'light-dark(currentColor,#eee)',
		);
	},
);

test("a page gets only the stylesheets that it needs, in WordPress's order", async () => {
	const css = {
		global: 'p{top:0}',
		blocks: { 'core/image': 'i{top:0}', 'core/quote': 'q{top:0}', 'core/table': 'td{top:0}' },
		themed: { 'core/quote': 'q{top:1px}', 'core/table': 'td{top:1px}' },
	};
	const labels = async (changes: Partial<Item>) =>
		(await sheetsOf(css, changes)).map(({ label }) => label);

	expect(await labels({ blocks: ['core/quote', 'core/paragraph', 'core/image'] })).toEqual([
		'base',
		'core-image',
		'core-quote',
		'global',
		'core-quote',
	]);
	expect(await labels({ content: '<img class="alignleft">' })).toEqual([
		'base',
		'classic',
		'global',
	]);
});

test("an item's own rules keep their colours, and cannot end their style element", async () => {
	const item = anItem(1, {
		css: '.a a{color:#111;filter:url(#duotone);content:"</style><script>"}',
	});
	const { css } = (await aPreparer().preparer.prepare(aSnapshot([item]))).body(1);

	expect(css).toBe(`.a a${IN}{color:#111;filter:url(#duotone);content:"\\3c /style><script>"}`);
});

test('a style element in the content does not reach the rest of the page', async () => {
	expect((await prepared('<style>header>a{top:0}</style>')).html).toBe(
		`<style>header>a${IN}{top:0}</style>`,
	);
});
