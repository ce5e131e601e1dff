/** One story, in order: an administrator sets Chisel up, meets its faults, and changes settings. */
import type { Browser, Page } from '@playwright/test';
import { afterAll, afterEach, beforeAll, expect as check, test } from 'vitest';
import { expect, launchBrowser, logIn, watchConsole } from './support/browser.ts';
import { drained, startReceiver, type Receiver } from './support/receiver.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;
let site: Receiver;
let browser: Browser;
let page: Page;
let errors: string[];

const section = (name: string | RegExp) => page.getByRole('region', { name, exact: true });
const button = (name: string, within: Pick<Page, 'getByRole'> = page) =>
	within.getByRole('button', { name, exact: true });
const field = (name: string) => page.getByRole('textbox', { name });
const openTab = (name: string) =>
	page.locator('.nav-tab-wrapper').getByRole('link', { name }).click();
const stored = async () => (await wp.rest('/chisel/v1/settings', { as: 'admin' })).body;

/** Counts how often the screen shows some words. Folded and hidden text does not count. */
const timesShown = async (words: string) =>
	(await page.locator('#wpbody-content').innerText()).split(words).length - 1;

async function open(): Promise<void> {
	await page.goto(`${wp.url}/wp-admin/admin.php?page=chisel`);
}

async function catchUp(): Promise<void> {
	const { cursor } = (await wp.rest('/chisel/v1/changes', { as: 'admin' })).body;

	site.report = { version: 1, cursor, builtAt: new Date().toISOString(), previews: true };
}

beforeAll(async () => {
	[wp, site, browser] = await Promise.all([
		startWordPress({ constants: { DISABLE_WP_CRON: true } }),
		startReceiver(),
		launchBrowser(),
	]);
	page = await browser.newPage();
	errors = watchConsole(page);
	page.on('console', (message) => /deprecated/.test(message.text()) && errors.push(message.text()));
	await logIn(page, wp);
	await open();
});

afterEach(() => {
	// The browser itself logs each refused form.
	check(errors.splice(0).filter((error) => !error.includes('status of 400'))).toEqual([]);
	check(wp.phpLog()).toBe('');
});

afterAll(async () => {
	await browser.close();
	site.stop();
	await wp.stop();
});

test('set-up explains a wrong address beside its field, and understands a loose one', async () => {
	await field('Site URL').fill('my site');
	await button('Save').click();
	await expect(field('Site URL')).toHaveAccessibleDescription(/Enter a web address/);
	await expect(field('Site URL')).toBeFocused();
	await expect(page.locator('#chisel-admin').getByRole('alert')).toHaveCount(1);

	await field('Site URL').fill(` ${site.url.replace('http://', '')}/ `);
	await page.keyboard.press('Enter');
	await expect(field('Site URL')).toHaveValue(site.url);
});

test('set-up gives the lines for .env, with the secret hidden until asked for', async () => {
	const { secret } = await stored();
	const lines = `CHISEL_WP_URL=${wp.url}\nCHISEL_SITE=${site.url}\nCHISEL_SECRET=${secret}`;

	await expect(page.locator('.chisel-env')).not.toContainText(secret);
	await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
	await button('Copy').click();
	await expect(page.getByText('Copied.')).toBeVisible();
	check(await page.evaluate('navigator.clipboard.readText()')).toBe(`${lines}\n`);

	await button('Show secret').click();
	await expect(page.locator('.chisel-env')).toHaveText(lines);
});

test('having no target is said once', async () => {
	site.report = { version: 1, cursor: null };
	await open();
	await expect(section('Public site')).toContainText('No target is set up');

	await openTab('Deliveries');
	await expect(section('Targets')).toContainText('No target is set up');
	check(await timesShown('No target')).toBe(1);

	site.report = undefined;
	await openTab('Set up');
});

test('a target can be added by keyboard, and the connection tested', async () => {
	await button('Add target').press('Enter');
	await expect(field('Webhook URL')).toHaveValue(`${site.url}/api/rebuild`);
	await field('Webhook URL').press('Enter');
	await expect(section(/^3/)).toContainText('Each change is sent to');
	await expect(button('Add target')).toBeFocused();

	site.answer = () => ({ status: 401, body: { error: 'Wrong signature' } });
	await button('Test connection').click();
	await expect(section(/^4/)).toContainText('chisel.json is missing');
	await expect(section(/^4/)).toContainText('Wrong signature');
	check(await timesShown('chisel.json is missing')).toBe(1);

	site.reset();
	await catchUp();
	await button('Test connection').click();
	await expect(section(/^4/)).toContainText('is up to date');
	await expect(section(/^4/)).toContainText('accepts the secret');
});

test('a refused rebuild is explained once on each tab, and Retry takes it to live', async () => {
	await open();
	site.answer = () => ({ status: 410, body: { error: 'Now <b>closed</b>' } });
	await button('Rebuild', section('Public site')).click();
	await expect(section('Public site')).toContainText('Failed');
	await expect(section('Targets')).toContainText('“Now <b>closed</b>”');

	await button('Test').click();
	await expect(section('Targets')).toContainText('The test failed for the same reason.');
	check(await timesShown('Now <b>closed</b>')).toBe(1);

	await section('Delivery log').getByText('Failed (HTTP 410)').first().click();
	check(await timesShown('Now <b>closed</b>')).toBe(2);

	await openTab('Settings');
	await expect(section('Public site')).toContainText('“Now <b>closed</b>”');

	await openTab('Deliveries');
	site.reset();
	await button('Retry').click();
	await expect(section('Public site')).toContainText('Building');
	await expect(button('Retry')).toHaveCount(0);

	await catchUp();
	await expect(section('Public site')).toContainText('Live');
});

test('a target is checked, tested, edited and removed, and its token never shown', async () => {
	const dialog = page.getByRole('dialog');
	const actions = page.getByRole('group', { name: 'Deploy' });

	await button('Add target').click();
	await dialog.getByLabel('Kind').selectOption('github');
	await field('Name').fill('Deploy');
	await field('API URL').fill(site.url);
	await button('Save target').click();
	await expect(field('Repository')).toHaveAccessibleDescription(/owner\/name/);

	await field('Repository').fill('acme/site');
	await dialog.getByLabel('Access token').fill('ghp_t0ken');
	await button('Save target').click();

	await button('Edit', actions).click();
	await expect(dialog.getByLabel('Access token')).toHaveValue('');
	await field('Repository').fill('acme/blog');
	await button('Save target').click();

	await button('Test', actions).click();
	await expect(section('Targets')).toContainText('has started a build');
	check(site.requests.at(-1)).toMatchObject({
		url: '/repos/acme/blog/dispatches',
		headers: { authorization: 'Bearer ghp_t0ken' },
	});

	await open();
	check(await page.content()).not.toContain('ghp_t0ken');

	await button('Remove', actions).click();
	await button('Remove', dialog).click();
	await expect(section('Targets')).not.toContainText('acme/blog');
});

test('settings are saved together, and a mistake or another tab loses none of them', async () => {
	await openTab('Settings');
	await field('Preview URL').fill('preview.example.com/');
	await field('CORS origins').fill('app.example.com\nnot an origin');
	await page.getByLabel('Private API').check();
	await page.getByLabel('Headless mode').check();
	await page.getByLabel('Publish all post types').uncheck();
	await section('Content').getByLabel('Pages', { exact: true }).uncheck();
	await page.getByLabel('Allow all blocks').uncheck();
	await page.getByLabel('Select all shown').uncheck();
	await page.getByRole('searchbox').fill('core/paragraph');
	await page.getByLabel('Select all shown').check();
	await button('Save').click();
	await expect(field('CORS origins')).toHaveAccessibleDescription(/“not an origin”/);

	await openTab('Deliveries');
	await openTab('Settings');
	await field('CORS origins').fill('app.example.com\n');
	await button('Save').click();
	await expect(field('Preview URL')).toHaveValue('https://preview.example.com');

	check(await stored()).toMatchObject({
		cors_origins: ['https://app.example.com'],
		private_api: true,
		headless: true,
		post_types: ['post'],
		allowed_blocks: ['core/paragraph'],
	});
});

test('rotating the secret says how long the old one lasts', async () => {
	const { secret } = await stored();

	await button('Rotate secret').click();
	await button('Rotate').click();

	await expect(section('Secret')).toContainText('Copy it to the public site before');
	check((await stored()).secret).not.toBe(secret);
});

test('what a constant sets is locked', async () => {
	await drained(wp);
	wp.muPlugin(
		'constants',
		`define( 'CHISEL_SITE', '${site.url}' );
		define( 'CHISEL_SECRET', 'whsec_${btoa('a secret from wp-config.php')}' );
		define( 'CHISEL_WEBHOOK_URL', '${site.url}/api/rebuild' );`,
	);
	await open();
	await expect(section('Targets')).toContainText('Set by CHISEL_WEBHOOK_URL');

	await openTab('Settings');
	await expect(field('Site URL')).not.toBeEditable();
	await expect(section('Secret')).toContainText('Set by CHISEL_SECRET');
	await expect(button('Rotate secret')).toHaveCount(0);
});

test('a site that is down is said once by the connection test', async () => {
	site.stop();
	await openTab('Set up');
	await button('Test connection').click();

	await expect(section(/^4/)).toContainText('WordPress cannot reach');
	await expect(section('Public site')).toContainText('Failed');
	check(await timesShown('cURL error')).toBe(1);
});

test('a Site Address that is the public site is named in the admin and in the editor', async () => {
	await wp.php(`update_option( 'home', $args );`, site.url);

	// That setting breaks what follows, so console errors are expected.
	const broken = await browser.newPage();
	await logIn(broken, wp);
	await broken.goto(`${wp.url}/wp-admin/options-general.php`);
	await expect(broken.locator('.notice-warning')).toContainText('“Site Address (URL)”');

	await broken.goto(`${wp.url}/wp-admin/site-health.php`);
	await expect(broken.getByText('“Site Address (URL)”')).toHaveCount(1);

	await page.close();
	await broken.goto(`${wp.url}/wp-admin/post-new.php`);
	await expect(broken.locator('.components-notice', { hasText: 'Site Address' })).toBeVisible();
});
