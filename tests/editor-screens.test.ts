/** One story, in order: a post is written, published, fails and is mended, on each editors' screen. */
import type { Locator, Page } from '@playwright/test';
import { afterAll, afterEach, beforeAll, describe, test } from 'vitest';
import { expect, openEditor } from './support/browser.ts';
import { editPost, openSidebar, snackbar, startEditing, type Editing } from './support/editing.ts';
import { savePost } from './support/posts.ts';

let editing: Editing;
let page: Page;
let sidebar: Locator;
let id: number;

const ARTICLE = `<!-- wp:heading --><h2 class="wp-block-heading">Set up &amp; go</h2><!-- /wp:heading -->
<!-- wp:code --><pre class="wp-block-code"><code>const answer = 42;</code></pre><!-- /wp:code -->
<!-- wp:heading {"level":3} --><h3 class="wp-block-heading">Über 東京</h3><!-- /wp:heading -->
<!-- wp:heading --><h2 class="wp-block-heading">Set up &amp; go</h2><!-- /wp:heading -->
<!-- wp:quote --><blockquote class="wp-block-quote"><!-- wp:paragraph --><p>An old quote.</p><!-- /wp:paragraph --></blockquote><!-- /wp:quote -->`;

/** `slow` holds up the site's sync. `refused` signs webhooks wrongly, until Retry is pressed. */
function behave(how: 'normal' | 'slow' | 'refused') {
	return editing.wp.php(`file_put_contents( ABSPATH . 'behaviour', $args );`, how);
}

async function saveTitle(title: string) {
	await editPost(page, { title });
	await page.locator('.editor-post-publish-button').click();
}

beforeAll(async () => {
	editing = await startEditing();
	await behave('normal');

	editing.wp.muPlugin(
		'behaviour',
		`$behaviour = fn () => file_get_contents( ABSPATH . 'behaviour' );
		add_action( 'plugins_loaded', function () use ( $behaviour ) {
			if ( str_contains( $_SERVER['REQUEST_URI'], '/chisel/v1/retry' ) ) {
				file_put_contents( ABSPATH . 'behaviour', 'normal' );
			}
			while ( '/chisel/v1/changes' === ( $_GET['rest_route'] ?? '' ) && 'slow' === $behaviour() ) {
				usleep( 50000 );
			}
		} );
		add_filter( 'use_block_editor_for_post', fn ( $use ) => $use && ! isset( $_GET['classic'] ) );
		add_filter( 'redirect_post_location', fn ( $url ) => str_contains( wp_get_raw_referer(), 'classic' ) ? "$url&classic" : $url );
		add_filter( 'http_request_args', function ( $request ) use ( $behaviour ) {
			if ( isset( $request['headers']['webhook-signature'] ) && 'refused' === $behaviour() ) {
				$request['headers']['webhook-signature'] = 'v1,d3Jvbmc=';
			}
			return $request;
		} );`,
	);

	const allowed = ['core/paragraph', 'core/heading', 'core/code'];

	await editing.wp.rest('/chisel/v1/settings', {
		method: 'POST',
		as: 'admin',
		body: { allowed_blocks: [...allowed, 'chisel/callout', 'chisel/table-of-contents'] },
	});

	id = await savePost(editing.wp, {
		post_title: 'Guide',
		post_name: 'guide',
		post_content: ARTICLE,
		post_status: 'draft',
		post_author: await editing.wp.php(`return get_user_by( 'login', 'author' )->ID;`),
	});

	await editing.site.serve();
	page = await editing.newPage('editor');
});

afterEach(() => expect(editing.takeProblems()).toEqual([]));
afterAll(() => editing?.stop());

describe('blocks', () => {
	let canvas: Awaited<ReturnType<typeof openEditor>>;

	test('the inserter offers only allowed blocks, and a post with others can still be edited', async () => {
		canvas = await openEditor(page, editing.wp, id);

		await canvas.getByText('An old quote.').fill('An edited quote.');
		await expect(canvas.locator('.block-editor-warning')).toHaveCount(0);

		await canvas.locator('h3').click();
		await page.locator('.editor-document-tools__inserter-toggle').click();

		await expect(page.getByRole('option', { name: 'Callout' })).toBeVisible();
		await expect(page.getByRole('option', { name: 'Quote', exact: true })).toHaveCount(0);
	});

	test('the table of contents lists the headings as they are typed', async () => {
		const links = canvas.locator('.wp-block-chisel-table-of-contents a');

		await page.getByRole('option', { name: 'Table of contents' }).click();
		await expect(links).toHaveText(['Set up & go', 'Über 東京', 'Set up & go']);

		await canvas.locator('h3').fill('Über 東京!');
		await expect(links).toHaveText(['Set up & go', 'Über 東京!', 'Set up & go']);
	});

	test('a callout takes text, a title and a tone', async () => {
		await canvas.locator('h3').press('End');
		await page.keyboard.press('Enter');
		await page.keyboard.type('/callout');
		await page.locator('.components-autocomplete__result', { hasText: 'Callout' }).click();

		const callout = canvas.locator('.wp-block-chisel-callout');

		await callout.locator('[data-type="core/paragraph"]').fill('Back up first.');
		await callout.getByLabel('Callout title').fill('Careful');
		await page.getByRole('tab', { name: 'Block', exact: true }).click();
		await page.getByRole('radio', { name: 'Warning' }).check();

		await expect(callout).toHaveClass(/is-tone-warning/);
	});

	test('the Code block has a language picker', async () => {
		await canvas.getByText('const answer').click();
		await page.getByLabel('Language', { exact: true }).selectOption('TypeScript');

		await expect(canvas.locator('.wp-block-code')).toHaveClass(/language-typescript/);
	});
});

describe('the sidebar', () => {
	test('says that a draft is not published, and Save draft announces nothing', async () => {
		sidebar = await openSidebar(page);

		const asked = page.waitForResponse(/chisel\/v1\/status\?id/);

		await page.getByRole('button', { name: 'Save draft' }).click();
		await asked;

		await expect(sidebar.getByRole('status')).toContainText('Not published');
		await expect(snackbar(page, 'Now live')).toHaveCount(0);
	});

	test('has Preview before the switch, and no twin among the meta boxes', async () => {
		await expect(sidebar).toContainText(/Copy preview link.*Stay in WordPress/s);
		await expect(page.locator('#chisel-box')).toHaveCount(0);
	});

	test('follows a publish from building to live, by itself', async () => {
		const panel = page.locator('.editor-post-publish-panel');

		await behave('slow');
		await page.getByRole('button', { name: 'Publish', exact: true }).click();
		await panel.getByRole('button', { name: 'Publish', exact: true }).click();
		await expect(panel.getByRole('status')).toContainText('Building');
		await panel.getByRole('button', { name: 'Close panel' }).click();
		await expect(sidebar.getByRole('status')).toContainText('Building');
		await expect(snackbar(page, 'Now live')).toHaveCount(0);

		await behave('normal');

		await expect(snackbar(page, 'Now live on the site.')).toBeVisible();
		await expect(sidebar.getByRole('link', { name: /guide/ })).toHaveAttribute(
			'href',
			`${editing.site.url}/guide/`,
		);
	});

	test('gives the reason for a failure, and Retry mends it', async () => {
		await behave('refused');
		await saveTitle('A guide');

		await expect(snackbar(page, 'the public site was not updated')).toBeVisible();
		await expect(sidebar.getByRole('status')).toContainText(/Failed.*401/s);

		await sidebar.getByRole('button', { name: 'Retry' }).click();

		await expect(snackbar(page, 'Now live on the site.')).toBeVisible();
		expect((await editing.site.get('/guide/')).text).toContain('A guide</h1>');
	});

	test('says that a change is queued while a hosted target waits', async () => {
		const { wp } = editing;
		const send = (route: string, method: string, body?: object) =>
			wp.rest(`/chisel/v1/settings${route}`, { method, body, as: 'admin' });

		expect((await send('', 'POST', { quiet_period: 60 })).body.quiet_period).toBe(60);

		const url = `${wp.url}/?rest_route=/hook`;
		const target = await send('/targets', 'POST', { kind: 'hook', url });

		await behave('slow');
		await saveTitle('The guide');
		await expect(sidebar.getByRole('status')).toContainText(/Queued.*Waiting a moment/s);

		await send(`/targets/${target.body.id}`, 'DELETE');
		await behave('normal');
		await expect(sidebar.getByRole('status')).toContainText('Live');
	});

	test('rebuilds the site', async () => {
		const { site } = editing;

		await site.idle();

		const before = (await site.get('/chisel.json')).text;

		await sidebar.getByRole('button', { name: 'Rebuild' }).click();
		await expect(async () =>
			expect((await site.get('/chisel.json')).text).not.toBe(before),
		).toPass();
	});

	test('shows an author the failure, but neither Retry nor Rebuild', async () => {
		await page.goto('about:blank');
		await behave('refused');
		await savePost(editing.wp, { ID: id, post_title: 'Our guide' });
		await editing.wp.php(`delete_post_meta( $args, '_edit_lock' );`, id);

		const author = await editing.newPage('author');
		const canvas = await openEditor(author, editing.wp, id);
		const panel = await openSidebar(author);

		await expect(panel.getByRole('status')).toContainText('Failed');
		await expect(panel.getByRole('button', { name: 'Copy preview link' })).toBeVisible();
		await expect(panel.getByRole('button', { name: /Retry|Rebuild/ })).toHaveCount(0);
		await expect(author.locator('#wp-admin-bar-chisel-reason')).toContainText('401');
		await expect(author.locator('#wp-admin-bar-chisel .ab-submenu a')).toHaveCount(0);

		// An author's editor also shows that the saved blocks are valid when they are read again.
		await expect(canvas.getByText('Back up first.')).toBeVisible();
		await expect(canvas.locator('.block-editor-warning')).toHaveCount(0);
		await author.context().close();
	});
});

describe('the toolbar and the posts list', () => {
	const dot = () => page.locator('#wp-admin-bar-chisel .chisel-dot');
	const state = () => page.locator('#wp-admin-bar-chisel > a');
	const reason = () => page.locator('#wp-admin-bar-chisel-reason');
	const rebuild = () => page.getByRole('menuitem', { name: /^Rebuild/ });

	test('show a failure', async () => {
		await savePost(editing.wp, { post_title: 'A draft', post_status: 'draft' });
		await page.goto(`${editing.wp.url}/wp-admin/edit.php`);

		await expect(dot()).toHaveAttribute('data-state', 'failed');
		await expect(page.locator('.chisel-mark')).toHaveText(['Not live: the update failed']);
		await expect(page.locator(`#post-${id} .chisel-mark`)).toBeVisible();
	});

	test('lead from the state to the reason, and start no rebuild', async () => {
		const posts: string[] = [];

		page.on('request', (request) => request.url().includes('rebuild') && posts.push(request.url()));
		await state().dispatchEvent('click');

		await expect(reason()).toBeVisible();
		await expect(reason()).toContainText('401');
		await expect(page.getByRole('menuitem', { name: 'Open the Chisel screen' })).toHaveCount(0);

		await page.locator('#wpbody h1').click();
		await expect(reason()).toBeHidden();
		expect(posts).toEqual([]);
	});

	test('show the reason at a tap on a phone', async () => {
		const viewport = { width: 360, height: 640 };
		const phone = await editing.newPage('admin', { viewport, hasTouch: true });
		const menu = phone.locator('#wp-admin-bar-chisel');

		await phone.goto(`${editing.wp.url}/wp-admin/tools.php`);
		await menu.locator('> a').tap();

		await expect(menu.getByText('401')).toBeInViewport({ ratio: 1 });
		await expect(menu.getByRole('menuitem', { name: 'Open the Chisel screen' })).toBeVisible();

		await menu.locator('> a').tap();
		await expect(menu.getByText('401')).toBeHidden();
		await phone.context().close();
	});

	test('say why a Rebuild was refused', async () => {
		const change = (method: string) =>
			editing.wp.php(`get_role( 'editor' )->${method}( 'chisel_rebuild' );`);

		await change('remove_cap');
		await state().click();
		await rebuild().click();
		await expect(rebuild()).toContainText('not allowed');
		expect(editing.takeProblems()).toEqual([expect.stringContaining('403')]);

		await change('add_cap');
		await page.mouse.move(600, 500);
		await page.reload();
	});

	test('follow a Rebuild, made by keyboard, with no page load', async () => {
		await behave('slow');
		await page.evaluate('window.samePage = true');
		await state().press('Enter');
		await page.keyboard.press('Tab');
		await page.keyboard.press('Tab');
		await expect(rebuild()).toBeFocused();
		await page.keyboard.press('Enter');

		await expect(state()).toHaveText('Site: Building');
		expect(await page.evaluate('window.samePage')).toBe(true);

		await page.reload();
		await expect(page.locator('.chisel-mark')).toHaveText(['Not live yet']);

		await behave('normal');
		await expect(dot()).toHaveAttribute('data-state', 'live');
		await expect(page.locator('.chisel-mark')).toHaveText(['Live']);
	});

	test('mark nothing once all is live, and the state is on other screens too', async () => {
		await page.reload();
		await expect(page.locator(`#post-${id}`)).toBeVisible();
		await expect(page.locator('.chisel-mark')).toHaveCount(0);

		await page.goto(`${editing.wp.url}/wp-admin/tools.php`);
		await expect(state()).toHaveText('Site: Live');
	});
});

describe('the classic editor', () => {
	const box = () => page.locator('#chisel-box');
	const stays = () => box().getByLabel('Stay in WordPress');
	const open = () =>
		page.goto(`${editing.wp.url}/wp-admin/post.php?post=${id}&action=edit&classic`);

	async function update() {
		await Promise.all([page.waitForEvent('load'), page.locator('#publish').click()]);
	}

	test('gives the state and the reason of a failed post, and Retry mends it', async () => {
		await editing.wp.php(`delete_post_meta( $args, '_edit_lock' );`, id);
		await behave('refused');
		await open();
		await page.locator('#title').fill('A classic guide');
		await update();

		await expect(box().getByRole('status')).toContainText(/Failed.*401/s);
		await expect(page.locator('#submitdiv')).toContainText('Public site: Failed');
		await expect(box().getByRole('button', { name: 'Rebuild' })).toBeVisible();

		await box().getByRole('button', { name: 'Retry' }).click();
		await expect(box().getByRole('status')).toContainText('Live');
		expect((await editing.site.get('/guide/')).text).toContain('A classic guide</h1>');
	});

	test('saves Stay in WordPress with the post, and Quick Edit leaves it on', async () => {
		await stays().check();
		await update();
		await expect(box().getByRole('status')).toContainText('Stays in WordPress');

		await page.goto(`${editing.wp.url}/wp-admin/edit.php`);
		await page.locator(`#post-${id} .editinline`).dispatchEvent('click');
		await page.locator(`#edit-${id} [name="post_title"]`).fill('A quick guide');
		await page.locator(`#edit-${id} .save`).click();
		await expect(page.locator(`#post-${id} .row-title`)).toHaveText('A quick guide');

		await open();
		await expect(stays()).toBeChecked();
		await stays().uncheck();
		await update();
		await expect(box().getByRole('status')).toContainText('Live');
	});
});

describe('the blocks on the site', () => {
	test('have their styles and colours, and each link in the contents finds its heading', async () => {
		await page.goto(`${editing.site.url}/guide/`);

		const links = page.getByRole('navigation', { name: 'Contents' }).getByRole('link');
		const callout = page.getByRole('note').filter({ hasText: 'Careful' });

		await expect(links).toHaveText(['Set up & go', 'Über 東京!', 'Set up & go']);

		for (const [index, anchor] of ['set-up-go', 'über-東京', 'set-up-go-2'].entries()) {
			await links.nth(index).click();
			await expect(page.locator(':target')).toHaveId(anchor);
		}

		await expect(callout).toContainText('Back up first.');
		await expect(callout).toHaveCSS('border-left-color', 'rgb(217, 119, 6)');
		await expect(page.locator('pre span', { hasText: /^const$/ })).toBeVisible();
		await expect(page.locator('blockquote')).toHaveText('An edited quote.');
	});
});

test('the toolbar links to the one item that has failed', async () => {
	editing.wp.muPlugin(
		'loop',
		`add_action( 'template_redirect', fn () => is_single( 'loop' ) && wp_redirect( get_permalink() ) && exit );`,
	);

	const loop = await savePost(editing.wp, { post_title: 'Fish & chips', post_name: 'loop' });

	await page.goto(`${editing.wp.url}/wp-admin/tools.php`);
	await page.getByRole('menuitem', { name: 'Site: Failed' }).click();

	await expect(
		page.getByRole('menuitem', { name: /^Fish & chips .*redirects to itself/ }),
	).toHaveAttribute('href', /post\.php\?post=\d+&action=edit$/);
	expect(editing.takeProblems()).toEqual([expect.stringContaining('could not render')]);

	await savePost(editing.wp, { ID: loop, post_status: 'draft' });
	await editing.wp.php(`file_put_contents( ini_get( 'error_log' ), '' );`);
});
