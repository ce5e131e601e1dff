import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Browser, Page } from '@playwright/test';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { root } from '../tools/paths.ts';
import { expect as expectLocator, launchBrowser, watchConsole } from './support/browser.ts';
import {
	axeViolations,
	DESKTOP,
	elements,
	hostStatically,
	openPage,
	PHONE,
	urlsIn,
} from './support/pages.ts';
import { createSite, type Site } from './support/site.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';
import { loadWxr } from './support/wxr.ts';

const WXR = join(root, '../shared/data/theme-unit-test.wxr.xml');

if (!existsSync(WXR)) {
	console.warn(`Skipping the Theme Unit Test: there is no ${WXR}.`);
}

const PUBLISHED = `
	$query = array( 'post_type' => array( 'post', 'page' ), 'numberposts' => -1 );

	return array_map(
		fn ( $post ) => array(
			'slug' => $post->post_name,
			'path' => rawurldecode( wp_make_link_relative( get_permalink( $post ) ) ),
		),
		get_posts( $query )
	);`;

/** The tree of pages as the navigation: the export's own menus name parents that it lacks. */
const USE_MENU = `
	wp_set_current_user( 1 );
	wp_insert_post( wp_slash( array(
		'post_type'    => 'wp_navigation',
		'post_status'  => 'publish',
		'post_title'   => 'Main',
		'post_content' => '<!-- wp:home-link /--><!-- wp:page-list /-->',
	) ) );`;

describe.skipIf(!existsSync(WXR))('the Theme Unit Test site', () => {
	let wp: WordPress;
	let site: Site;
	let browser: Browser;
	let stopHost: () => void;
	let exported: Awaited<ReturnType<typeof loadWxr>>;
	let published: { slug: string; path: string }[];

	const pathOf = (slug: string) => published.find((item) => item.slug === slug)!.path;
	const filesEnding = (...endings: string[]) =>
		site.files().filter((path) => endings.some((ending) => path.endsWith(ending)));

	/** The text of every file, with the search index unpacked. */
	function wholeOutput(): [string, string][] {
		return site.files().map((path) => {
			const bytes = readFileSync(join(site.dist, path));

			return [path, String(/\.pf_\w+$/.test(path) ? gunzipSync(bytes) : bytes)];
		});
	}

	function filesHolding(text: string, output = wholeOutput()): string[] {
		return output.filter(([, content]) => content.includes(text)).map(([path]) => path);
	}

	beforeAll(async () => {
		wp = await startWordPress({
			permalinks: '/%year%/%monthnum%/%day%/%postname%/',
			constants: { DISABLE_WP_CRON: true },
		});
		exported = await loadWxr(wp, WXR);
		await wp.php(USE_MENU);
		published = await wp.php(PUBLISHED);
		site = await createSite({ wp });
		await site.build();
		stopHost = await hostStatically(site);
		browser = await launchBrowser();
	});

	afterAll(async () => {
		await browser?.close();
		stopHost?.();
		await site?.stop();
		await wp?.stop();
	});

	test('every published post and page is built at the path of its permalink', () => {
		expect(published).toHaveLength(56 + 21);

		for (const { path } of published) {
			const canonical = elements(site.read(path), 'link').find(({ rel }) => rel === 'canonical');

			expect(decodeURI(canonical.href)).toBe(site.url + path);
		}

		expect(wp.phpLog()).toBe('');
	});

	test('no draft, scheduled or protected text is in any file, the search index included', () => {
		const output = wholeOutput();
		const hidden = exported.filter(
			(item) => ['draft', 'future'].includes(item.post_status) || item.post_password,
		);

		expect(hidden).toHaveLength(3);

		for (const item of hidden) {
			expect(filesHolding(item.post_content.trim().slice(0, 32), output)).toEqual([]);
		}

		// The same search does find public text, in the index too.
		expect(filesHolding('This is a sticky post', output)).toContainEqual(
			expect.stringMatching(/^\/pagefind\//),
		);
	});

	test("WordPress's address is in no URL", () => {
		const { host } = new URL(wp.url);
		const urls = filesEnding('.html', '.css').flatMap((path) => urlsIn(path, site.read(path)));

		expect(urls.filter((url) => url.includes(host))).toEqual([]);
		expect(site.read('/sitemap.xml') + site.read('/_redirects')).not.toContain(host);
	});

	test('no link or image is broken, unless it is in WordPress too', async () => {
		const files = new Set(site.files());
		const targets = new Set(
			filesEnding('.html', '.css')
				.flatMap((path) =>
					urlsIn(path, site.read(path)).map((url) => URL.parse(url, site.url + path)),
				)
				.filter((url) => url?.origin === site.url)
				.map((url) => decodeURIComponent(url!.pathname)),
		);
		const broken = [];

		for (const path of targets) {
			if (!files.has(path.replace(/\/$/, '/index.html'))) {
				const response = await fetch(wp.url + path, { method: 'HEAD' });
				const isEditors = exported.some(({ post_content }) => post_content.includes(path));

				if (response.ok || !isEditors) {
					broken.push(path);
				}
			}
		}

		expect(targets.size).toBeGreaterThan(300);
		expect(broken).toEqual([]);
	});

	test('only the search page has JavaScript', () => {
		const scripted = filesEnding('.html').filter((path) =>
			elements(site.read(path), 'script').some(({ type }) => type !== 'application/ld+json'),
		);

		expect(scripted).toEqual(['/search/index.html']);
	});

	test.each([
		['the home page', () => '/', 9],
		['a plain post', () => pathOf('post-format-standard'), 18],
		['a post with many kinds of block', () => pathOf('block-category-common'), 28],
	])('%s keeps to its budget of HTML and CSS', (_, path, kilobytes) => {
		const html = site.read(path());
		const sheets = elements(html, 'link').filter(({ rel }) => rel === 'stylesheet');
		const sizes = [html, ...sheets.map(({ href }) => site.read(href))].map(
			(text) => gzipSync(text).length,
		);

		expect(sizes.reduce((a, b) => a + b) / 1024).toBeLessThan(kilobytes);
	});

	describe.each([DESKTOP, PHONE])('$width px wide', (viewport) => {
		/** Where each block is: from the page's left edge, and from the top of the content. */
		async function boxes(page: Page, url: string, selector: string) {
			await page.goto(url);

			return page.locator('.entry-content').evaluate(async (content, blocks) => {
				const images = [...content.querySelectorAll('img')];

				images.forEach((image) => (image.loading = 'eager'));
				await Promise.allSettled([document.fonts.ready, ...images.map((image) => image.decode())]);

				return [...content.querySelectorAll(blocks)].map((block) => {
					const { x, y, width, height } = block.getBoundingClientRect();
					const top = y - content.getBoundingClientRect().y;

					return { name: `${block.localName}.${block.classList[0]}`, x, top, width, height };
				});
			}, selector);
		}

		test.each([
			['column-blocks', '.wp-block-columns, .wp-block-column'],
			['block-gallery', '.wp-block-gallery, .wp-block-gallery img'],
			['block-cover', '.wp-block-cover, .wp-block-cover-text, .wp-block-cover p'],
			['block-button', '.wp-block-button, .wp-block-button__link'],
			['block-image', '.alignleft, .alignright, .aligncenter, .alignwide, .alignfull, img'],
		])('%s is laid out as on its WordPress page', async (slug, selector) => {
			const page = await openPage(browser, { viewport });
			const theirs = await boxes(page, wp.url + pathOf(slug), selector);
			const ours = await boxes(page, site.url + pathOf(slug), selector);

			await page.close();
			expect(theirs.length).toBeGreaterThan(3);
			expect(ours).toHaveLength(theirs.length);

			const differences = theirs.flatMap((box, at) =>
				['x', 'top', 'width', 'height']
					.filter((side) => Math.abs(box[side] - ours[at]![side]) > 2)
					.map((side) => `${box.name} #${at}: ${side} is ${ours[at]![side]}, not ${box[side]}`),
			);

			expect(differences).toEqual([]);
		});

		test('each view passes axe, and fits the screen', async () => {
			const colorScheme = viewport === PHONE ? 'dark' : 'light';
			const page = await openPage(browser, { viewport, colorScheme });
			const errors = watchConsole(page);
			const paths = [
				'/',
				'/blog/',
				'/blog/page/2/',
				'/blog/categories/',
				'/category/parent/',
				pathOf('template-featured-image-horizontal'),
				pathOf('template-password-protected'),
				pathOf('title-should-not-overflow-the-content-area'),
				pathOf('edge-case-no-title'),
				pathOf('level-2'),
				'/404.html',
			];

			for (const path of paths) {
				await page.goto(site.url + path);
				expect(await axeViolations(page), path).toEqual([]);
				expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(
					viewport.width,
				);
			}

			expect(errors).toEqual([]);
			await page.close();
		});
	});

	test('the title lines up with the text', async () => {
		const page = await openPage(browser);

		for (const viewport of [DESKTOP, PHONE]) {
			await page.setViewportSize(viewport);
			await page.goto(site.url + pathOf('post-format-standard'));

			const title = await page.locator('h1').boundingBox();
			const text = await page.locator('.wp-content > p').first().boundingBox();

			expect(title!.x).toBeCloseTo(text!.x, 0);
			expect(title!.width).toBeCloseTo(text!.width, 0);
		}

		await page.close();
	});

	test('the nested menu works by keyboard, with JavaScript off', async () => {
		const page = await openPage(browser, { javaScriptEnabled: false });
		const menu = page.getByRole('navigation', { name: 'Main' });

		await page.goto(site.url);
		await expectLocator(menu.getByRole('link', { name: 'Level 2', exact: true })).toBeHidden();
		await menu.getByRole('link', { name: 'Level 1' }).focus();

		for (const key of ['Tab', 'Enter', 'Tab', 'Tab', 'Enter']) {
			await page.keyboard.press(key);
		}

		await expectLocator(page).toHaveURL(site.url + pathOf('level-3'));
		await page.close();
	});

	test('the nested menu works by touch, with JavaScript off', async () => {
		const page = await openPage(browser, {
			javaScriptEnabled: false,
			viewport: PHONE,
			hasTouch: true,
		});

		await page.goto(site.url);
		await page.getByRole('button', { name: 'Menu' }).tap();
		await page.getByLabel('Level 1 submenu').tap();
		await page.getByRole('link', { name: 'Level 3a' }).tap();
		await expectLocator(page).toHaveURL(site.url + pathOf('level-3a'));
		await page.close();
	});

	test("search finds posts from the address, also by WordPress's ?s=, and as one types", async () => {
		const page = await openPage(browser);
		const results = page.locator('.search-results a');

		await page.goto(`${site.url}/search/?s=sticky`);
		await expectLocator(results.first()).toHaveText('Template: Sticky');
		expect(await axeViolations(page)).toEqual([]);

		await page.goto(`${site.url}/search/?q=image`);
		await expectLocator(results).toHaveCount(10);
		await page.getByRole('button', { name: 'More results' }).click();
		await expectLocator(results.nth(10)).toBeFocused();

		await page.getByRole('searchbox').fill('"<b>xqzj</b>"');
		await expectLocator(page.getByRole('status')).toContainText(
			'Nothing found for “"<b>xqzj</b>"”',
		);

		await page.getByRole('searchbox').fill('paginated');
		await page.getByRole('link', { name: 'Template: Paginated' }).click();
		await expectLocator(page).toHaveURL(site.url + pathOf('template-paginated'));
		await page.close();
	});

	test('search says so when its index cannot be loaded', async () => {
		const page = await openPage(browser);

		await page.route('**/pagefind/**', (route) => route.abort());
		await page.goto(`${site.url}/search/?q=image`);
		await expectLocator(page.getByRole('status')).toContainText('Search is not available');
		await page.close();
	});
});
