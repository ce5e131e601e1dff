// One story: a site that is already built, and served, declares its fields and then changes them.

import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { startConnected } from './support/connected.ts';
import { savePost } from './support/posts.ts';

const config = (more = '') => `import chisel from 'chisel-wp';
export default { integrations: [chisel({ view: './src/View.astro', search: false, ${more} })] };`;

const schema = (year: string) => `import { z } from 'astro/zod';
import { card } from 'chisel-wp/fields';
export const post = z.object({ year: ${year}, related: card() });`;

const VIEW = `---
const { page } = Astro.props;

if (page.view === 'item' && page.head.title.includes('Breaks')) throw new Error('The view broke.');
---
<pre set:html={JSON.stringify(page.body?.fields ?? null)} />`;

const COLLECTIONS = `import { defineCollection } from 'astro:content';
import { chiselLoader } from 'chisel-wp/loader';
export const collections = { posts: defineCollection({ loader: chiselLoader() }) };`;

const LOADED = `---
import { getCollection } from 'astro:content';

const posts = await getCollection('posts');
---
<pre set:html={JSON.stringify(Object.fromEntries(posts.map(({ data }) => [data.slug, data.fields])))} />`;

const { wp, site } = await startConnected({
	'astro.config.ts': config(),
	'src/View.astro': VIEW,
	'src/fields.ts': `import { post } from './post.ts';\nexport default { post };`,
	'src/post.ts': schema('z.int().nullish()'),
});

afterAll(() => Promise.all([site.stop(), wp.stop()]));
wp.muPlugin('acf', readFileSync(new URL('fixtures/routes/acf.php', import.meta.url), 'utf8'));

const empty = await savePost(wp, { post_title: 'Empty', meta_input: { year: '' } });
const odd = await savePost(wp, { post_title: 'Odd', meta_input: { year: 1.5 } });
const good = await savePost(wp, { post_title: 'Good', meta_input: { year: 1999, related: empty } });
const printed = (html: string) => JSON.parse(/<pre>(.*)<\/pre>/.exec(html)?.[1] ?? 'null');

test('without a declaration, a view gets the fields as ACF sends them', async () => {
	await site.build();

	expect(printed(site.read('/empty/'))).toMatchObject({ year: '', related: null, photo: false });
	expect(site.has('/odd/')).toBe(true);
});

test('once they are declared, an item that does not fit fails alone, also for the loader', async () => {
	site.write('astro.config.ts', config(`fields: './src/fields.ts'`));
	site.write('src/content.config.ts', COLLECTIONS);
	site.write('src/pages/loaded.astro', LOADED);
	await site.build();

	const fields = {
		empty: { year: null, related: null },
		good: { year: 1999, related: expect.objectContaining({ href: '/empty/' }) },
	};

	expect(printed(site.read('/empty/'))).toEqual(fields.empty);
	expect(printed(site.read('/loaded/'))).toEqual(fields);
	expect(site.has('/odd/')).toBe(false);
	expect(JSON.parse(site.read('/chisel.json')).failed).toEqual([
		{ ids: [odd], reason: expect.stringContaining('“year”') },
	]);
});

test('chisel serve shows a held item only while its last good fields are the declared ones', async () => {
	site.write('src/content.config.ts', 'export const collections = {};');
	site.write('src/pages/loaded.astro', '');

	const server = await site.serve();
	const page = async (path: string) => printed((await site.get(path)).text);

	await wp.php('wp_update_post( $args );', { ID: good, post_title: 'Breaks' });
	await server.until(() => server.output().includes('keeps its last good page'));
	expect(await page('/good/')).toMatchObject({ year: 1999 });
	await server.stop();

	// Only a transform differs, in a file that the declaration imports.
	site.write('src/post.ts', schema('z.int().nullish().transform(String)'));

	const again = await site.serve();

	expect(await page('/empty/')).toEqual({ year: 'null', related: null });
	expect((await site.get('/good/')).status).toBe(404);
	expect(again.output()).toMatch(/"Breaks".*has no page/);
});

test('a declaration that no item fits stops the build, and the last output stays', async () => {
	site.write('src/post.ts', `${schema('z.int()').slice(0, -1)}.extend({ unsent: z.string() });`);

	expect(await site.chisel('build')).toEqual({
		code: 1,
		output: expect.stringContaining('No post fits its declared fields'),
	});
	expect(site.has('/empty/')).toBe(true);
});
