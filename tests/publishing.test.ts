import sharp from 'sharp';
import { afterAll, beforeAll, test } from 'vitest';
import { expect, openEditor } from './support/browser.ts';
import { snackbar, startEditing, type Editing } from './support/editing.ts';

let editing: Editing;

beforeAll(async () => {
	editing = await startEditing();
	await editing.wp.php(`wp_insert_term( 'Travel', 'category' );`);
	await editing.site.serve();
});

afterAll(() => editing?.stop());

test('a post published in the block editor is on the site until it is trashed', async () => {
	const { wp, site } = editing;
	const page = await editing.newPage();

	await page.goto(`${wp.url}/wp-login.php?redirect_to=${wp.url}/wp-admin/edit.php`);
	// The form moves the focus after a moment, which would send the password to the wrong field.
	await expect(page.getByLabel('Username')).toBeFocused();
	await page.getByLabel('Username').fill('editor');
	await page.getByLabel('Password', { exact: true }).fill('password');
	await page.getByRole('button', { name: 'Log In' }).click();
	await page.waitForURL('**/edit.php');

	const canvas = await openEditor(page, wp, 'post');

	await canvas.getByRole('textbox', { name: 'Add title' }).fill('Morning in the hills');
	await page.keyboard.press('Enter');
	await page.keyboard.insertText('We left before dawn.');
	await page.keyboard.press('Enter');
	await page.keyboard.type('/image');
	await page.getByRole('option', { name: 'Image', exact: true }).click();

	const create = { width: 900, height: 600, channels: 3, background: '#3858e9' } as const;
	const buffer = await sharp({ create }).jpeg().toBuffer();

	await canvas
		.locator('.wp-block-image input[type=file]')
		.setInputFiles({ name: 'hills.jpg', mimeType: 'image/jpeg', buffer });
	await expect(canvas.locator('.wp-block-image img')).toHaveAttribute('src', /uploads\/.*hills/);

	await page.getByRole('tab', { name: 'Post' }).click();
	await page.getByRole('button', { name: 'Categories' }).click();
	await page.getByRole('checkbox', { name: 'Travel' }).check();

	const panel = page.locator('.editor-post-publish-panel');

	await page.getByRole('button', { name: 'Publish', exact: true }).click();
	await panel.getByRole('button', { name: 'Publish', exact: true }).click();
	await expect(snackbar(page, 'Now live on the site.')).toBeVisible();
	await expect(panel.getByRole('status')).toContainText('Live');

	const address = `${site.url}/morning-in-the-hills/`;
	const post = await editing.newPage();
	const image = post.locator('.wp-block-image img');

	await expect(panel.getByRole('link', { name: /^View Post/i })).toHaveAttribute('href', address);
	await post.goto(address);
	await expect(post.getByRole('heading', { level: 1 })).toHaveText('Morning in the hills');
	await expect(post.getByText('We left before dawn.')).toBeVisible();
	await expect(image).toHaveAttribute('src', /^\/_chisel\//);
	await expect(image).not.toHaveJSProperty('naturalWidth', 0);

	await post.getByRole('article').getByRole('link', { name: 'Travel' }).first().click();
	await expect(post).toHaveURL(`${site.url}/category/travel/`);
	await expect(post.getByRole('link', { name: 'Morning in the hills' })).toBeVisible();
	await post.close();

	await page.goto(`${wp.url}/wp-admin/edit.php`);
	await page.locator('#the-list tr').hover();
	await page.locator('#the-list .submitdelete').click();

	await expect
		.poll(async () => (await site.get('/morning-in-the-hills/')).status, { timeout: 60_000 })
		.toBe(404);
	await site.idle();

	for (const path of ['/', '/blog/', '/category/travel/', '/feed.xml', '/sitemap.xml']) {
		expect((await site.get(path)).text, path).not.toMatch(/morning.in.the.hills/i);
	}

	expect(editing.takeProblems()).toEqual([]);
});
