/** A site under `astro dev`, and under an adapter. The tests are one story, and run in order. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { listFiles } from '../client/engine/files.ts';
import { freePort, isListening } from '../tools/ports.ts';
import { start } from '../tools/processes.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { pass, startProxy } from './support/proxy.ts';
import { createSite, NODE_ADAPTER, type Site } from './support/site.ts';
import { SECRET } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

const port = await freePort();
const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
const host = await startProxy(wp);
const [first = 0] = await publishPosts(wp, 2);
const draft = await savePost(wp, {
	post_status: 'draft',
	post_title: 'An unfinished thought',
	post_content: `<pre class="wp-block-code language-js"><code>const a = 1;</code></pre><a href="/?p=${first}">x</a>`,
});

await wp.php(
	`( new Chisel\\Settings\\Settings() )->update( array( 'preview_url' => $args ) );`,
	`http://127.0.0.1:${port}`,
);
const link = await wp.rest('/chisel/v1/preview-link', {
	method: 'POST',
	as: 'editor',
	body: { id: draft },
});
const token = new URL((link.body as { url: string }).url).searchParams.get('token') ?? '';

afterAll(() => Promise.all([wp.stop(), host.stop()]));

async function expectPreviews(site: Site) {
	const { headers: redirect } = await site.get(`/api/preview?token=${token}`);
	const { status, headers, text } = await site.get(redirect.get('location') ?? '');
	const refused = await site.get(`/preview/?token=${token}x`);

	expect(status).toBe(200);
	expect(text).toContain('An unfinished thought');
	expect(text).toContain('<a href="/post-1/">x</a>');
	expect(text).toMatch(/<span[^>]*>const<\/span>/);
	expect(headers.get('cache-control')).toContain('no-store');
	expect(headers.get('x-robots-tag')).toContain('noindex');

	expect(refused.status).toBe(403);
	expect(refused.text).toContain('Blog');
	expect(refused.text).not.toContain('An unfinished thought');
}

describe('astro dev', async () => {
	const site = await createSite({ wp: host, port });

	async function startDev(ttl: string) {
		const args = ['dev', '--host', '127.0.0.1', '--port', String(port)];
		const server = site.startAstro(args, { CHISEL_CACHE_TTL: ttl });

		await server.until(() => isListening(port));

		return server;
	}

	afterAll(() => site.stop());

	test('within the TTL, neither it nor "chisel sync" asks WordPress', async () => {
		expect(await site.chisel('sync')).toMatchObject({ code: 0 });
		host.reset();
		const server = await startDev('3600');

		const { text } = await site.get('/post-1/');

		expect(text).toContain('The text of post 1.');
		expect((await site.get(/\/_chisel\/[^"]+/.exec(text)?.[0] ?? '')).status).toBe(200);
		expect((await site.get('/feed.xml')).text).toContain('<feed');
		expect(await site.get('/nothing/')).toMatchObject({
			status: 404,
			text: expect.stringContaining('Blog'),
		});
		expect((await site.chisel('sync')).output).toContain('The store is fresh');
		expect(host.requests.filter((url) => url.search.includes('chisel'))).toEqual([]);

		await expectPreviews(site);
		await server.stop();
	});

	test('after it, the store answers while WordPress is asked behind', async () => {
		const gate = Promise.withResolvers<void>();

		await savePost(wp, { ID: first, post_content: 'Refreshed.' });
		host.behaviour = (incoming, ...rest) =>
			incoming.url?.includes('changes')
				? gate.promise.then(() => pass(incoming, ...rest))
				: pass(incoming, ...rest);
		await startDev('1');

		expect((await site.get('/post-1/')).text).toContain('The text of post 1.');
		gate.resolve();
		await expect.poll(async () => (await site.get('/post-1/')).text).toContain('Refreshed.');
	});
});

test('under a server adapter, pages are static, previews work, and no secret is in the bundle', async () => {
	const password = await wp.applicationPassword('editor');
	const site = await createSite({
		wp,
		port,
		packages: NODE_ADAPTER,
		files: {
			'.env': `CHISEL_SECRET=${SECRET}\nCHISEL_WP_USER=editor\nCHISEL_WP_PASSWORD=${password}`,
			'astro.config.ts': `import node from '@astrojs/node';
				import chisel from 'chisel-wp';
				export default {
					adapter: node({ mode: 'standalone' }),
					integrations: [chisel({ view: './src/views/View.astro' })],
					// The adapter and Astro want different versions of this package.
					vite: { resolve: { noExternal: ['@astrojs/internal-helpers'] } },
				};`,
		},
	});

	await site.buildWithAstro();
	const server = start(process.execPath, [join(site.dist, 'server/entry.mjs')], { env: site.env });

	await server.until(() => isListening(port));
	await expectPreviews(site);

	expect(site.has('/client/post-1/')).toBe(true);
	expect(JSON.parse((await site.get('/chisel.json')).text)).toMatchObject({ previews: true });
	expect(await site.get('/nothing/')).toMatchObject({
		status: 404,
		text: site.read('/client/404.html'),
	});

	for (const path of listFiles(site.dist)) {
		const text = readFileSync(join(site.dist, path), 'latin1');

		expect(
			[SECRET, password, 'An unfinished thought'].filter((secret) => text.includes(secret)),
		).toEqual([]);
	}

	await server.stop();
	await site.stop();
});
