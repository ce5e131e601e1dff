/** Chisel in projects that are not the plain starter. The tests are one story, and run in order. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { root } from '../tools/paths.ts';
import { freePort, isListening } from '../tools/ports.ts';
import { siteFiles } from './support/folders.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { createSite, type Site, type SiteOptions } from './support/site.ts';
import { SECRET, webhook } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
const [first = 0] = await publishPosts(wp, 2);
const sites: Site[] = [];

await savePost(wp, { ID: first, post_content: `<p>See <a href="${wp.url}/post-2/">more</a>.</p>` });
afterAll(() => Promise.all([wp.stop(), ...sites.map((site) => site.stop())]));

async function project(options: Partial<SiteOptions>) {
	const site = await createSite({ wp, ...options, env: { CHISEL_SECRET: SECRET } });

	sites.push(site);

	return site;
}

function fixtureFile(path: string) {
	return readFileSync(join(root, 'tests/fixtures/own-project', path), 'utf8');
}

test('an existing project takes the loader alone, and gets nothing that it did not ask for', async () => {
	const site = await project({ fixture: 'own-project' });

	expect(await site.astro('build')).toMatchObject({ code: 0 });
	expect(site.read('/')).toMatch(/<a href="\/post-2\/">Post 2<\/a> in Uncategorized[^]*Post 1/);
	expect(site.read('/post-1/')).toContain('<a href="/post-2/">more</a>');
	expect(
		site
			.files()
			.filter((path) => !path.startsWith('/_chisel/'))
			.sort(),
	).toEqual(['/chisel.json', '/index.html', '/post-1/index.html', '/post-2/index.html']);
});

test('under a base path, links and stylesheets carry the base, and chisel serve keeps the pages current', async () => {
	const config = fixtureFile('astro.config.ts').replace(
		'integrations',
		"base: '/docs', integrations",
	);
	const site = await project({ fixture: 'own-project', files: { 'astro.config.ts': config } });

	await site.build();
	const stylesheet =
		/stylesheet" href="\/docs(\/[^"]+)"/.exec(site.read('/post-1/'))?.[1] ?? 'none';

	expect(site.read('/')).toContain('href="/docs/post-1/"');
	expect(site.read('/post-1/')).toContain('<a href="/docs/post-2/">more</a>');
	expect(site.has(stylesheet)).toBe(true);

	await site.serve();
	await savePost(wp, { ID: first, post_title: 'Renamed' });
	expect((await site.get('/docs/api/rebuild', webhook())).status).toBe(202);

	await expect.poll(async () => (await site.get('/docs/')).text).toContain('Renamed');
	expect((await site.get(`/docs${stylesheet}`)).status).toBe(200);
});

test('the whole starter works under a base path, with no closing slashes if the config says so', async () => {
	const port = await freePort();
	const config = `import chisel from 'chisel-wp';
		export default { base: '/docs', trailingSlash: 'never', integrations: [chisel({ view: './src/views/View.astro' })] };`;
	const site = await project({ port, files: { 'astro.config.ts': config } });

	async function expectSite() {
		const { text } = await site.get('/docs/post-1');
		const links = new Set(text.match(/(?<=href=")\/[^"]*/g));

		expect(links).toContain('/docs/post-2');

		for (const link of links) {
			expect([link, (await site.get(link)).status]).toEqual([link, 200]);
		}

		expect((await site.get('/docs/api/preview?token=x')).headers.get('location')).toBe(
			'/docs/preview/?token=x',
		);
		expect((await site.get('/else/feed.xml')).status).toBe(404);
	}

	await site.build();
	const server = await site.serve();

	expect(siteFiles(site.served)).toEqual(siteFiles(site.dist));
	expect((await site.get('/docs/post-1/')).headers.get('location')).toBe('/docs/post-1');
	await expectSite();
	await server.stop();

	const dev = site.startAstro(['dev', '--host', '127.0.0.1', '--port', String(port)]);

	await dev.until(() => isListening(port));
	await expectSite();
	await dev.stop();
});

test('a page of one’s own beside the starter wins its path, and does not stay stale', async () => {
	const site = await project({
		files: {
			'src/content.config.ts': fixtureFile('src/content.config.ts'),
			'src/pages/index.astro': fixtureFile('src/pages/index.astro'),
			'src/views/Reading.astro': `---
				import { getCollection } from 'astro:content';
				import View from './View.astro';
				await getCollection('posts');
				---
				<View page={Astro.props.page} />`.replaceAll('\t', ''),
			'astro.config.ts': `import chisel from 'chisel-wp';
				export default { integrations: [chisel({ view: './src/views/Reading.astro' })] };`,
			'src/pages/stars.json.ts': `import { cached } from 'chisel-wp/cache';
				export const GET = async () => Response.json(await cached({ source: 'stars' }, Math.random));`,
			'src/pages/slow.json.ts': `import { readFileSync } from 'node:fs';
				import { cached } from 'chisel-wp/cache';
				const load = async () => (await new Promise((done) => setTimeout(done, 1000)), readFileSync('source.txt', 'utf8'));
				export const GET = async () => new Response(await cached({ source: 'slow', ttl: 0 }, load));`,
			'source.txt': 'old',
		},
	});

	await site.serve();

	// A slow source is waited for, by the compile that follows an edit.
	site.write('source.txt', 'new');
	await savePost(wp, { post_title: 'An occasion' });
	await site.get('/api/rebuild', webhook());
	await expect.poll(async () => (await site.get('/slow.json')).text).toBe('new');
	await site.idle();

	// The server and its compiles must go on sharing one store.
	expect(await site.chisel('cache', 'clear')).toMatchObject({ code: 0 });
	expect(await site.chisel('sync')).toMatchObject({ code: 0 });

	await savePost(wp, { post_title: 'Brand new' });
	await site.get('/api/rebuild', webhook());

	await expect.poll(async () => (await site.get('/')).text).toContain('Brand new</a> in');
	await site.idle();
	await site.build();
	expect(siteFiles(site.served)).toEqual(siteFiles(site.dist));
});
