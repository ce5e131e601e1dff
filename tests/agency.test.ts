/**
 * One set of checks on the example site: under astro dev, as a build, and under chisel serve.
 * The tests are one story, and run in order.
 */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, expect, test } from 'vitest';
import { temporaryFolder } from '../tools/leftovers.ts';
import { freePort, isListening } from '../tools/ports.ts';
import { type RunningProcess, start } from '../tools/processes.ts';
import { AGENCY, AGENCY_PLUGIN } from './support/agency.ts';
import { block, paragraph, upload } from './support/blocks.ts';
import { expect as expectOnPage, launchBrowser, watchConsole } from './support/browser.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { createSite, NODE_ADAPTER } from './support/site.ts';
import { SECRET } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

const port = await freePort();
const data = temporaryFolder('data');
const wp = await startWordPress({
	constants: {
		DISABLE_WP_CRON: true,
		CHISEL_SECRET: SECRET,
		CHISEL_WEBHOOK_URL: `http://127.0.0.1:${port}/api/rebuild`,
	},
});
const browser = await launchBrowser();
const site = await createSite({
	wp,
	port,
	fixture: AGENCY,
	// Only the test of a build behind an adapter uses this.
	packages: NODE_ADAPTER,
	env: { CHISEL_SECRET: SECRET, CHISEL_DATA_DIR: data.path },
});

afterAll(() => Promise.all([wp.stop(), site.stop(), browser.close()]).then(() => data.remove()));
wp.muPlugin('agency', AGENCY_PLUGIN);

const red = sharp({ create: { width: 900, height: 600, channels: 3, background: 'teal' } });
const cover = await upload(wp, 'cover.png', await red.png().toBuffer());
const posts = await publishPosts(wp, 4);
const projects: number[] = [];

const button = block(
	'button',
	{ className: 'is-style-outline' },
	`<div class="wp-block-button is-style-outline"><a class="wp-block-button__link" href="${wp.url}/?p=${posts[0]}">Read <em>on</em></a></div>`,
);
const content = [
	block('list', {}, '<ul class="wp-block-list"><li>Salt</li></ul>'),
	paragraph('<a href="https://example.com/">A link</a>'),
	block(
		'details',
		{},
		`<details class="wp-block-details"><summary>How it went</summary>${paragraph('Well.')}${block('buttons', {}, `<div class="wp-block-buttons">${button}</div>`)}</details>`,
	),
].join('');

for (const name of ['Alder', 'Birch', 'Cedar', 'Dogwood', 'Elm']) {
	const meta_input = {
		client: `${name} Ltd`,
		year: 2024,
		cover: cover.id,
		sequel: projects.at(-1) ?? 0,
	};

	projects.push(
		await savePost(wp, {
			post_type: 'project',
			post_title: name,
			post_content: content,
			meta_input,
		}),
	);
}

await wp.php(`
	update_option( 'agency_phone', '01632 960 001' );
	update_option( 'blogdescription', 'We make things last' );
	$GLOBALS['wp_rewrite']->flush_rules();
	$menu = wp_create_nav_menu( 'Header' );
	wp_update_nav_menu_item( $menu, 0, array( 'menu-item-status' => 'publish', 'menu-item-title' => 'Contact', 'menu-item-url' => '${site.url}/contact/', 'menu-item-classes' => 'is-loud' ) );
	set_theme_mod( 'nav_menu_locations', array( 'primary' => $menu ) );`);

const { body: link } = await wp
	.php(`( new Chisel\\Settings\\Settings() )->update( array( 'preview_url' => $args ) );`, site.url)
	.then(() =>
		wp.rest<{ url: string }>('/chisel/v1/preview-link', {
			method: 'POST',
			as: 'editor',
			body: { id: projects[4] },
		}),
	);

async function expectSite(server: RunningProcess) {
	const page = await browser.newPage();
	const errors = watchConsole(page);
	const main = page.locator('main');

	await page.goto(site.url);
	await expectOnPage(page.locator('h1')).toHaveText('We make things last');
	await expectOnPage(page.locator('h1')).toHaveCSS('font-size', '48px');
	await expectOnPage(main.locator('article')).toHaveText([
		/Elm.*Elm Ltd/s,
		/Dogwood/,
		/Cedar/,
		/Birch/,
	]);
	await expectOnPage(page.locator('footer a')).toHaveText(['Post 4', 'Post 3', 'Post 2']);
	await expectOnPage(page.locator('header')).toContainText('01632 960 001');

	for (const url of [`${site.url}/project/elm/`, link.url]) {
		await page.goto(url);
		await expectOnPage(main).toContainText('Elm Ltd, 2024');
		await expectOnPage(main.getByRole('link', { name: 'Dogwood' })).toHaveAttribute(
			'href',
			'/project/dogwood/',
		);
		await expectOnPage(main.locator('img')).toHaveJSProperty('complete', true);
		await expectOnPage(main.locator('img')).not.toHaveJSProperty('naturalWidth', 0);
		await expectOnPage(main.locator('li')).toHaveCSS('list-style-type', 'disc');
		await expectOnPage(main.getByText('A link')).toHaveCSS('text-decoration-line', 'underline');

		await page.locator('astro-island:not([ssr])').waitFor({ state: 'attached' });
		await main.getByRole('button', { name: 'How it went' }).click();
		await expectOnPage(main.getByText('Well.')).toBeVisible();
		await expectOnPage(main.locator('a.rounded-full.text-brand:has(em)')).toHaveAttribute(
			'href',
			'/post-1/',
		);
	}

	await page.locator('header a.is-loud').click();
	await expectOnPage(page).toHaveTitle('Contact – Test Site');
	await page.getByLabel('Email').fill('someone@example.com');
	await page.getByLabel('Message').fill('A barn, please.');
	await page.getByRole('button', { name: 'Send' }).click();
	await expectOnPage(page.locator('h1')).toHaveText('Thank you');
	await expect.poll(() => server.output()).toContain('An enquiry for Test Site');

	await expect.poll(async () => (await site.get('/sitemap.xml')).text).toContain('/contact/</loc>');
	expect((await site.get('/sitemap.xml')).text).not.toContain('/thanks/');
	expect((await site.get('/projects/rss.xml')).text).toMatch(/wp-block-button__link/);
	expect(errors).toEqual([]);

	return page;
}

const config = readFileSync(join(site.dir, 'astro.config.ts'), 'utf8');
const configure = (more = '', vite = '') =>
	site.write('astro.config.ts', config.replace('vite: {', `${more} vite: { ${vite}`));

const rename = (id: number | undefined, post_title: string) => savePost(wp, { ID: id, post_title });

test('under astro dev, which also follows an edit by itself', async () => {
	// The packages are outside the site's folder here.
	configure('devToolbar: { enabled: false },', 'server: { fs: { strict: false } },');

	const server = site.startAstro(['dev', '--host', '127.0.0.1', '--port', String(port)]);

	await server.until(() => isListening(port));

	const page = await expectSite(server);

	await page.goto(site.url);
	await rename(projects[1], 'Birch, again');
	await expectOnPage(page.locator('main article').last()).toContainText('Birch, again');
	await page.close();
	await server.stop();
});

test('as a build, behind an adapter', async () => {
	// The adapter and Astro want different versions of a package.
	configure(
		`adapter: (await import('@astrojs/node')).default({ mode: 'standalone' }),`,
		`resolve: { noExternal: ['@astrojs/internal-helpers'] },`,
	);
	await site.buildWithAstro();

	const server = start(process.execPath, [join(site.dist, 'server/entry.mjs')], { env: site.env });

	await server.until(() => isListening(port));
	await (await expectSite(server)).close();
	await server.stop();
});

test('under chisel serve, where an edit renders only the pages that show it, and compiles nothing', async () => {
	configure();

	const server = await site.serve();

	await (await expectSite(server)).close();

	/** Makes an edit, and gives the pages that it has written. */
	async function pagesWrittenBy(edit: () => Promise<unknown>) {
		const times = () =>
			readdirSync(site.served, { recursive: true, encoding: 'utf8' })
				.filter((file) => file.endsWith('.html'))
				.map(
					(file) =>
						`${file.replace(/index\.html$/, '')} ${statSync(join(site.served, file)).mtimeMs}`,
				);
		const [before, { cursor }] = [times(), (await site.health())!];

		await edit();
		await expect.poll(async () => (await site.health())?.cursor).not.toBe(cursor);
		await site.idle();

		return times()
			.filter((each) => !before.includes(each))
			.map((each) => `/${each.split(' ')[0]}`)
			.sort();
	}

	const meta = (id: number | undefined, meta_input: object) => savePost(wp, { ID: id, meta_input });

	// The oldest project is on no other page but its archive, and a post's text is in no footer.
	expect(await pagesWrittenBy(() => meta(projects[0], { client: 'Another' }))).toEqual([
		'/project/alder/',
		'/projects/',
	]);
	expect(await pagesWrittenBy(() => meta(projects[4], { year: 2025 }))).toEqual([
		'/',
		'/project/elm/',
		'/projects/',
	]);

	await pagesWrittenBy(() => savePost(wp, { ID: posts[3], post_status: 'private' }));
	await pagesWrittenBy(() => wp.php(`update_option( 'agency_phone', '01632 960 002' );`));

	for (const path of ['/', '/contact/', '/post-1/', '/project/elm/', '/404.html']) {
		const { text } = await site.get(path);

		expect([path, text.includes('Post 4'), text.includes('01632 960 002')]).toEqual([
			path,
			false,
			true,
		]);
	}

	// A value that does not fit fails its item alone.
	await pagesWrittenBy(() => meta(projects[2], { year: 20245, client: 'Unseen' }));
	await pagesWrittenBy(() => rename(projects[3], 'Dogwood, again'));

	expect(JSON.parse((await site.get('/chisel.json')).text).failed).toEqual([
		{ ids: [projects[2]], reason: expect.stringContaining('“year”') },
	]);
	expect((await site.get('/')).text).toMatch(/Dogwood, again[^]*Cedar Ltd/);
	expect(server.output().match(/Compiling/g)).toHaveLength(1);
});

test('its fields are typed, and so is a collection', async () => {
	site.write(
		'src/content.config.ts',
		readFileSync(join(import.meta.dirname, 'fixtures/own-project/src/content.config.ts')),
	);
	site.write(
		'src/pages/wrong.astro',
		`---
import { getCollection } from 'astro:content';
import { getItems } from 'chisel-wp/content';
const [project] = await getItems({ type: 'project' });
const [post] = await getCollection('posts');
const years: (string | undefined)[] = [project?.fields.year, post?.data.published.getFullYear()];
---
{years}`,
	);

	const { output } = await site.astro('check');

	expect(output.match(/wrong\.astro.*'number.*' is not assignable/g)).toHaveLength(2);
	expect(output).toContain('- 2 errors');
});
