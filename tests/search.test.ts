/**
 * The search index in parts, with real Pagefind, as a browser that stays open sees it. The tests are one
 * story, and run in this order.
 */
import { mkdirSync, readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from '@playwright/test';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SearchIndex } from '../client/search/search-index.ts';
import { searchableOf, SearchablePages } from '../client/search/searchable.ts';
import { temporaryFolder } from '../tools/leftovers.ts';
import { freePort } from '../tools/ports.ts';
import { launchBrowser } from './support/browser.ts';
import { hostStatically } from './support/pages.ts';
import { inSearchIndex } from './support/search.ts';

const folder = temporaryFolder('search').path;
const site = join(folder, 'site');
const pages = new SearchablePages();
const open = () => new SearchIndex({ site, notes: join(folder, 'notes'), pages, partSize: 3 });

let index = open();
let browser: Browser;
let page: Page;
let stopHost: () => void;

function write(slug: string, text: string, { lang = 'en', aside = '' } = {}) {
	const html = `<html lang="${lang}"><body><main data-pagefind-body><h1>${slug}</h1><p>${text}</p>
		<div data-pagefind-ignore><div></div>${aside}</div></main>${aside}</body></html>`;

	rmSync(join(site, slug), { recursive: true, force: true });
	mkdirSync(join(site, slug), { recursive: true });
	writeFileSync(join(site, slug, 'index.html'), html);
	pages.set(`/${slug}/index.html`, searchableOf(Buffer.from(html)));
}

function find(term: string): Promise<string[]> {
	return page.evaluate(`import('/docs/pagefind/pagefind.js')
		.then(({ search }) => search(${JSON.stringify(term)}))
		.then(({ results }) => Promise.all(results.map(async ({ data }) => decodeURI((await data()).url))))`);
}

beforeAll(async () => {
	const port = await freePort();

	write('un', 'walnut rivière', { lang: 'fr' });
	['a', 'b', 'c', 'd', '朝'].forEach((slug) => write(slug, `walnut only${slug}`));
	write('e', 'walnut zeppelin');
	await index.merge();

	stopHost = await hostStatically({ dist: site, port, read: () => '' } as any, '/docs');
	browser = await launchBrowser();
	page = await browser.newPage();
	await page.goto(`http://127.0.0.1:${port}/docs/a/`);
});

afterAll(async () => {
	await browser?.close();
	stopHost?.();
});

test("a search covers every part, in the page's language", async () => {
	expect((await find('walnut')).sort()).toEqual(
		['a', 'b', 'c', 'd', 'e', '朝'].map((slug) => `/docs/${slug}/`),
	);
});

test('a change outside the searchable text indexes nothing', async () => {
	write('a', 'walnut onlya', { aside: 'Related: something new' });
	await index.update();

	expect(index.canMerge).toBe(false);
});

test('an edit is found with no merge, once, and ranks among the rest', async () => {
	write('朝', 'hazel zeppelin zeppelin zeppelin');
	await index.update();

	expect(await find('hazel')).toEqual(['/docs/朝/']);
	expect(await find('walnut')).toHaveLength(5);
	expect(await find('zeppelin')).toEqual(['/docs/朝/', '/docs/e/']);
	expect([index.canMerge, index.mustMerge]).toEqual([true, false]);
});

test('an edit that is undone after a restart is found', async () => {
	index = open();
	write('朝', 'walnut only朝');
	await index.update();

	expect(await find('walnut')).toHaveLength(6);
	expect(await find('hazel')).toEqual([]);
});

test('a withdrawn page is at once in no result and no excerpt, and its words leave with a merge', async () => {
	pages.set('/e/index.html', undefined);
	await index.update();

	expect(await find('zeppelin')).toEqual([]);
	expect(inSearchIndex(site, 'fragment')).not.toContain('zeppelin');
	expect(inSearchIndex(site, 'index')).toContain('zeppelin');

	await index.merge();

	expect(inSearchIndex(site, 'index')).not.toContain('zeppelin');
	expect(await find('walnut')).toHaveLength(5);
	expect(index.canMerge).toBe(false);
});

test('a page that is withdrawn during a merge is in no excerpt after it', async () => {
	write('f', 'quince');

	const merging = index.merge();

	await new Promise(setImmediate);
	pages.set('/f/index.html', undefined);
	await merging;

	expect(inSearchIndex(site, 'fragment')).not.toContain('quince');
});

test('old words are erased with no merge, and the other pages of the part are found as before', async () => {
	write('a', 'walnut Müller Jørgensen zzz');
	write('b', 'a walnut Müller onlyb zzz');
	await index.merge();
	write('a', 'walnut');
	await index.update();

	expect(inSearchIndex(site, 'index')).toContain('rgensen');
	expect(index.eraseOutdated()).toBe(true);
	expect(inSearchIndex(site, 'index')).not.toContain('rgensen');

	await page.reload();
	expect(await find('müller')).toEqual(['/docs/b/']);
	expect(await find('onlyb')).toEqual(['/docs/b/']);
	expect(await find('walnut')).toHaveLength(5);
});

test('a word by which a chunk of the index is listed needs a merge', async () => {
	write('b', 'walnut');
	await index.update();

	expect(index.eraseOutdated()).toBe(false);
	await index.merge();
	expect(inSearchIndex(site, 'index')).not.toContain('zzz');
});

test('an index that a power cut has emptied in part is made again', async () => {
	const chunks = join(site, 'pagefind/index');

	readdirSync(chunks).forEach((name) => truncateSync(join(chunks, name)));
	index = open();
	await index.merge();

	await page.reload();
	expect(await find('walnut')).toHaveLength(5);
});
