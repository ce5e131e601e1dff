/** What editors and administrators are told of visits, in a browser, with a served site. The tests are one story. */
import type { Page } from '@playwright/test';
import { afterAll, afterEach, beforeAll, onTestFinished, test } from 'vitest';
import { expect, openEditor } from './support/browser.ts';
import { editPost, openSidebar, snackbar, startEditing, type Editing } from './support/editing.ts';
import { OBSTACLES, startFront } from './support/front.ts';
import { savePost } from './support/posts.ts';
import { installStandIns } from './support/visits.ts';

let editing: Editing;
let server: Awaited<ReturnType<Editing['site']['serve']>>;
let page: Page;
let contact: number;

beforeAll(async () => {
	editing = await startEditing();

	installStandIns(editing.wp, 'gates');

	await savePost(editing.wp, { post_title: 'Minutes', meta_input: { gate: 'login' } });

	contact = await savePost(editing.wp, {
		post_title: 'Contact',
		post_content:
			'<!-- wp:html --><form method="post"><input name="email"></form><!-- /wp:html -->',
	});

	server = await editing.site.serve();
	page = await editing.newPage('admin');
});

afterEach(() => {
	// PHP's log names each item that fails.
	const lines = editing.takeProblems().flatMap((problem) => problem.trim().split('\n'));

	expect(lines.filter((line) => !line.includes('Chisel could not render'))).toEqual([]);
});
afterAll(() => editing?.stop());

test('the sidebar warns of a form, lets its page stay in WordPress, and says when it is withheld', async () => {
	const save = () => page.locator('.editor-post-publish-button').click();

	await openEditor(page, editing.wp, contact);

	const sidebar = await openSidebar(page);

	await expect(sidebar).toContainText('A form here cannot work on the public site');

	await sidebar.getByLabel('Stay in WordPress').check();
	await save();
	await expect(sidebar.locator('.chisel-badge')).toHaveText('Stays in WordPress');

	const { status, headers } = await editing.site.get('/contact/', { redirect: 'manual' });

	expect([status, headers.get('location')]).toEqual([302, `${editing.wp.url}/contact/`]);

	await editing.wp.php(`update_post_meta( $args, 'gate', '403' );`, contact);
	await editPost(page, { chisel_stays_in_wordpress: false });
	await save();
	await expect(snackbar(page, 'withheld from the public site')).toBeVisible();
	await expect(sidebar).toContainText('WordPress refuses to show it to visitors');

	expect((await editing.site.get('/contact/', { redirect: 'manual' })).status).toBe(404);
});

test('the Chisel screen lists withheld items, and asks once about a closed site', async () => {
	const screen = `${editing.wp.url}/wp-admin/admin.php?page=chisel#items`;

	await page.goto(screen);
	await expect(page.getByRole('listitem').filter({ hasText: 'Minutes' })).toContainText('log in');

	editing.wp.muPlugin(
		'closer',
		`add_action( 'template_redirect', fn () => is_user_logged_in() || auth_redirect() );`,
	);
	await savePost(editing.wp, { post_title: 'News' });

	await expect.poll(() => server.output()).toContain('turns all visitors away');
	expect((await editing.site.get('/news/')).status).toBe(404);

	await page.reload();
	await page.getByRole('button', { name: 'Publish anyway' }).click();

	await expect(page.getByRole('button', { name: 'Publish anyway' })).toBeHidden();
	await expect.poll(async () => (await editing.site.get('/news/')).status).toBe(200);
	expect((await editing.site.get('/minutes/')).status).toBe(404);
});

test('the Chisel screen and the doctor name a challenge, and an administrator can publish without visits', async () => {
	const front = await startFront(editing.wp);

	onTestFinished(front.stop);
	front.answer = () => OBSTACLES["Cloudflare's challenge"];
	await savePost(editing.wp, { post_title: 'Blocked' });
	await expect.poll(() => server.output()).toContain('challenge');

	expect((await editing.site.chisel('doctor')).output).toMatch(/✗ Visits: .*challenge.*IP address/);

	await page.reload();
	await expect(page.getByRole('region', { name: 'Public site', exact: true })).toContainText(
		'challenge',
	);
	expect((await editing.site.get('/blocked/')).status).toBe(404);

	await page.getByRole('button', { name: 'Publish without visits' }).click();
	await page.getByRole('button', { name: 'Publish', exact: true }).click();

	await expect.poll(async () => (await editing.site.get('/blocked/')).status).toBe(200);
	await expect(page.getByRole('link', { name: 'Site Health says why.' })).toBeVisible();

	front.open();
	editing.wp.muPlugin('closer', '');

	expect((await editing.site.chisel('doctor')).output).toContain('✓ Visits');
});
