import { existsSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { Item } from '../wordpress/schema.ts';
import type { Content } from './content.ts';
import { preparePreview, previewContext } from './preview.ts';
import { aHost, anItem, aPreparer, aSite, aSnapshot, CMS, UPLOADS } from './tests/fixtures.ts';
import { jpeg, PDF } from './tests/images.ts';

const IN = ':where(.wp-content *)';
/** Makes a stylesheet large enough for a file of its own. */
const large = (css: string) => `${css}/*${'-'.repeat(3000)}*/`;
const css = (text: string) => (response: any) =>
	response.writeHead(200, { 'content-type': 'text/css' }).end(text);

/** The text of each plugin file that an item links to. */
function filesOf(content: Content, id = 1): string[] {
	return content
		.body(id)
		.stylesheets.filter((href) => href.includes('/plugin.'))
		.map((href) => readFileSync(content.assets().get(href)!, 'utf8'));
}

async function prepare(sheets: Record<string, string>, changes: Partial<Item> = {}, options = {}) {
	const made = aPreparer(options);
	const item = anItem(1, { stylesheets: Object.keys(sheets), ...changes });
	const snapshot = aSnapshot([item], aSite(), sheets);

	return { ...made, item, snapshot, content: await made.preparer.prepare(snapshot) };
}

test.each([
	['.kit h2{top:0}', `:is(.kit,body) h2${IN}{top:0}`],
	['body:not(.kit) p{top:0}', `body:not(:is(.kit,body)) p${IN}{top:0}`],
	['.other h2{top:0}', `.other h2${IN}{top:0}`],
	['body.kit{--a:1;margin:0}', 'body:is(.kit,body) :where(.wp-content){--a:1}'],
	[':root{--a:1;font-size:10px}', ':where(:root .wp-content){--a:1}'],
	['html{overflow:hidden}', ''],
	['@charset "utf-8";p{top:0}', `p${IN}{top:0}`],
])("a plugin's %s is confined to the content", async (text, expected) => {
	const { content } = await prepare({ a: text }, { bodyClasses: ['kit'] });

	expect(content.body(1).css).toBe(expected);
});

test("stylesheets keep their order between the theme's and the item's, and small ones share a file", async () => {
	const sheets = { a: 'a{top:0}', b: 'b{top:0}', c: large('i{top:0}'), d: 'q{top:0}' };
	const site = aSite({
		css: {
			global: 'p{top:0}',
			themed: {},
			blocks: { 'core/list': 'ul{top:0}', 'x/y': 'u{top:0}' },
		},
	});
	const item = anItem(1, {
		stylesheets: ['a', 'b', 'missing', 'c', 'd'],
		blocks: ['core/list', 'x/y'],
		css: 's{top:0}',
	});
	const content = await aPreparer().preparer.prepare(aSnapshot([item], site, sheets));
	const labels = content.body(1).stylesheets.map((url) => url.split(/[/.]/)[2]);

	expect(labels).toEqual(['base', 'core-list', 'global', 'plugin', 'plugin']);
	expect(filesOf(content)).toEqual([`a${IN}{top:0}\nb${IN}{top:0}`, `i${IN}{top:0}`]);
	expect(content.body(1).css).toBe(`q${IN}{top:0}s${IN}{top:0}`);
});

test('pages share a file, an edit leaves other items alone, and an unused file goes', async () => {
	const sheets = { all: large('.kit a{top:0}'), old: large('b{top:0}'), new: large('i{top:0}') };
	const page = (id: number, ...own: string[]) =>
		anItem(id, { stylesheets: ['all', ...own], bodyClasses: ['kit', `page-id-${id}`] });
	const { preparer, dataDir } = aPreparer();
	const before = await preparer.prepare(
		aSnapshot([page(1, 'old'), page(2), anItem(3)], aSite(), sheets),
	);
	const [shared, own] = before.body(1).stylesheets.slice(-2);
	const edited = () => aSnapshot([page(1, 'new'), page(2), anItem(3)], aSite(), sheets);
	const snapshot = edited();

	expect(before.body(2).stylesheets.at(-1)).toBe(shared);
	expect([...before.assetsOf(2).keys()]).toContain(shared);
	expect(filesOf(before, 3)).toEqual([]);

	const after = await preparer.prepare(snapshot);

	await preparer.cleanUp(after);
	expect(snapshot.reads).toEqual([1]);
	expect(after.assets().has(own!)).toBe(false);
	expect(existsSync(before.assets().get(own!)!)).toBe(false);

	const restarted = edited();

	await aPreparer({ dataDir }).preparer.prepare(restarted);
	expect(restarted.reads).toEqual([]);

	rmSync(after.assets().get(shared!)!);
	expect(filesOf(await aPreparer({ dataDir }).preparer.prepare(edited()))).toEqual(filesOf(after));
});

test('an item whose stylesheet the store lacked gets it later', async () => {
	const { preparer } = aPreparer();
	const items = [anItem(1, { stylesheets: ['a'] })];

	await preparer.prepare(aSnapshot(items));

	expect(
		(await preparer.prepare(aSnapshot(items, aSite(), { a: 'a{top:0}' }))).body(1).css,
	).not.toBe('');
});

test('fonts and backgrounds are local, and a font comes in one format', async () => {
	const host = await aHost({ '/f.woff2': 'font', '/wp-content/uploads/a.jpg': await jpeg(40, 20) });
	const sheet = large(`@font-face{src:url(${CMS}/f.eot);src:url(${CMS}/f.woff2),url(${CMS}/f.ttf)}
		a{background:url(${UPLOADS}/a.jpg)}`);
	const { content, warnings } = await prepare(
		{ sheet },
		{},
		{ media: 'local', wordpressUrl: host.url },
	);
	const urls = [...filesOf(content)[0]!.matchAll(/url\((.*?)\)/g)].map(([, url]) => url!);

	expect(urls.map((url) => content.assetsOf(1).has(url))).toEqual([true, true]);
	expect(content.fonts).toEqual({ [`${CMS}/f.woff2`]: urls[0] });
	expect(warnings).toEqual([]);
});

describe('an imported stylesheet', () => {
	test("on WordPress's host is fetched and scoped, in a preview too", async () => {
		const host = await aHost({
			'/a/?css=1': css('@import "b.css" (width>1px);a{background:url(x.svg)}'),
			'/a/b.css': css('@import "b.css";b{top:0}'),
		});
		const sheets = { a: `@import url("${CMS}/a/?css=1");` };
		const { content, item, snapshot, warnings } = await prepare(
			sheets,
			{},
			{ wordpressUrl: host.url },
		);
		const options = {
			wordpressUrl: host.url,
			origin: 'https://example.com',
			base: '',
			mediaHosts: [],
		};
		const preview = await preparePreview(
			{ ...item, stylesheetText: sheets },
			previewContext(snapshot, options),
			console,
		);

		expect(filesOf(content)).toEqual([
			`@media (width>1px){b${IN}{top:0}}a${IN}{background:url(${CMS}/a/x.svg)}`,
		]);
		expect(preview.body.css).toContain(filesOf(content)[0]);
		expect(warnings).toEqual([expect.stringContaining('in a loop')]);
	});

	test('on another host is left out with a warning, and that host is not asked', async () => {
		const other = await aHost({ '/all.css': css('body{margin:9em}') });
		const { content, warnings } = await prepare({ a: `@import url("${other.url}/all.css");` });

		expect(JSON.stringify(content.body(1))).not.toContain(other.url);
		expect(warnings).toEqual([expect.stringContaining('to mediaHosts')]);
		expect(other.requests).toEqual([]);
	});

	test('of a font service becomes local fonts', async () => {
		const service = await aHost({
			'/css?family=A': css('@font-face{src:url(/a.woff2)}'),
			'/a.woff2': 'font',
		});
		const sheets = { a: `@import url("${service.url}/css?family=A");` };
		const { content } = await prepare(sheets, {}, { fontHosts: [service.url] });

		expect(filesOf(content)[0]).toMatch(/^@font-face\{src:url\(\/_chisel\/a\.\w+\.woff2\)\}$/);
		expect(content.body(1).stylesheets.join()).not.toContain(service.url);
	});

	test('of a font service that is down stays a link, and edits do not ask again', async () => {
		const service = await aHost({ '/css': (response) => response.writeHead(503).end() });
		const sheets = { a: `@import url("${service.url}/css");` };
		const { preparer, item, warnings } = await prepare(sheets, {}, { fontHosts: [service.url] });
		const edited = await preparer.prepare(
			aSnapshot([{ ...item, content: 'New' }], aSite(), sheets),
		);

		expect(edited.body(1).stylesheets).toContain(`${service.url}/css`);
		expect(service.requests).toHaveLength(1);
		expect(warnings).toEqual([expect.stringContaining('Visitors load its fonts')]);
	});
});

test.each([
	['.card h2{color:#222}', true],
	[':is(.none,.card){background:#fff}', true],
	['.kit{color:#222}', true],
	['.cart h2{color:#222}', false],
	['.card h3{color:#222}', false],
	['.card{color:inherit;top:0}', false],
	['.card{color:#fff;background:#000}', false],
])("with a plugin's %s, that the page keeps the theme's scheme is %s", async (text, expected) => {
	const changes = { content: '<div class="card"><h2>A</h2></div>', bodyClasses: ['kit'] };
	const { content } = await prepare({ a: text }, changes);

	expect(content.body(1).stylesheets.join().includes('theme-colors')).toBe(expected);
});

test('a full-width item is wrapped as a full alignment, and says where its title is', async () => {
	const { content } = await prepare(
		{},
		{ content: '<h1 id="a">A</h1>', fullWidth: true, hidesTitle: true },
	);

	expect(content.body(1)).toMatchObject({
		html: '<div class="alignfull"><h1 id="a">A</h1></div>',
		titleIn: 'content',
	});
});

test('a new media stamp has uploads checked again, even after a restart and an outage', async () => {
	const [kept, deleted] = ['/wp-content/uploads/a.pdf', '/wp-content/uploads/b.pdf'];
	const host = await aHost({ [kept]: PDF, [deleted]: PDF });
	const options = { media: 'local', wordpressUrl: host.url };
	const { dataDir } = aPreparer();
	const content = `<a href="${kept}">A</a><a href="${deleted}">B</a>`;

	async function filesWith(changes: Partial<Item>) {
		const { preparer } = aPreparer({ ...options, dataDir });
		const assets = (
			await preparer.prepare(aSnapshot([anItem(1, { content, ...changes })]))
		).assets();

		preparer.close();
		return [...assets.keys()].filter((path) => path.endsWith('.pdf'));
	}

	const before = await filesWith({ mediaStamp: '1' });

	expect(await filesWith({ mediaStamp: '1', titleText: 'Edited' })).toEqual(before);
	expect(host.requests).toHaveLength(2);

	host.files[kept] = `${String(PDF)} replaced`;
	host.files[deleted] = (response) => response.writeHead(503, { 'retry-after': '999' }).end();
	expect(await filesWith({ mediaStamp: '2' })).toContain(before[1]);

	delete host.files[deleted];
	const after = await filesWith({ mediaStamp: '2' });

	expect(after).toEqual([expect.stringContaining('/a.')]);
	expect(after).not.toContain(before[0]);
});
