/**
 * `chisel build` with a kept data folder, held against Astro's own build. The tests are one story, and run
 * in this order.
 */
import { existsSync, mkdirSync, rmSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { listFiles } from '../client/engine/files.ts';
import { siteFiles } from './support/folders.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { inSearchIndex } from './support/search.ts';
import { createSite, type Site } from './support/site.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

const OWN_PAGE = `---
import { getItems } from 'chisel-wp/content';

const [latest] = await getItems({ limit: 1 });
const outside = process.env.OUTSIDE && (await (await fetch(process.env.OUTSIDE)).json()).name;
---
<html lang="en"><body>{latest?.title} {outside}</body></html>`;

let wp: WordPress;
let site: Site;
let ids: number[];

const madeAnew = (output: string) => Number(/(\d+) files? made anew/.exec(output)?.[1]);

beforeAll(async () => {
	wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
	ids = await publishPosts(wp, 25);
	await savePost(wp, { ID: ids[5], post_content: '<p>Signed, Quenneville.</p>' });
	wp.muPlugin(
		'long-path',
		`add_filter( 'chisel_item_path', fn ( $path ) => str_replace( 'too-long', str_repeat( 'a', 300 ), $path ) );`,
	);
	site = await createSite({ wp, files: { 'src/pages/latest.astro': OWN_PAGE } });
	await site.build();
});

afterAll(async () => {
	await site?.stop();
	await wp?.stop();
});

test('in a fresh clone, an edit compiles nothing, renders a few files, and can be found', async () => {
	await savePost(wp, { ID: ids[3], post_content: '<p>A zeppelin.</p>' });
	utimesSync(join(site.dir, 'astro.config.ts'), 1, 1);
	rmSync(site.dist, { recursive: true });

	const output = await site.build();

	expect(output).not.toContain('Compiling');
	expect(madeAnew(output)).toBeLessThan(10);
	expect(site.has('/post-20/')).toBe(true);
	expect(inSearchIndex(site.dist, 'fragment')).toContain('zeppelin');
});

test('a name that an edit has erased leaves the search index, and emptied files are mended', async () => {
	const before = siteFiles(site.dist);
	const data = join(site.dir, '.chisel');
	const emptied = listFiles(data).filter((path) =>
		/^\/assets-v1\/|\/public\/(_chisel\/|post-20\/)/.test(path),
	);

	expect(inSearchIndex(site.dist, 'index')).toContain('quennevill');
	emptied.forEach((path) => truncateSync(data + path));
	await savePost(wp, { ID: ids[5], post_content: '<p>Signed.</p>' });

	expect(await site.build()).toContain('damaged files');
	expect(inSearchIndex(site.dist, 'index') + inSearchIndex(site.dist, 'fragment')).not.toMatch(
		/quennevill/i,
	);

	const after = siteFiles(site.dist);

	for (const path of Object.keys(before).filter((each) => /^\/(_chisel|post-20)\//.test(each))) {
		expect(after[path], path).toBe(before[path]);
	}
});

test("after a withdrawal, a new post and a path that is too long, the output is Astro's, and has no withdrawn word", async () => {
	const tooLong = await savePost(wp, { post_title: 'Too long' });

	await savePost(wp, { ID: ids[3], post_status: 'draft' });
	await savePost(wp, { post_title: 'The newest' });
	site.write('dist/stray.txt', '');
	site.write('dist/post-9/index.html', 'Edited by a deploy script');
	await site.build();

	const incremental = siteFiles(site.dist);

	expect(inSearchIndex(site.dist, 'index') + inSearchIndex(site.dist, 'fragment')).not.toMatch(
		/zeppelin|post-4/,
	);
	expect(site.read('/latest/')).toContain('The newest');
	expect(JSON.parse(site.read('/chisel.json')).failed).toEqual([
		{ ids: [tooLong], reason: expect.stringContaining('too long') },
	]);

	await site.buildWithAstro({ CHISEL_DATA_DIR: '.chisel/clean' });
	expect(incremental).toEqual(siteFiles(site.dist));
});

test('a file in the kept copy that cannot be replaced holds up no withdrawal', async () => {
	const stuck = join(site.dir, '.chisel/build-v1/public/post-8/index.html');

	rmSync(stuck);
	mkdirSync(stuck);
	await savePost(wp, { ID: ids[6], post_status: 'private' });

	expect(await site.build()).toMatch(/Astro renders every page.*post-8/);
	expect([site.has('/post-7/'), site.has('/post-8/')]).toEqual([false, true]);
	rmSync(stuck, { recursive: true });
});

test("an outDir that is the project's own folder is refused, and nothing is lost", async () => {
	mkdirSync(join(site.dir, '_astro'));

	expect(await site.chisel('build', '--out', '.')).toMatchObject({
		code: 1,
		output: expect.stringContaining('holds the project'),
	});
	expect(existsSync(join(site.dir, 'src'))).toBe(true);
});

test('a first build whose search index fails leaves the output as it was', async () => {
	const before = siteFiles(site.dist);

	await savePost(wp, { post_title: 'Never indexed' });
	rmSync(join(site.dir, '.chisel/build-v1/public'), { recursive: true });

	await expect(site.build({ PAGEFIND_EXTENDED_BINARY_PATH: '/usr/bin/false' })).rejects.toThrow(
		'Pagefind could not index the site',
	);
	expect(siteFiles(site.dist)).toEqual(before);

	await site.build();
	expect(inSearchIndex(site.dist, 'fragment')).toContain('Never indexed');
});

test('a variable that the code names is followed, and a page that reads elsewhere is never kept', async () => {
	wp.muPlugin(
		'outside',
		`add_filter( 'rest_index', fn () => new WP_REST_Response( array( 'name' => get_option( 'outside' ) ) ) );`,
	);

	for (const name of ['first', 'second']) {
		await wp.php(`update_option( 'outside', $args );`, name);
		await site.build({ OUTSIDE: `${wp.url}/wp-json/` });
		expect(site.read('/latest/')).toContain(name);
	}
});
