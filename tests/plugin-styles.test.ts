/**
 * Serves and builds a site from replies in the plugin's format, with a stand-in page builder.
 * The tests are one story, and run in order.
 */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { anItem, aSite } from '../client/prepare/tests/fixtures.ts';
import { isListening } from '../tools/ports.ts';
import { start } from '../tools/processes.ts';
import { launchBrowser } from './support/browser.ts';
import { siteFiles } from './support/folders.ts';
import { createSite, NODE_ADAPTER } from './support/site.ts';
import { SECRET, webhook } from './support/webhook.ts';

const CREDENTIALS = { CHISEL_WP_USER: 'editor', CHISEL_WP_PASSWORD: 'correct horse staple' };
const CLOSED = { code: 'chisel_site_closed', message: 'Say whether to publish anyway.' };
const PADDING = `/*${'-'.repeat(3000)}*/`;

const stylesheets = {
	kit: `.kit{--brand:rgb(1, 2, 3)} .kit h1{color:var(--brand)} header{display:none} .answer{display:none}${PADDING}`,
	own: `body.page-id-1 .hero{padding:7px}${PADDING}`,
};
const built = anItem(1, {
	type: 'page',
	slug: 'built',
	content: `<section class="hero"><h1>Hero</h1>
		<button aria-expanded="false" aria-controls="a">Why?</button><p id="a" class="answer">Because.</p></section>`,
	stylesheets: ['kit', 'own'],
	bodyClasses: ['kit', 'page-id-1'],
	fullWidth: true,
	hidesTitle: true,
});
const plain = anItem(2, {
	slug: 'plain',
	content: '<p>Plain</p>',
	stylesheets: ['kit'],
	bodyClasses: ['kit'],
});

plain.seo.jsonLd = [{ name: '</script><script>document.title = "run"</script>' }];

let items = [built, plain];
let isClosed = false;

const host = createServer((request, response) => {
	const query = new URL(request.url!, url).searchParams;
	const route = query.get('rest_route');
	const cursor = `c${JSON.stringify(items).length}`;
	const send = (status: number, body: object) =>
		response.writeHead(status).end(JSON.stringify(body));

	if (!request.headers.authorization) {
		send(401, { code: 'rest_login_required' });
	} else if (route === '/chisel/v1/ping') {
		send(200, { version: '0.2.0', secretMatches: true });
	} else if (route === '/chisel/v1/preview') {
		send(200, { ...built, stylesheetText: stylesheets });
	} else if (isClosed) {
		send(409, CLOSED);
	} else {
		send(200, {
			cursor,
			more: false,
			reset: false,
			items,
			deleted: [3],
			site: settings,
			stylesheets,
		});
	}
});

await once(host.listen(0, '127.0.0.1'), 'listening');

const url = `http://127.0.0.1:${(host.address() as AddressInfo).port}`;
const elsewhere = [
	{ id: 3, path: '/cart/', url: `${url}/cart/`, status: 302 as const, stays: true },
];
const settings = aSite({ version: '0.2.0', elsewhere }, url);
const site = await createSite({ wp: { url }, env: { ...CREDENTIALS, CHISEL_SECRET: SECRET } });
const server = await site.serve();

afterAll(() => Promise.all([site.stop(), host.close()]));

async function sync() {
	await site.get('/api/rebuild', webhook());
	await site.idle();
}

test("a builder's page has its styles, the whole width and one title, live and in a preview", async () => {
	const browser = await launchBrowser();
	const page = await browser.newPage({
		colorScheme: 'dark',
		viewport: { width: 1200, height: 800 },
	});
	const styleOf = (selector: string, name: string) =>
		page
			.locator(selector)
			.evaluate((element, property) => getComputedStyle(element).getPropertyValue(property), name);

	onTestFinished(() => browser.close());

	for (const path of ['/built/', '/preview/?token=a']) {
		await page.goto(site.url + path);

		expect(await page.locator('h1').allTextContents()).toEqual(['Hero']);
		expect(await styleOf('h1', 'color')).toBe('rgb(1, 2, 3)');
		expect(await styleOf('.hero', 'padding-top')).toBe('7px');
		expect(await styleOf('html', 'color-scheme')).toBe('light');
		expect((await page.locator('.hero').boundingBox())?.width).toBe(1200);
		expect(await page.locator('.site-header').isVisible()).toBe(true);

		await page.getByText('Why?').click();
		expect(await page.getByText('Because.').isVisible()).toBe(true);
	}

	await page.goto(`${site.url}/plain/`);
	expect(await styleOf('html', 'color-scheme')).toBe('light dark');
	expect(await page.title()).toContain('Post 2');
});

test.each(['/cart/', '/cart', '/?page_id=3'])('%s leads to WordPress with a 302', async (path) => {
	const { status, headers } = await site.get(path);

	expect([status, headers.get('location')]).toEqual([302, `${url}/cart/`]);
});

test('a stylesheet that no page lists leaves the served folder, which still equals a build', async () => {
	const sheets = () =>
		Object.keys(siteFiles(site.served)).filter((path) => path.includes('/plugin.'));

	expect(sheets()).toHaveLength(2);
	items = [{ ...built, stylesheets: ['kit'] }, plain];
	await sync();
	await site.build({ CHISEL_DATA_DIR: join(site.dir, '../clean') });

	expect(sheets()).toHaveLength(1);
	expect(siteFiles(site.served)).toEqual(siteFiles(site.dist));
});

test('under a server adapter, a preview sends the password that the host has', async () => {
	const config = `import node from '@astrojs/node';
		import chisel from 'chisel-wp';
		export default {
			adapter: node({ mode: 'standalone' }),
			integrations: [chisel({ view: './src/views/View.astro', search: false })],
			vite: { resolve: { noExternal: ['@astrojs/internal-helpers'] } },
		};`;
	const hosted = await createSite({
		wp: { url },
		env: CREDENTIALS,
		packages: NODE_ADAPTER,
		files: { 'astro.config.ts': config },
	});

	await hosted.build();
	const running = start(process.execPath, [join(hosted.dist, 'server/entry.mjs')], {
		env: hosted.env,
	});

	onTestFinished(async () => void (await Promise.all([running.stop(), hosted.stop()])));
	await running.until(() => isListening(hosted.port));

	expect((await hosted.get('/preview/?token=a')).text).toContain('Hero');
	expect(Object.values(siteFiles(hosted.dist)).join()).not.toContain(
		CREDENTIALS.CHISEL_WP_PASSWORD,
	);
});

test('a WordPress that turns visitors away is quoted, and the last good site stays', async () => {
	isClosed = true;
	await sync();

	const commands = await Promise.all([site.chisel('sync', '--force'), site.chisel('doctor')]);

	for (const output of [server.output(), ...commands.map((ended) => ended.output)]) {
		expect(output).toContain(CLOSED.message);
	}

	expect(server.output()).not.toContain('Next try');
	expect((await site.get('/built/')).status).toBe(200);
});
