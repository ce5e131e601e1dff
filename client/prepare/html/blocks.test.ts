import { describe, expect, test } from 'vitest';
import { type Part, splitBlocks } from '../../plan/pages/blocks.ts';
import { NO_DECLARATIONS } from '../declarations.ts';
import { anItem, aPreparer, aSite, aSnapshot, CMS } from '../tests/fixtures.ts';

const SOURCES = {
	'core/button': {
		text: { source: 'rich-text', selector: 'a' },
		url: { source: 'attribute', selector: 'a', attribute: 'href' },
		download: { source: 'attribute', type: 'boolean', selector: 'a', attribute: 'download' },
		odd: { source: 'text', selector: 'a::before' },
	},
	'core/quote': { citation: { source: 'html', selector: 'cite' } },
	'core/table': {
		rows: {
			source: 'query',
			selector: 'tr',
			query: {
				cells: {
					source: 'query',
					selector: 'td',
					query: { text: { source: 'text' }, tag: { source: 'tag' } },
				},
			},
		},
	},
};

const marked = (html: string, name?: string, attributes = {}) =>
	`<!--chisel:block-->${html}<!--/chisel:block${name ? ` ${JSON.stringify({ name, attributes })} ` : ''}-->`;
const BUTTON = `<div class="wp-block-button" id="go"><a href="${CMS}/?p=1">Go <b>on</b></a></div>`;
const button = marked(BUTTON, 'core/button');

async function bodyOf(content: string, { swapped = [] as string[], item = {} } = {}) {
	const withAttributes = swapped.length > 0 ? [] : Object.keys(SOURCES);
	const snapshot = aSnapshot(
		[anItem(1, { content, blocks: swapped, ...item })],
		aSite({ blocks: { withAttributes, sources: SOURCES } }),
	);

	return (
		await aPreparer().preparer.prepare(snapshot, {
			declared: { ...NO_DECLARATIONS, blocks: swapped },
		})
	).body(1);
}

/** Writes parts as `name(inner)`. */
const sketch = (parts: Part[]): string =>
	parts
		.map((part) => (typeof part === 'string' ? part : `${part.name}(${sketch(part.inner)})`))
		.join('');

describe('a marked block', () => {
	test('has its attributes and those in its HTML, with the public site’s URLs', async () => {
		const body = await bodyOf(marked(BUTTON, 'core/button', { width: 50, link: `${CMS}/?p=1` }));

		expect(body.html).not.toContain('<!--');
		expect(splitBlocks(body, ['core/button'])).toEqual([
			{
				name: 'core/button',
				inner: [],
				props: {
					html: body.html,
					blockProps: { class: 'wp-block-button', id: 'go' },
					attributes: {
						width: 50,
						link: '/post-1/',
						url: '/post-1/',
						text: 'Go <b>on</b>',
						download: false,
					},
				},
			},
		]);
	});

	test('has a list for each query', async () => {
		const { blocks } = await bodyOf(
			marked('<table><tr><td>a &amp; b</td></tr></table>', 'core/table'),
		);

		expect(blocks?.[0]?.attributes).toEqual({ rows: [{ cells: [{ text: 'a & b', tag: 'td' }] }] });
	});

	test('is swapped at any depth, and takes no attribute from its inner blocks', async () => {
		const quote = (inner: string, cite: string) =>
			marked(`<blockquote>${inner}<cite>${cite}</cite></blockquote>`, 'core/quote');
		const inner = marked('<p>A</p>') + quote(marked(`<div>${button}</div>`), 'Inner');
		const body = await bodyOf(`<p>😀</p>${quote(inner, 'Outer')}${button}`, {
			item: { fullWidth: true },
		});

		expect(sketch(splitBlocks(body, ['core/quote', 'core/button']))).toBe(
			'<div class="alignfull"><p>😀</p>core/quote(<p>A</p>core/quote(<div>core/button()</div>))core/button()</div>',
		);
		expect(sketch(splitBlocks(body, ['core/button']))).toContain(
			'<div>core/button()</div><cite>Inner',
		);
		expect(splitBlocks(body, [])).toEqual([body.html]);
		expect(body.blocks?.map(({ attributes }) => attributes.citation)).toEqual([
			'Outer',
			'Inner',
			undefined,
			undefined,
		]);
	});

	test('may have no HTML', async () => {
		const body = await bodyOf(marked('', 'my/map') + marked('', 'my/map') + button);

		expect(sketch(splitBlocks(body, ['my/map', 'core/button']))).toBe(
			'my/map()my/map()core/button()',
		);
	});

	test.for([
		`<!--chisel:block--><p>Cut short`,
		`<div><!--chisel:block--></div><!--/chisel:block {"name":"core/button"} -->`,
		`<!--chisel:block--><p>A</p><!--/chisel:block {"name":-->`,
		`<textarea>${button}</textarea>`,
	])('stays HTML if its comments are damaged: %s', async (content) => {
		const body = await bodyOf(content);

		expect(body.blocks).toBeUndefined();
		expect(body.html).not.toContain('<!--');
	});
});

test('a block that WordPress does not mark is found by its class', async () => {
	const content = `<div class="wp-block-group"><div class="wp-block-group__inner-container"><p>A</p>${BUTTON}</div></div>`;
	const swapped = ['core/button', 'core/group'];
	const body = await bodyOf(content, { swapped });

	expect(sketch(splitBlocks(body, swapped))).toBe('core/group(<p>A</p>core/button())');
	expect(body.blocks?.[1]?.attributes).toMatchObject({ url: '/post-1/' });
});
