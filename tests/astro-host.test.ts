/**
 * What works under astro dev must work under chisel serve: one project that uses much of Astro.
 * The tests are one story, and run in order.
 */
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, expect, test } from 'vitest';
import { temporaryFolder } from '../tools/leftovers.ts';
import { root } from '../tools/paths.ts';
import { siteFiles } from './support/folders.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { createSite } from './support/site.ts';
import { SECRET, webhook } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

const data = temporaryFolder('data');
const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
const [first = 0, second = 0, third = 0] = await publishPosts(wp, 3);
const logo = sharp({ create: { width: 80, height: 80, channels: 3, background: 'teal' } });
const site = await createSite({
	wp,
	env: { CHISEL_SECRET: SECRET, CHISEL_DATA_DIR: data.path },
	overlay: join(root, 'tests/fixtures/astro-host'),
	files: { 'src/logo.png': await logo.png().toBuffer(), '.env': 'GREETING=Hello from .env' },
});
let server = await site.serve();

afterAll(() => Promise.all([wp.stop(), site.stop()]).then(() => data.remove()));

async function edit(fields: Record<string, unknown>) {
	const id = await savePost(wp, fields);

	await site.get('/api/rebuild', webhook());
	await site.idle();

	return id;
}

const text = async (path: string, init?: RequestInit) => (await site.get(path, init)).text;
const manifest = async () => JSON.parse(await text('/chisel.json'));
const member = { headers: { cookie: 'member=yes' } };

test('the served folder equals a build, with images, scoped styles and other integrations’ files', async () => {
	const output = await site.build({ CHISEL_DATA_DIR: '.chisel' });

	expect(output).toMatch(/static build leaves out .*src\/pages\/now\.astro/);
	// The build also has the original image of the page that it has left out.
	const built = Object.entries(siteFiles(site.dist)).filter(([path]) => !path.endsWith('.png'));

	expect(siteFiles(site.served)).toEqual(Object.fromEntries(built));
	expect(await text('/humans.txt')).toBe('Made by hand.');
	expect(await text('/sitemap.xml')).toContain('/read/post-2/</loc>');

	const image = /src="(\/_astro\/logo[^"]+webp)"/.exec(await text('/post-1/'))?.[1] ?? 'none';

	expect((await site.get(image)).headers.get('content-type')).toBe('image/webp');
});

test('on-demand pages, endpoints, actions, server islands and redirects answer', async () => {
	const now = await text('/now/?name=Sam');
	const image = /src="(\/_image[^"]+)"/.exec(now)?.[1]?.replaceAll('&amp;', '&') ?? 'none';
	const island = /\/_server-islands\/[^"]+/.exec(now)?.[0] ?? 'none';
	const post = (path: string, body: BodyInit, headers = {}) =>
		site.get(path, { method: 'POST', body, headers: { origin: site.url, ...headers } });

	expect(now).toContain('Hello from .env, Sam, at 127.0.0.1: Post 3');
	expect((await site.get(image)).headers.get('content-type')).toBe('image/webp');
	expect(await text(island.replaceAll('&amp;', '&'), member)).toContain('A member');
	expect(await site.get('/now/?missing')).toMatchObject({
		status: 404,
		text: expect.stringContaining('Page not found'),
	});
	expect((await site.get('/then')).headers.get('location')).toBe('/now/');
	expect(
		await post('/_actions/double', '21', { 'content-type': 'application/json' }),
	).toMatchObject({ text: '[42]' });

	expect((await post('/now/', new URLSearchParams())).status).toBe(200);
	expect(
		(await post('/now/', new URLSearchParams(), { origin: 'https://else.example' })).status,
	).toBe(403);
	expect(
		(await post('/now/', new Uint8Array(11 * 2 ** 20)).catch(() => ({ status: 413 }))).status,
	).toBe(413);

	await site.get('/now/?crash');
	await expect.poll(() => server.output()).toContain('Nobody awaits this');
	expect((await site.get('/post-1/')).status).toBe(200);
});

test('middleware sets headers, redirects, rewrites and guards, and stops no publishing', async () => {
	const page = await site.get('/post-1/');

	expect(page.headers.get('x-frame-options')).toBe('DENY');
	expect(page.text.match(/<!--signed-->/g)).toHaveLength(1);
	expect((await site.get('/old/')).headers.get('location')).toBe('/post-1/');
	expect(await text('/alias/')).toContain('The text of post 2.');

	const id = await edit({ post_title: 'Members', post_content: 'For members only.' });

	expect(await site.get('/members/')).toMatchObject({ status: 302, text: '' });
	expect(await text('/members/', member)).toContain('For members only.');
	expect(await site.health()).toMatchObject({ status: 'ok' });

	await wp.php(
		`( new Chisel\\Settings\\Settings() )->update( array( 'preview_url' => $args ) );`,
		site.url,
	);

	const link = await wp.rest<{ url: string }>('/chisel/v1/preview-link', {
		method: 'POST',
		as: 'editor',
		body: { id },
	});
	const preview = await fetch(link.body.url);

	expect(await preview.text()).toContain('For members only.');
	expect([...preview.headers].join()).toMatch(/no-store.*x-frame-options/);

	await edit({ ID: id, post_status: 'draft' });
});

test('own pages and collections follow an edit and a withdrawal, with no compile', async () => {
	await edit({ ID: first, post_title: 'Renamed' });
	await edit({ ID: second, post_status: 'private' });

	expect(await text('/read/post-1/')).toContain('<h1>Renamed</h1>');
	expect((await site.get('/read/post-2/')).status).toBe(404);
	expect(await text('/sitemap.xml')).not.toContain('post-2');
	expect(await text('/post-3/')).toContain('Collected: RENAMED, POST 3.');
	expect(server.output().match(/Compiling/g)).toHaveLength(1);
});

test('an item that makes a list fail on every page is held back alone', async () => {
	await edit({ ID: third, post_title: 'Poison' });
	await edit({ ID: first, post_content: 'Still published.' });

	expect(await text('/post-1/')).toMatch(/Still published[^]*Collected: RENAMED, POST 3\./);
	expect((await manifest()).failed).toMatchObject([{ ids: [third] }]);

	await edit({ ID: third, post_title: 'Mended' });

	expect(await text('/post-1/')).toContain('Collected: RENAMED, MENDED.');
	expect((await manifest()).failed).toBeUndefined();
});

test('after a restart, middleware runs from the first request, and no view renders again', async () => {
	await server.stop();
	server = site.startChisel(['serve']);
	await server.until(() => site.health().then(Boolean));

	expect((await site.get('/post-1/')).headers.get('x-frame-options')).toBe('DENY');
	await expect.poll(() => server.output()).toContain('0 files written, 0 removed');
});
