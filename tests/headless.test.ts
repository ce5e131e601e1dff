/** Headless mode, as visitors and editors meet it. The tests are one story, and run in order. */
import type { Browser, BrowserContext, Page } from '@playwright/test';
import { afterAll, afterEach, beforeAll, test } from 'vitest';
import { expect, launchBrowser, logIn, watchConsole } from './support/browser.ts';
import { savePost } from './support/posts.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;
let browser: Browser;
let profile: BrowserContext;
let errors: string[] = [];
/** The public site shares WordPress's host, which is where a redirect can loop. */
let site: string;
let post: number;
let draft: number;

function configure(body: object) {
	return wp.php(`( new Chisel\\Settings\\Settings() )->update( $args );`, body);
}

/** A logged-in tab. Closing it, unlike leaving it, logs no error for the requests that it cuts off. */
async function openPage(): Promise<Page> {
	const page = await profile.newPage();

	errors = watchConsole(page);

	return page;
}

async function visit(url: string, init?: RequestInit) {
	const response = await fetch(url, { redirect: 'manual', ...init });

	return { status: response.status, headers: response.headers, text: await response.text() };
}

beforeAll(async () => {
	wp = await startWordPress({ subfolder: 'cms' });
	site = new URL(wp.url).origin;

	const category = await wp.php(`
		update_option( 'posts_per_page', 1 );
		return wp_insert_term( 'Travel', 'category' )['term_id'];`);

	post = await savePost(wp, { post_title: '東京の朝', post_category: [category] });
	draft = await savePost(wp, { post_title: 'Secret plan', post_status: 'draft' });
	await savePost(wp, { post_title: 'Old', post_date: '2020-01-01', post_category: [category] });

	wp.muPlugin(
		'plugins',
		`add_action( 'init', function () {
			add_feed( 'podcast', fn () => print '<rss/>' );
			add_rewrite_endpoint( 'download', EP_PAGES );
		} );
		add_filter( 'chisel_stays_in_wordpress', fn ( $stays, $post ) => 'cart' === $post->post_name, 10, 2 );
		add_filter( 'chisel_shows_item', fn ( $shows, $post ) => 'embargoed' !== $post->post_name, 10, 2 );`,
	);

	const about = await savePost(wp, {
		post_title: 'About',
		post_name: 'our-story',
		post_type: 'page',
	});

	await savePost(wp, { ID: about, post_name: 'about' });
	await savePost(wp, { post_title: 'Cart', post_type: 'page' });
	await savePost(wp, { post_title: 'Embargoed', post_type: 'page' });
	await wp.php(`wp_insert_term( 'Empty', 'category' ); flush_rewrite_rules();`);
	await wp.rest('/chisel/v1/changes');
	await configure({ site_url: site, headless: true });

	browser = await launchBrowser();
	profile = await browser.newContext();
	await logIn(await profile.newPage(), wp);
});

afterEach(() => expect([...errors.splice(0), wp.phpLog()].filter(Boolean)).toEqual([]));

afterAll(async () => {
	await browser?.close();
	await wp?.stop();
});

test.for([
	['/', '/'],
	['/about/', '/about/'],
	['/about?utm_source=a%20b%26c', '/about/?utm_source=a%20b%26c'],
	['/?p=POST', `/${encodeURIComponent('東京の朝')}/`],
	['/page/2/', '/blog/page/2/'],
	['/?category_name=travel', '/category/travel/'],
	['/category/travel/page/2/', '/category/travel/page/2/'],
	['/feed/', '/rss.xml'],
	['/category/travel/feed/', '/category/travel/rss.xml'],
	['/author/admin/', '/author/admin/'],
	['/2020/01/', '/2020/01/'],
	['/wp-sitemap.xml', '/sitemap.xml'],
	['/?s=tom+%26+jerry', '/search/?q=tom%20%26%20jerry'],
	['/our-story/', '/about/'],
])('a visitor to %s is sent to %s on the public site', async ([from, to]) => {
	const { status, headers } = await visit(wp.url + from.replace('POST', String(post)));

	expect([status, headers.get('location')]).toEqual([301, site + to]);
	expect(headers.get('cache-control')).toContain('no-cache');
});

test.for([
	['a list that the site lacks', '/author/subscriber/', 200],
	['an empty category', '/category/empty/', 200],
	["a plugin's feed", '/feed/podcast/', 200],
	["a builder's editor", '/about/?builder-preview=1', 200],
	["a plugin's export", '/about/?ical=1', 200],
	["a plugin's endpoint", '/about/download/1/', 200],
	['a page that stays in WordPress', '/cart/', 200],
	['a withheld page', '/embargoed/', 200],
	['nothing', '/nowhere/', 404],
	['a draft', '/?p=DRAFT&preview=true', 404],
] as const)('a request for %s is left to WordPress', async ([, path, expected]) => {
	expect((await visit(wp.url + path.replace('DRAFT', String(draft)))).status).toBe(expected);
});

test('login, REST, cron and uploads are not redirected', async () => {
	const upload = await wp.php<string>(
		`return wp_upload_bits( 'notes.txt', null, 'Notes' )['url'];`,
	);

	for (const url of [
		`${wp.url}/wp-login.php`,
		`${wp.url}/wp-json/`,
		`${wp.url}/wp-cron.php`,
		upload,
	]) {
		expect((await visit(url)).status, url).toBe(200);
	}
});

test("WordPress's pages say noindex, and the public site's items do not", async () => {
	const { headers } = await visit(`${wp.url}/about/embed/`);
	const { body } = await wp.rest(`/chisel/v1/get_items?id=${post}`);

	expect(headers.get('x-robots-tag')).toBe('noindex');
	expect(body.items[post].seo.noindex).toBe(false);
	expect(await wp.php(`return get_option( 'blog_public' );`)).toBe('1');
});

test("with a static site, an editor keeps WordPress's own preview", async () => {
	const response = await profile.request.get(`${wp.url}/?p=${draft}&preview=true`, {
		maxRedirects: 0,
	});

	expect(response.status()).toBe(200);
	expect(await response.text()).toContain('Secret plan');
});

test('the Site Editor opens and finds its templates', async () => {
	const template = await profile.request.get(`${wp.url}/?_wp-find-template=true`, {
		maxRedirects: 0,
	});

	expect(template.status()).toBe(200);

	const page = await openPage();

	await page.goto(`${wp.url}/wp-admin/site-editor.php`, { waitUntil: 'domcontentloaded' });

	const canvas = page.frameLocator('iframe[name="editor-canvas"]');

	await expect(canvas.locator('.wp-block-site-title').first()).toBeVisible();
	await page.close();
});

test('nothing loops when the public address leads back to WordPress', async () => {
	for (const site_url of [wp.url, `${wp.url}/public`]) {
		await configure({ site_url });

		const response = await fetch(`${site_url}/nowhere/`);

		await response.text();
		expect([response.status, response.redirected]).toEqual([404, false]);
	}

	await configure({ site_url: site });
});

test('switched off, WordPress serves its own pages again', async () => {
	await configure({ headless: false });

	const { status, headers } = await visit(`${wp.url}/about/`);

	expect([status, headers.get('x-robots-tag')]).toEqual([200, null]);
});

test('switched off, only a plain click in the admin is sent to the public site', async () => {
	const referer = `${wp.url}/wp-admin/edit-comments.php`;
	const follow = async (path: string, headers: Record<string, string>) =>
		(await profile.request.get(wp.url + path, { headers, maxRedirects: 0 })).headers().location;

	expect(await follow('/about/', { referer })).toBe(`${site}/about/`);
	expect(await follow('/', { referer })).toBe(`${site}/`);

	expect(await follow('/about/', { referer: `${wp.url}/` })).toBeUndefined();
	expect(await follow('/about/?page_builder=1', { referer })).toBeUndefined();
	expect(await follow('/about/', { referer, 'sec-fetch-dest': 'iframe' })).toBeUndefined();
	expect(await follow(`/?p=${draft}&preview=true`, { referer })).toBeUndefined();
	expect(await follow('/nowhere/', { referer })).toBeUndefined();
	expect((await visit(`${wp.url}/about/`, { headers: { referer } })).status).toBe(200);
});

test("the toolbar's View links open the public site from a user's and a post's comments screen", async () => {
	for (const [screen, path] of [
		['user-edit.php?user_id=2', '/author/editor/'],
		[`edit-comments.php?p=${post}`, `/${encodeURIComponent('東京の朝')}/`],
	]) {
		const html = await (await profile.request.get(`${wp.url}/wp-admin/${screen}`)).text();

		expect(/wp-admin-bar-view['"].*?href=['"](.*?)['"]/.exec(html)?.[1]).toBe(site + path);
	}
});

test('when the Site Address is the public site, the editor names that setting and previews still open', async () => {
	await configure({ headless: true, preview_url: site });
	await wp.php(`update_option( 'home', $args );`, site);

	const { body } = await wp.rest(`/wp/v2/posts/${draft}?context=edit`, { as: 'admin' });
	const preview = await profile.request.get(`${body.link}&preview=true`, { maxRedirects: 0 });

	expect(preview.headers().location).toContain(`${site}/preview/?token=`);

	const page = await openPage();

	await page.goto(`${wp.url}/wp-admin/post.php?post=${draft}&action=edit`);
	await expect(page.locator('.components-notice', { hasText: 'Site Address (URL)' })).toBeVisible();
	await page.close();

	// The editor looks for WordPress's API at the public site, which is what the notice warns of.
	const isExpected = (error: string) => error.includes(`${site}/wp-json/`);

	expect(errors.splice(0).filter((error) => !isExpected(error))).toEqual([]);
});
