/** A site with every kind of source. The tests are one story, and run in this order. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { listFiles } from '../client/engine/files.ts';
import {
	CHANNEL,
	episode,
	podcastFeed,
	startServices,
	TOKEN,
	videosUpTo,
} from '../client/sources/tests/services.ts';
import { expect as expectOnPage, launchBrowser } from './support/browser.ts';
import { siteFiles } from './support/folders.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { createSite } from './support/site.ts';
import { SECRET, webhook } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

const services = await startServices();
const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
const [post = 0] = await publishPosts(wp, 2);
const site = await createSite({
	wp,
	env: { CHISEL_SECRET: SECRET, CHISEL_API_KEY: 'a-key-for-regenerating' },
	files: {
		'.env': `CHISEL_INSTAGRAM_TOKEN=${TOKEN}`,
		// Node cannot import a file without its ending, so this config needs Vite.
		'origin.ts': `export default '${services.url}';`,
		'astro.config.ts': `import chisel from 'chisel-wp';
			import { instagram, podcast, youtube } from 'chisel-wp/sources';
			import origin from './origin';

			const talks = { name: 'talks', type: 'talk', label: 'Talks', path: '/talks/', load: async () => [] };
			const sources = [youtube({ channel: '${CHANNEL}', origin }), podcast({ feed: origin + '/podcast.xml' }), instagram({ origin }), talks];

			export default { integrations: [chisel({ view: './src/views/View.astro', sources })] };`,
	},
});

services.videos = videosUpTo(12);
services.videos[0]!.title = '</script><b>"Bold"';
services.feed = podcastFeed(
	[episode(20), episode(19)],
	`<itunes:image href="${services.url}/images/cover.jpg"/>`,
);
services.posts = [{ id: 'a', caption: 'Mud' }];
await savePost(wp, {
	post_type: 'page',
	post_title: 'Our podcast',
	post_name: 'podcast',
	post_content: 'Every Tuesday.',
});

const server = await site.serve();

afterAll(() => Promise.all([wp.stop(), site.stop(), services.stop()]));

const text = async (path: string) => (await site.get(path)).text;
const jsonLd = async (path: string) =>
	JSON.parse(/ld\+json">(.*?)<\/script>/.exec(await text(path))![1]!);

async function rebuild() {
	await site.get('/api/regenerate', {
		method: 'POST',
		headers: { 'x-api-key': 'a-key-for-regenerating' },
	});
	await site.idle();
}

test('videos and episodes have listings, pages and structured data, and a place in the sitemap', async () => {
	expect(await text('/podcast/')).toMatch(
		/Our podcast[^]*Every Tuesday[^]*Episode 20[^]*Episode 19/,
	);
	expect(await text('/videos/page/2/')).toMatch(/Video 2<[^]*Video 1</);
	expect(await text('/talks/')).toContain('Nothing here yet');
	expect(await text('/podcast/episode-20/')).toMatch(/<audio controls preload="none"[^>]*20\.mp3/);
	expect((await text('/sitemap.xml')).match(/\/(videos|podcast)\/[^<]*</g)).toHaveLength(16);

	expect(await jsonLd('/videos/script-b-bold/')).toMatchObject({
		'@type': 'VideoObject',
		name: '</script><b>"Bold"',
		uploadDate: '2024-01-12T09:00:00.000Z',
		thumbnailUrl: expect.stringContaining(`${site.url}/_chisel/`),
		embedUrl: expect.stringContaining('/embed/v12'),
	});
	expect(await jsonLd('/podcast/episode-20/')).toMatchObject({
		'@type': 'PodcastEpisode',
		duration: 'PT1H2M3S',
		associatedMedia: { contentUrl: 'https://audio.example/20.mp3' },
	});
});

test('the home page has the modules, search finds an episode, and only a click asks YouTube', async () => {
	const browser = await launchBrowser();
	const page = await browser.newPage();
	const outside: string[] = [];
	const module = (title: string) =>
		page.locator('.module', { has: page.locator('h2', { hasText: title }) });

	await page.route(
		(url) => url.origin !== site.url,
		(route) => (outside.push(route.request().url()), route.fulfill({ body: 'A player' })),
	);
	await page.goto(`${site.url}/search/?q=notes`);
	await expectOnPage(page.locator('main a[href="/podcast/episode-19/"]')).toBeVisible();

	await page.goto(site.url);
	await expectOnPage(page.locator('#site-menu a')).toHaveText([
		'Our podcast',
		'Blog',
		'Videos',
		'Talks',
	]);
	await expectOnPage(module('Latest').locator('h3').first()).toHaveText('Episode 20');
	await expectOnPage(module('Most viewed').locator('h3')).toHaveText([
		'Video 1',
		'Video 2',
		'Video 3',
	]);
	await expectOnPage(module('Podcast').locator('li')).toHaveText([
		/Episode 20.*63 min/,
		/Episode 19/,
	]);
	await expectOnPage(module('Instagram').getByRole('link', { name: 'Mud' })).toHaveAttribute(
		'href',
		'https://www.instagram.com/p/a/',
	);

	await module('Latest').getByRole('link', { name: '</script><b>"Bold"' }).click();

	const player = page.frameLocator('.chisel-player iframe');

	await expectOnPage(player.locator('img')).not.toHaveJSProperty('naturalWidth', 0);
	expect(outside).toEqual([]);
	await player.getByRole('link').click();
	await expect
		.poll(() => outside)
		.toEqual(['https://www.youtube-nocookie.com/embed/v12?autoplay=1']);
	await browser.close();
});

test('a build within the TTL asks nobody, and equals the served folder', async () => {
	services.requests.length = 0;
	await site.build();

	expect(services.requests).toEqual([]);
	expect(siteFiles(site.served)).toEqual(siteFiles(site.dist));
	expect(JSON.stringify(siteFiles(site.dist)) + server.output()).not.toContain(TOKEN);
});

test('a changed count of views renders only the home page, and a changed title leaves a redirect', async () => {
	const times = () =>
		listFiles(site.served)
			.filter((file) => file.endsWith('.html'))
			.map((file) => `${file} ${statSync(join(site.served, file)).mtimeMs}`);
	const before = times();

	async function sync() {
		expect((await site.chisel('sync', '--force')).output).toContain('"Videos" has 12 items');
		await site.get('/api/rebuild', webhook());
		await site.idle();
	}

	services.videos[5]!.views = 99_000;
	await sync();
	expect(times().filter((each) => !before.includes(each))).toEqual([
		expect.stringMatching(/^\/index\.html/),
	]);
	expect(await text('/')).toContain('99K views');

	services.videos[5]!.title = 'A better title';
	await rebuild();
	expect((await site.get('/videos/video-7/')).headers.get('location')).toBe(
		'/videos/a-better-title/',
	);
});

test('a source that hangs delays no edit, and one that fails keeps its pages and is reported', async () => {
	const asked = Promise.withResolvers<Parameters<(typeof services.faults)[string]>[0]>();

	services.faults['/feeds/videos.xml'] = asked.resolve;

	const rebuilding = rebuild();
	const reply = await asked.promise;

	await savePost(wp, { ID: post, post_content: 'Edited meanwhile.' });
	await site.get('/api/rebuild', webhook());
	await expect.poll(() => text('/post-1/')).toContain('Edited meanwhile.');

	services.faults['/feeds/videos.xml'] = (each) => each.writeHead(404).end();
	reply.writeHead(404).end();
	await rebuilding;

	expect(await site.health()).toMatchObject({
		status: 'ok',
		sources: [
			{ name: 'youtube', ok: false, items: 12, reason: expect.stringContaining('404') },
			{ ok: true },
			{ ok: true },
			{ ok: true },
		],
	});
	expect((await site.get('/videos/video-1/')).status).toBe(200);
	expect(server.output()).toContain('The source "Videos" failed, and keeps its 12 items');
	expect((await site.chisel('doctor')).output).toMatch(
		/✗ Source "Videos".*404[^]*✓ Source "Podcast": It gives 2 items/,
	);
});
