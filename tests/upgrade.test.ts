/**
 * Follows one site from each release to today's code, a side at a time. It drives the plugin only by
 * its REST routes, so that the same lines work on every version. The tests are one story, and run in order.
 */
import { randomBytes } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { VERSION } from '../client/version.ts';
import { jpeg } from '../client/prepare/tests/images.ts';
import { pluginZip } from '../tools/package/plugin-zip.ts';
import { freePort } from '../tools/ports.ts';
import { upload } from './support/blocks.ts';
import { oldRelease, type Release } from './support/old-release.ts';
import { elements } from './support/pages.ts';
import { replacePlugin } from './support/plugin-upload.ts';
import { savePost } from './support/posts.ts';
import { down, startProxy, type Proxy } from './support/proxy.ts';
import { startReceiver, type Received } from './support/receiver.ts';
import { createSite, type Site } from './support/site.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

describe.each<Release>(['0.1.0', '0.2.0'])('from %s', async (release) => {
	const old = await oldRelease(release);
	const hosted = await startReceiver();
	let wp: WordPress;

	/** Both have the release's starter. The first has its library too, and the second has today's. */
	let oldClient: Site;
	let newClient: Site;
	let host: Proxy;
	let ids: Record<'harbour' | 'passing' | 'draft' | 'revoked' | 'overridden', number>;
	let tokens: Record<'shared' | 'revoked' | 'unsaved', string>;
	let oldSecret: string;

	const admin = async (route: string, body?: object, method?: string) =>
		(await wp.rest(`/chisel/v1/${route}`, { as: 'admin', body, method })).body;

	const tokenOf = (url: string) => new URL(url).searchParams.get('token')!;
	const shareLink = async (id: number) => (await admin('preview-link', { id })).url;
	const queue = async () => (await admin('deliveries')).queue;

	/** Edits a post, and waits for the plugin's own webhook to bring the edit to a site. */
	async function expectEditGoesLive(site: Site) {
		const text = `Edit ${randomBytes(4).toString('hex')}`;

		await savePost(wp, { ID: ids.harbour, post_content: text });
		await expect.poll(async () => (await site.get('/harbour/')).text).toContain(text);
		await site.idle();
		expect(await site.health()).toMatchObject({ status: 'ok' });
	}

	async function expectPreviews(site: Site) {
		const open = (token: string) => site.get(`/preview/?token=${token}`);

		expect((await open(tokens.shared)).text).toContain('A shared draft');
		expect((await open(tokens.unsaved)).text).toContain('An unsaved title');
		expect((await open(tokens.revoked)).status).toBe(403);
	}

	async function writeContent() {
		const photo = await upload(wp, 'boats.jpg', await jpeg(400, 300));
		const about = await savePost(wp, { post_title: 'About', post_type: 'page' });

		ids = {
			harbour: await savePost(wp, { post_title: 'Port', meta_input: { _thumbnail_id: photo.id } }),
			passing: await savePost(wp, { post_title: 'Passing' }),
			draft: await savePost(wp, { post_title: 'A shared draft', post_status: 'draft' }),
			revoked: await savePost(wp, { post_title: 'Withdrawn', post_status: 'draft' }),
			overridden: await savePost(wp, { post_title: 'Elsewhere', post_status: 'draft' }),
		};
		await savePost(wp, { ID: ids.harbour, post_name: 'harbour' });

		const autosave = await wp.rest(`/wp/v2/pages/${about}/autosaves`, {
			as: 'admin',
			body: { title: 'An unsaved title' },
		});

		tokens = {
			shared: tokenOf(await shareLink(ids.draft)),
			revoked: tokenOf(await shareLink(ids.revoked)),
			unsaved: tokenOf(autosave.body.preview_link),
		};
		await admin(`preview-link?id=${ids.revoked}`, undefined, 'DELETE');
		await admin('preview-override', { id: ids.overridden, url: `${hosted.url}/previews` });
	}

	beforeAll(async () => {
		wp = await startWordPress({ plugin: false, constants: { DISABLE_WP_CRON: true } });
		cpSync(join(old, 'plugin'), join(wp.dir, 'wp-content/plugins/chisel'), { recursive: true });
		await wp.php(`require_once ABSPATH . 'wp-admin/includes/plugin.php';
		return activate_plugin( 'chisel/chisel.php' );`);

		const port = await freePort();
		const url = `http://127.0.0.1:${port}`;

		// No setting has its default, so that one that is lost shows.
		({ secret: oldSecret } = await admin('settings', {
			site_url: url,
			preview_url: `http://localhost:${port}`,
			post_types: ['post', 'page'],
			allowed_blocks: ['core/paragraph', 'core/image'],
			cors_origins: ['https://app.example.com'],
			private_api: true,
			headless: true,
			quiet_period: 0,
		}));

		const env = {
			CHISEL_SITE: url,
			CHISEL_SECRET: (await admin('settings/secret', {})).secret,
			CHISEL_WP_USER: 'editor',
			CHISEL_WP_PASSWORD: await wp.applicationPassword('editor'),
		};

		await writeContent();
		host = await startProxy(wp);
		oldClient = await createSite({ wp: host, env, port, fixture: join(old, 'site'), release: old });
		newClient = await createSite({ wp: host, env, fixture: join(old, 'site') });

		await (await oldClient.serve()).stop();
		cpSync(join(oldClient.dir, '.chisel'), join(newClient.dir, '.chisel'), { recursive: true });
	});

	afterEach(() => expect(wp.phpLog()).toBe(''));

	afterAll(() =>
		Promise.all([oldClient?.stop(), newClient?.stop(), host?.stop(), hosted.stop(), wp?.stop()]),
	);

	describe("today's library, with the old starter, data folder and plugin", () => {
		test('builds the whole site from that data folder alone', async () => {
			host.behaviour = down;
			await newClient.build();
			host.reset();

			const [image] = elements(newClient.read('/harbour/'), 'img');

			expect(image.src).toMatch(/^\/_chisel\/boats/);
			expect(newClient.has(image.src)).toBe(true);
			expect(newClient.read('/about/')).toContain('About</h1>');
			expect(newClient.read('/blog/')).toContain('Passing');
			expect(newClient.read('/_redirects')).toMatch(/^\/port\/? \/harbour\//m);
		});

		test('serves on from the stored cursor, and removes a page that the old one wrote', async () => {
			const { cursor } = JSON.parse(readFileSync(join(oldClient.served, 'chisel.json'), 'utf8'));

			await wp.rest(`/wp/v2/posts/${ids.passing}`, { as: 'admin', method: 'DELETE' });
			await newClient.serve();

			const asked = host.requests.filter(({ search }) => search.includes('changes'));

			expect(asked[0]?.searchParams.get('since')).toBe(cursor);
			expect(host.requests.filter(({ pathname }) => pathname.includes('/uploads/'))).toEqual([]);
			expect((await newClient.get('/passing/')).status).toBe(404);
			expect((await newClient.get('/about/')).status).toBe(200);
		});

		test("takes the plugin's webhooks, and shows its previews", async () => {
			await admin('settings/targets', { kind: 'chisel', url: newClient.url });

			await expectEditGoesLive(newClient);
			await expectPreviews(newClient);
		});
	});

	describe("today's plugin, uploaded over the old one", () => {
		const HOSTED_TARGETS = [
			{ kind: 'chisel', url: `${hosted.url}/signed`, name: 'Staging' },
			{ kind: 'hook', url: `${hosted.url}/hook?key=1` },
			{ kind: 'github', url: hosted.url, repository: 'acme/site', token: 'ghp_1' },
			{ kind: 'gitlab', url: hosted.url, project: '7', token: 'glptt-1' },
			{ kind: 'basic', url: `${hosted.url}/build.php`, user: 'me', password: 'mine' },
		];

		const state = async () => ({
			settings: await admin('settings'),
			targets: await admin('settings/targets'),
			deliveries: await admin('deliveries'),
			changes: await admin('changes'),
		});

		let before: Awaited<ReturnType<typeof state>>;
		let refused: Received[];

		test('replaces it while deliveries wait in the queue', async () => {
			await oldClient.serve();

			for (const target of [{ kind: 'chisel', url: oldClient.url }, ...HOSTED_TARGETS]) {
				await admin('settings/targets', target);
			}

			// The pause keeps these deliveries in the queue until Retry is pressed.
			hosted.answer = () => ({ status: 503, headers: { 'Retry-After': '3600' } });
			await expectEditGoesLive(oldClient);
			await expect.poll(queue).toMatchObject(HOSTED_TARGETS.map(() => ({ retry: true })));

			refused = hosted.requests;
			hosted.reset();
			before = await state();

			expect((await admin('ping')).version).toBe(release);
			await replacePlugin(wp, await pluginZip());
			expect((await admin('ping')).version).toBe(VERSION);
		});

		test('keeps the settings, the targets, the queue and the log', async () => {
			const { settings, targets, deliveries } = await state();

			// The starter of 0.1.0 has no view for comments.
			expect(settings).toMatchObject({ ...before.settings, comments: release !== '0.1.0' });
			expect(targets).toMatchObject(before.targets);
			expect(deliveries.queue).toMatchObject(
				// The rest of a reason is the time until the next try.
				before.deliveries.queue.map((row) => ({
					...row,
					reason: expect.stringContaining('HTTP 503'),
				})),
			);
			expect(before.deliveries.attempts.length).toBeGreaterThan(HOSTED_TARGETS.length);
			expect(deliveries.attempts.slice(-before.deliveries.attempts.length)).toMatchObject(
				before.deliveries.attempts,
			);
			expect(hosted.requests).toEqual([]);
		});

		test('knows an old cursor, and keeps the items and their redirects', async () => {
			const { items, site } = await admin('changes');
			const byId = (list: { id: number }[]) =>
				Object.fromEntries(list.map((item) => [item.id, item]));

			expect(await admin(`changes?since=${before.changes.cursor}`)).toMatchObject({
				reset: false,
			});
			expect(items).toHaveLength(2);
			expect(byId(items)).toMatchObject(byId(before.changes.items));
			expect(site.redirects).toEqual([{ from: '/port/', to: '/harbour/' }]);
		});

		test("sends what was queued, with each target's credentials and both secrets", async () => {
			const credentials = (requests: Received[]) =>
				requests
					.map(({ url, headers, body }) => [
						url,
						headers.authorization,
						/token=[\w-]+/.exec(body)?.[0],
					])
					.sort();

			await admin('retry', {});
			await hosted.received(HOSTED_TARGETS.length);
			await expect.poll(queue).toEqual([]);

			const { body, headers } = hosted.requests.find(({ url }) => url.startsWith('/signed'))!;

			expect(credentials(hosted.requests)).toEqual(credentials(refused));

			for (const secret of [oldSecret, before.settings.secret]) {
				expect(new Webhook(secret).verify(body, headers as Record<string, string>)).toMatchObject({
					data: { ids: expect.arrayContaining([ids.harbour]) },
				});
			}
		});

		test("keeps an item's preview override, and uses it once someone has vouched for it", async () => {
			const { override: url, overrideIgnored } = await admin(
				`preview-link?id=${ids.overridden}`,
				undefined,
				'DELETE',
			);

			// 0.1.0 did not record who chose it.
			expect(Boolean(overrideIgnored)).toBe(release === '0.1.0');

			await admin('preview-override', { id: ids.overridden, url });

			expect(await shareLink(ids.overridden)).toContain(`${hosted.url}/previews`);
		});

		test.each([
			['the old library', () => oldClient],
			["today's library", () => newClient],
		])('updates a site on %s, where the old preview links still open', async (_, site) => {
			await expectEditGoesLive(site());
			await expectPreviews(site());
		});
	});
});
