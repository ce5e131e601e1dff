/**
 * What a visitor does on a static host, on another origin than WordPress: forms, comments and languages.
 * The tests are one story, and run in order.
 */
import type { Browser } from '@playwright/test';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { expect, launchBrowser } from './support/browser.ts';
import { follow } from './support/changes.ts';
import { axeViolations, hostStatically, openPage, PHONE } from './support/pages.ts';
import { savePost } from './support/posts.ts';
import { createSite, type Site } from './support/site.ts';
import { installStandIns, statusOf } from './support/visits.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;
let site: Site;
let browser: Browser;
let stopHost: () => void;
let ids: Record<string, number>;

const configure = (body: object) => wp.rest('/chisel/v1/settings', { as: 'admin', body });

beforeAll(async () => {
	wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
	site = await createSite({ wp });
	installStandIns(wp, 'contact-form', 'languages', 'comments');
	await configure({ render_method: 'direct', site_url: site.url, headless: true });

	const post = (post_name: string, post_content: string, meta_input = {}) =>
		savePost(wp, { post_name, post_title: post_name, post_content, meta_input });

	ids = {
		hello: await post('hello', 'A walk by the river.', { group: 'hello' }),
		marhaban: await post('marhaban', 'نزهة على النهر', { group: 'hello', language: 'ar' }),
		contact: await post('contact', '[contact-form-7]'),
		captcha: await post('captcha', '[contact-form-7 captcha=1]'),
		guarded: await savePost(wp, {
			post_name: 'guarded',
			post_type: 'page',
			post_title: 'Guarded',
			comment_status: 'open',
			meta_input: { discussion: 'key' },
		}),
	};

	ids.comment = await wp.php(`return wp_insert_comment( $args );`, {
		comment_post_ID: ids.hello,
		comment_author: 'First reader',
		comment_content: 'Lovely.',
		comment_date: '2020-01-01 10:00:00',
	});

	// The theme's template for pages has no comments.
	await wp.php(`wp_set_post_terms( wp_insert_post( $args ), get_stylesheet(), 'wp_theme' );`, {
		post_type: 'wp_template',
		post_name: 'page',
		post_status: 'publish',
		post_content: '<!-- wp:post-comments-form /-->',
	});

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

describe('a form', () => {
	test('shows its errors, outlasts an outage, and is sent with its file', async () => {
		const page = await openPage(browser, { viewport: PHONE });
		const [name, status] = [page.getByLabel('Your name'), page.locator('.wpcf7 [role=status]')];
		const send = () => page.getByRole('button', { name: 'Send' }).click();
		const file = { name: 'cv.txt', mimeType: 'text/plain', buffer: Buffer.from('Text') };

		await configure({ private_api: true });
		await page.goto(`${site.url}/contact/`);
		await send();
		await expect(status).toHaveText('One field has an error.');
		await expect(name).toBeFocused();
		await expect(name).toHaveAccessibleDescription('Please fill out this field.');
		expect((await name.boundingBox())?.width).toBeLessThan(PHONE.width);

		await name.fill('A visitor');
		await page.getByLabel('Your file').setInputFiles(file);
		await page.route('**/feedback', (route) => route.abort(), { times: 1 });
		await send();
		await expect(status).toContainText('could not be sent');
		await expect(name).toHaveValue('A visitor');

		await send();
		await expect(status).toHaveText('Thank you.');
		expect(await wp.php(`return get_option( 'sent' );`)).toEqual(['A visitor', 'cv.txt']);
		await configure({ private_api: false });
	});

	test.each([
		['contact', false],
		['captcha', true],
	])('on /%s/ is a link to WordPress, where it cannot work', async (slug, javaScriptEnabled) => {
		const page = await openPage(browser, { javaScriptEnabled });

		await page.goto(`${site.url}/${slug}/`);
		await expect(page.getByRole('button', { name: 'Send' })).toBeHidden();
		await page.getByRole('link', { name: 'Open the form' }).click();
		await expect(page.getByRole('button', { name: 'Send' })).toBeVisible();
		expect(new URL(page.url()).origin).toBe(wp.url);
	});

	test('brings a script to its own page alone, and warns its editor if it is only a link', async () => {
		expect(site.files().filter((file) => site.read(file).includes('chiselEndpoint'))).toEqual([
			'/contact/index.html',
		]);
		expect((await statusOf(wp, ids.captcha)).warnings.join()).toContain('visitors get a link');
		expect((await statusOf(wp, ids.contact)).warnings).toBeUndefined();
	});
});

describe('a comment', () => {
	test('answers another with no script, and is held', async () => {
		const page = await openPage(browser, { javaScriptEnabled: false });
		const form = page.locator('details form');

		await page.goto(`${site.url}/hello/`);
		await expect(page.getByRole('heading', { name: '1 comment', exact: true })).toBeVisible();
		await page.getByLabel('Reply to First reader').click();
		await form.getByLabel('Comment').fill('I agree.');
		await form.getByLabel('Name').fill('Second reader');
		await form.getByLabel('Email').fill('second@example.com');
		await form.getByRole('button').click();

		await expect(page).toHaveURL(`${site.url}/hello/#comment-held`);
		await expect(page.locator('.comment-notice:visible')).toContainText(
			'once it has been approved',
		);
		expect(await wp.php(`return get_comments( 'status=hold' );`)).toMatchObject([
			{ comment_parent: String(ids.comment), comment_content: 'I agree.' },
		]);
	});

	test.each([
		['duplicate', 'hello', { comment: 'I agree.' }],
		['flood', 'hello', { comment: 'And another thing.' }],
		['invalid', 'hello', { comment: 'Text', email: 'none' }],
		['closed', 'contact', { comment: 'Text' }],
	])('that WordPress turns down as %s leads back with that word', async (word, slug, fields) => {
		await wp.php(
			`$wpdb->update( $wpdb->posts, array( 'comment_status' => 'closed' ), array( 'ID' => $args ) );
			$wpdb->update( $wpdb->comments, array( 'comment_date_gmt' => gmdate( 'Y-m-d H:i:s' ) ), array( 'comment_approved' => '0' ) );`,
			ids.contact,
		);

		const body = new URLSearchParams({
			chisel: 'comment',
			comment_post_ID: String(ids[slug]),
			comment_parent: slug === 'hello' ? String(ids.comment) : '0',
			author: 'Second reader',
			email: 'second@example.com',
			...fields,
		});
		const request = { method: 'POST', body, redirect: 'manual' } as const;
		const { headers } = await fetch(`${wp.url}/wp-comments-post.php`, request);

		expect(headers.get('location')).toBe(`${site.url}/${slug}/#comment-${word}`);
	});
});

test("a comment that needs a plugin's fields is written in WordPress, which sends the reader back", async () => {
	const page = await openPage(browser);

	await page.goto(`${site.url}/guarded/`);
	await expect(page.locator('#comments form')).toHaveCount(0);
	await page.getByRole('link', { name: 'Leave a comment' }).click();
	await page.locator('#comment').fill('From the other form.');
	await page.locator('#author').fill('Third reader');
	await page.locator('#email').fill('third@example.com');
	await wp.php(`$wpdb->query( "UPDATE $wpdb->comments SET comment_date_gmt = '2020-01-01'" );`);
	await page.getByRole('button', { name: 'Post Comment' }).click();

	await expect(page).toHaveURL(`${site.url}/guarded/#comment-held`);
});

describe('a site with two languages', () => {
	test('leads from a post to its translation, which reads from right to left', async () => {
		const page = await openPage(browser, { viewport: PHONE });

		await page.goto(`${site.url}/hello/`);
		await page.getByRole('link', { name: 'العربية' }).click();
		await expect(page).toHaveURL(`${site.url}/ar/marhaban/`);
		await expect(page).toHaveTitle('marhaban – الموقع');
		await expect(page.locator('html[lang=ar][dir=rtl]')).toBeAttached();
		await expect(page.getByRole('heading', { name: 'اترك تعليقًا' })).toBeVisible();
		expect(await axeViolations(page)).toEqual([]);

		// The starter asks `getItems` for related posts, and this language has no other.
		await expect(page.locator('main a[href="/contact/"]')).toHaveCount(0);
	});

	test('searches in one language at a time', async () => {
		const page = await openPage(browser);

		await page.goto(`${site.url}/search/?q=hello`);
		await expect(page.locator('.search-results a')).toHaveAttribute('href', '/hello/');
		await page.goto(`${site.url}/ar/search/?q=hello`);
		await expect(page.locator('.search-status')).toContainText('hello');
		await expect(page.locator('.search-results a')).toHaveCount(0);
	});

	test('tells a post that its translation is withdrawn', async () => {
		const before = await follow(wp.url);

		expect(before.items.get(ids.hello)?.translations).toEqual({ ar: ids.marhaban });
		await savePost(wp, { ID: ids.marhaban, post_status: 'draft' });
		expect((await follow(wp.url, before)).items.get(ids.hello)?.translations).toEqual({});
		expect(wp.phpLog()).toBe('');
	});
});
