/** The starter's look, with awkward content. The tests are one story, and run in order. */
import { expect, test } from 'vitest';
import { addAwkwardContent } from './support/awkward-content.ts';
import { expect as expectLocator, watchConsole } from './support/browser.ts';
import { useBuiltSite } from './support/built-site.ts';
import { testLayout } from './support/layout-checks.ts';
import { testOutput } from './support/output-checks.ts';
import { axeViolations, DESKTOP, openPage, PHONE } from './support/pages.ts';

const built = useBuiltSite(addAwkwardContent);

testOutput(built, {
	published: 39 + 7,
	hidden: 4,
	targets: 70,
	publicText: 'The ferry leaves on the hour',
	plainPost: 'plain',
	richPost: 'many-blocks',
});

testLayout(built, {
	columns: 'columns',
	gallery: 'galleries',
	cover: 'covers',
	button: 'buttons',
	image: 'images',
});

test.for([DESKTOP, PHONE])(
	'each view passes axe, and fits a screen $width px wide',
	async (viewport) => {
		const colorScheme = viewport === PHONE ? 'dark' : 'light';
		const page = await openPage(built.browser, { viewport, colorScheme });
		const errors = watchConsole(page);
		const paths = [
			'/',
			'/blog/',
			'/blog/page/2/',
			'/blog/categories/',
			'/category/coast/',
			...['wide-picture', 'locked', 'unbroken', 'untitled', 'village', 'many-blocks'].map(
				built.pathOf,
			),
			'/404.html',
		];

		for (const path of paths) {
			await page.goto(built.site.url + path);
			expect(await axeViolations(page), path).toEqual([]);
			expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(
				viewport.width,
			);
		}

		expect(errors).toEqual([]);
		await page.close();
	},
);

test('the title lines up with the text', async () => {
	const page = await openPage(built.browser);

	for (const viewport of [DESKTOP, PHONE]) {
		await page.setViewportSize(viewport);
		await page.goto(built.site.url + built.pathOf('plain'));

		const title = await page.locator('h1').boundingBox();
		const text = await page.locator('.wp-content > p').first().boundingBox();

		expect(title!.x).toBeCloseTo(text!.x, 0);
		expect(title!.width).toBeCloseTo(text!.width, 0);
	}

	await page.close();
});

test('the nested menu works by keyboard, with JavaScript off', async () => {
	const page = await openPage(built.browser, { javaScriptEnabled: false });
	const menu = page.getByRole('navigation', { name: 'Main' });

	await page.goto(built.site.url);
	await expectLocator(menu.getByRole('link', { name: 'Village', exact: true })).toBeHidden();
	await menu.getByRole('link', { name: 'Valley' }).focus();

	for (const key of ['Tab', 'Enter', 'Tab', 'Tab', 'Enter']) {
		await page.keyboard.press(key);
	}

	await expectLocator(page).toHaveURL(built.site.url + built.pathOf('bakery'));
	await page.close();
});

test('the nested menu works by touch, with JavaScript off', async () => {
	const page = await openPage(built.browser, {
		javaScriptEnabled: false,
		viewport: PHONE,
		hasTouch: true,
	});

	await page.goto(built.site.url);
	await page.getByRole('button', { name: 'Menu' }).tap();
	await page.getByLabel('Valley submenu').tap();
	await page.getByRole('link', { name: 'Chapel' }).tap();
	await expectLocator(page).toHaveURL(built.site.url + built.pathOf('chapel'));
	await page.close();
});

test("search finds posts from the address, also by WordPress's ?s=, and as one types", async () => {
	const page = await openPage(built.browser);
	const results = page.locator('.search-results a');

	await page.goto(`${built.site.url}/search/?s=ferry`);
	await expectLocator(results.first()).toHaveText('Pinned: the ferry times');
	expect(await axeViolations(page)).toEqual([]);

	await page.goto(`${built.site.url}/search/?q=lantern`);
	await expectLocator(results).toHaveCount(10);
	await page.getByRole('button', { name: 'More results' }).click();
	await expectLocator(results.nth(10)).toBeFocused();

	await page.getByRole('searchbox').fill('"<b>xqzj</b>"');
	await expectLocator(page.getByRole('status')).toContainText('Nothing found for “"<b>xqzj</b>"”');

	await page.getByRole('searchbox').fill('kedging');
	await page.getByRole('link', { name: 'In three parts' }).click();
	await expectLocator(page).toHaveURL(built.site.url + built.pathOf('split'));
	await page.close();
});

test('search says so when its index cannot be loaded', async () => {
	const page = await openPage(built.browser);

	await page.route('**/pagefind/**', (route) => route.abort());
	await page.goto(`${built.site.url}/search/?q=lantern`);
	await expectLocator(page.getByRole('status')).toContainText('Search is not available');
	await page.close();
});
