/**
 * Previews and View links, in a browser. The tests of each editor's `describe` are one story about
 * one item, in order. The other tests stand alone.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { afterAll, afterEach, beforeAll, describe, onTestFinished, test } from 'vitest';
import { expect, openEditor } from './support/browser.ts';
import {
	editPost,
	openSidebar,
	openTab,
	snackbar,
	startEditing,
	type Editing,
} from './support/editing.ts';
import { savePost } from './support/posts.ts';

let editing: Editing;
let page: Page;
let previews: string;
let travel: number;
let image: number;

const paragraph = (text: string) => `<!-- wp:paragraph --><p>${text}</p><!-- /wp:paragraph -->`;
const heading = (tab: Page) => tab.getByRole('heading', { level: 1 });

/** The item behind a preview's address, for what the site's views do not show. */
async function itemOf(tab: Page) {
	const { search } = new URL(tab.url());

	return (await editing.wp.rest(`/chisel/v1/preview${search}`)).body;
}

/** Presses WordPress's own Preview, in the block editor's View menu. */
async function pressPreview(): Promise<Page> {
	await page.locator('.editor-preview-dropdown__toggle').click();

	return openTab(page.getByRole('menuitem', { name: /Preview in new tab/ }), previews);
}

beforeAll(async () => {
	editing = await startEditing();
	previews = `${editing.site.url}/preview/?token=`;

	editing.wp.muPlugin(
		'recipes',
		`add_action( 'init', function () {
			// Not in the REST API, so it opens in the classic editor.
			register_post_type( 'recipe', array(
				'label'      => 'Recipes',
				'public'     => true,
				'supports'   => array( 'title', 'editor', 'excerpt', 'thumbnail' ),
				'taxonomies' => array( 'category', 'post_tag' ),
			) );
			register_post_meta( 'post', 'subtitle', array( 'single' => true, 'show_in_rest' => true ) );
		} );
		add_filter( 'user_can_richedit', fn ( $can ) => $can && 'recipe' !== get_post_type() );`,
	);

	[travel, image] = await editing.wp.php(`
		flush_rewrite_rules();
		$file = wp_upload_dir()['path'] . '/cover.png';
		imagepng( imagecreatetruecolor( 120, 80 ), $file );
		$image = wp_insert_attachment( array( 'post_mime_type' => 'image/png' ), $file );
		wp_update_attachment_metadata( $image, array( 'width' => 120, 'height' => 80, 'file' => _wp_relative_upload_path( $file ), 'sizes' => array() ) );
		return array( wp_insert_term( 'Travel', 'category' )['term_id'], $image );`);

	await editing.site.serve();
	page = await editing.newPage('editor');
});

afterEach(() => expect(editing.takeProblems()).toEqual([]));
afterAll(() => editing?.stop());

describe('a new post in the block editor', () => {
	test('is previewed while it has no title and no slug', async () => {
		const canvas = await openEditor(page, editing.wp, 'post');

		await canvas.getByRole('textbox', { name: 'Add title' }).press('Enter');
		await page.keyboard.insertText('A first thought.');

		const tab = await pressPreview();

		await expect(tab.getByText('A first thought.')).toBeVisible();
		await tab.close();
	});

	test('is previewed as a saved draft, and is not on the site', async () => {
		await editPost(page, { title: 'Thinking aloud' });
		await page.getByRole('button', { name: 'Save draft' }).click();
		await expect(page.getByRole('button', { name: 'Saved' })).toBeVisible();

		const tab = await pressPreview();
		const { headers } = await editing.site.get(tab.url().slice(editing.site.url.length));

		await expect(heading(tab)).toHaveText('Thinking aloud');
		expect(headers.get('cache-control')).toContain('no-store');
		expect(headers.get('x-robots-tag')).toContain('noindex');
		expect((await editing.site.get('/thinking-aloud/')).status).toBe(404);
		await tab.close();
	});

	test('is shared with someone who has no account, until the link is revoked', async () => {
		const sidebar = await openSidebar(page);
		const guest = await editing.newPage();

		await page.bringToFront();
		await editPost(page, { title: 'Thinking together' });
		await sidebar.getByRole('button', { name: 'Copy preview link' }).click();
		await expect(snackbar(page, 'Preview link copied.')).toBeVisible();

		const link = await page.evaluate<string>('navigator.clipboard.readText()');

		await guest.goto(link);
		await expect(heading(guest)).toHaveText('Thinking together');

		await sidebar.getByRole('button', { name: 'Revoke shared links' }).press('Enter');
		await expect(sidebar.getByRole('button', { name: 'Copy preview link' })).toBeFocused();

		const revoked = await guest.request.get(link);

		expect(revoked.status()).toBe(403);
		expect(await revoked.text()).not.toMatch(/Thinking|first thought/);
		await guest.context().close();
	});

	test('opens its preview at an override, and says what is wrong with a bad one', async () => {
		const sidebar = await openSidebar(page);
		const field = sidebar.getByLabel('Preview address');
		const otherName = `localhost:${editing.site.port}`;

		await sidebar.getByRole('button', { name: 'Preview link override' }).click();
		await field.fill('not an address');
		await field.press('Enter');
		await expect(sidebar.getByText('Enter a web address')).toBeVisible();
		expect(editing.takeProblems()).toEqual([expect.stringContaining('400')]);

		await field.fill(` ${otherName}/ `);
		await field.press('Enter');
		await expect(snackbar(page, 'Preview address saved.')).toBeVisible();

		const button = sidebar.getByRole('link', { name: /^Preview/ });
		const tab = await openTab(button, `http://${otherName}/preview/?token=`);

		await expect(heading(tab)).toHaveText('Thinking together');
		await tab.close();
	});

	test('says when it is scheduled for, and each of its links opens the preview', async () => {
		const panel = page.locator('.editor-post-publish-panel');
		const title = panel.getByRole('link', { name: /^Thinking together/ });

		await editPost(page, { date: '2099-01-02T09:30:00' });
		await page.getByRole('button', { name: /^(Schedule|Publish)…?$/ }).click();
		await panel.getByRole('button', { name: 'Schedule', exact: true }).click();

		const inSnackbar = await snackbar(page, 'scheduled').getByRole('link').getAttribute('href');

		await expect(panel.getByRole('status')).toContainText(/Scheduled.*January 2, 2099 at 9:30 am/);
		await expect(panel.getByLabel('Post address')).toHaveValue(
			new RegExp(`^${editing.site.url}/thinking-\\w+/$`),
		);

		for (const link of [inSnackbar, await title.getAttribute('href')]) {
			expect(await (await page.request.get(link ?? '')).text()).toContain('Thinking together</h1>');
		}
	});
});

describe('a published post in the block editor', () => {
	test('is previewed with its unsaved edits, while the live page stays as it is', async () => {
		const { wp, site } = editing;
		const id = await savePost(wp, { post_title: 'Harbour', post_content: paragraph('Old text.') });
		const canvas = await openEditor(page, wp, id);

		await expect(async () => expect((await site.get('/harbour/')).status).toBe(200)).toPass();
		await site.idle();

		const observe = async () => [
			(await site.get('/harbour/')).text,
			(await wp.rest('/chisel/v1/changes')).body,
			(await wp.rest('/chisel/v1/deliveries', { as: 'admin' })).body,
		];
		const before = await observe();

		await canvas.getByRole('textbox', { name: 'Add title' }).fill('Harbour at night');
		await canvas.getByText('Old text.').fill('New text.');
		await editPost(page, {
			excerpt: 'New excerpt.',
			categories: [travel],
			featured_media: image,
			meta: { subtitle: 'New subtitle' },
		});

		const tab = await pressPreview();

		await expect(heading(tab)).toHaveText('Harbour at night');
		await expect(tab.getByText('New text.')).toBeVisible();
		await expect(tab.getByRole('article').getByText('Travel').first()).toBeVisible();
		await expect(tab.locator('img[src*="cover"]')).toHaveJSProperty('naturalWidth', 120);
		expect(await itemOf(tab)).toMatchObject({
			description: 'New excerpt.',
			fields: { subtitle: 'New subtitle' },
		});
		expect(await observe()).toEqual(before);
		await tab.close();
	});

	test('is previewed again when only a category has changed since', async () => {
		await editPost(page, { categories: [1] });

		const tab = await pressPreview();

		expect(await itemOf(tab)).toMatchObject({
			title: 'Harbour at night',
			category: ['Uncategorized'],
		});
		await tab.close();
	});

	test('has a View link to the site, which follows the slug editor', async () => {
		const view = page.locator('.editor-header').getByRole('link', { name: /^View Post\b/i });

		await expect(view).toHaveAttribute('href', `${editing.site.url}/harbour/`);

		await openSidebar(page, 'Settings');
		await page.getByRole('tab', { name: 'Post' }).click();
		await page.locator('.editor-post-url__panel-toggle').click();
		await page.locator('.editor-post-url').getByRole('textbox').fill('night');

		await expect(view).toHaveAttribute('href', `${editing.site.url}/night/`);
	});
});

describe('a custom type in the classic editor', () => {
	const field = (selector: string) => page.locator(selector);

	test('is previewed as a draft', async () => {
		await page.goto(`${editing.wp.url}/wp-admin/post-new.php?post_type=recipe`);
		await field('#content').fill('Take two eggs.');
		await field('#title').fill('Omelette');

		const tab = await openTab(field('#post-preview'), previews);

		await expect(heading(tab)).toHaveText('Omelette');
		await tab.close();
	});

	test('has View links to the site once it is published', async () => {
		const address = `${editing.site.url}/recipe/omelette/`;

		await field('#publish:not(.disabled)').click();

		await expect(field('#message a')).toHaveAttribute('href', address);
		await expect(field('#wp-admin-bar-view a')).toHaveAttribute('href', address);
		await expect(field('#sample-permalink a')).toHaveAttribute('href', address);
		await expect(field('#wp-admin-bar-view-site a')).toHaveAttribute(
			'href',
			`${editing.site.url}/`,
		);
	});

	test('is previewed with its unsaved text, terms and slug', async () => {
		// Until the page's scripts have run, Enter in the field for tags submits the form.
		await page.waitForLoadState();
		await page.evaluate('new Promise((done) => jQuery(done))');
		await field('#content').fill('Take three eggs.');
		await page.getByRole('checkbox', { name: 'Travel' }).check();
		await field('#new-tag-post_tag').fill('Quick');
		await field('#new-tag-post_tag').press('Enter');

		// A click can be lost while the classic editor is still moving its boxes.
		await expect(async () => {
			if (!(await field('#new-post-slug').isVisible())) await field('.edit-slug').click();
			await field('#new-post-slug').fill('eggs', { timeout: 2000 });
		}).toPass({ timeout: 60_000 });
		await field('#new-post-slug').press('Enter');
		await expect(field('#sample-permalink a')).toHaveText(`${editing.site.url}/recipe/eggs/`);

		const tab = await openTab(field('#post-preview'), previews);
		const live = await editing.wp.rest('/chisel/v1/get_items?type=recipe');

		await expect(tab.getByText('Take three eggs.')).toBeVisible();
		expect(await itemOf(tab)).toMatchObject({
			path: '/recipe/eggs/',
			category: ['Travel'],
			terms: { post_tag: [{ name: 'Quick' }] },
		});
		expect(JSON.stringify(live.body)).toContain('two eggs');
		expect(JSON.stringify(live.body)).not.toMatch(/three eggs|Travel|Quick/);
		await tab.close();
	});

	test('is shared with its unsaved text, which is not saved', async () => {
		await page.bringToFront();
		await field('#content').fill('Take four eggs.');
		await field('#chisel-box').getByRole('button', { name: 'Copy preview link' }).click();
		await expect(snackbar(page, 'Preview link copied.')).toBeVisible();

		const link = await page.getByLabel('Link to share').inputValue();
		const live = await editing.wp.rest('/chisel/v1/get_items?type=recipe');

		expect(await (await fetch(link)).text()).toContain('Take four eggs.');
		expect(JSON.stringify(live.body)).toContain('two eggs');
	});

	test('saves an override on Enter, and leaves the rest of the form unsaved', async () => {
		await page.evaluate('window.samePage = true');
		await page.getByRole('button', { name: 'Preview link override' }).click();
		await page.getByLabel('Preview address').fill(editing.site.url);
		await page.getByLabel('Preview address').press('Enter');

		await expect(snackbar(page, 'Preview address saved.')).toBeVisible();
		expect(await page.evaluate('window.samePage')).toBe(true);
	});

	test('says when it is scheduled for, and each of its links opens the preview', async () => {
		const fields = { post_type: 'recipe', post_title: 'Soup', post_date: '2099-01-02 09:30:00' };
		const id = await savePost(editing.wp, { ...fields, post_status: 'future' });

		await page.goto(`${editing.wp.url}/wp-admin/post.php?post=${id}&action=edit&message=9`);
		await expect(field('#chisel-box').getByRole('status')).toContainText(
			/Scheduled.*January 2, 2099/,
		);

		for (const link of ['#message a', '#sample-permalink a', '#wp-admin-bar-view a']) {
			const reply = await page.request.get((await field(link).getAttribute('href')) ?? '');

			expect(await reply.text()).toContain('Soup</h1>');
		}
	});
});

describe('the lists', () => {
	test('open each item on the site, whatever its status', async () => {
		const ids = new Map<string, number>();

		for (const status of ['draft', 'pending', 'future', 'private', 'publish']) {
			const post_date = status === 'future' ? '2099-01-01 09:00:00' : '';
			const fields = { post_type: 'page', post_title: `A ${status} page`, post_status: status };

			ids.set(status, await savePost(editing.wp, { ...fields, post_date }));
		}

		await page.goto(`${editing.wp.url}/wp-admin/edit.php?post_type=page`);

		for (const [status, id] of ids) {
			const href = (await page.locator(`#post-${id} .view a`).getAttribute('href')) ?? '';

			expect(href).toContain(
				status === 'publish' ? `${editing.site.url}/a-publish-page/` : previews,
			);
			await expect(async () =>
				expect(await (await fetch(href)).text()).toContain(`A ${status} page</h1>`),
			).toPass();
		}
	});

	test('open a category on the site', async () => {
		await page.goto(`${editing.wp.url}/wp-admin/edit-tags.php?taxonomy=category`);

		await expect(page.locator(`#tag-${travel} .view a`)).toHaveAttribute(
			'href',
			`${editing.site.url}/category/travel/`,
		);
	});

	test("open a comment's post on the site", async () => {
		const { wp, site } = editing;
		const id = await savePost(wp, { post_title: 'Discussed' });

		await wp.php(
			`wp_insert_comment( array( 'comment_post_ID' => $args, 'comment_content' => 'Well put.' ) );`,
			id,
		);
		await expect(async () => expect((await site.get('/discussed/')).status).toBe(200)).toPass();
		await page.goto(`${wp.url}/wp-admin/edit-comments.php`);
		await page.getByRole('link', { name: 'View Post' }).click();

		await expect(page).toHaveURL(`${site.url}/discussed/`);
	});
});

describe("unsaved values in ACF's boxes", () => {
	const input = (name: string) => page.locator(`[name="acf[field_${name}]"]`);

	/** Types into the boxes of a published item. `subtitle` is not one of its ACF fields. */
	async function edit(post_type: string): Promise<number> {
		const meta_input = { lead: 'Saved', topic: 'Saved' };
		const id = await savePost(editing.wp, { post_type, post_title: 'Boxes', meta_input });

		await page.goto(`${editing.wp.url}/wp-admin/post.php?post=${id}&action=edit`);

		if (post_type === 'post') {
			await openSidebar(page, 'Settings');
		}

		await input('lead').fill('C:\\new <script>1</script>');
		await input('topic').fill('Sailing');
		await input('subtitle').fill('Foreign');

		return id;
	}

	beforeAll(() => {
		const acf = join(import.meta.dirname, 'fixtures/previews/acf.php');

		editing.wp.muPlugin('acf', readFileSync(acf, 'utf8'));
	});

	afterAll(() => editing.wp.muPlugin('acf', ''));

	test.for([
		['block', 'post'],
		['classic', 'recipe'],
	] as const)('are previewed from the %s editor, and saved nowhere', async ([editor, type]) => {
		const id = await edit(type);
		const tab = await (editor === 'block'
			? pressPreview()
			: openTab(page.locator('#post-preview'), previews));
		const { fields } = await itemOf(tab);

		expect(fields).toMatchObject({ lead: 'C:\\new <script>1</script>', topic: 'Sailing' });
		expect(fields.subtitle).toBeFalsy();
		expect(
			await editing.wp.php(
				`return array( get_post_meta( $args, 'lead', true ), term_exists( 'Sailing' ) );`,
				id,
			),
		).toEqual(['Saved', null]);
		await tab.close();
	});

	test('reach a shared link when nothing else has changed', async () => {
		await edit('post');

		const sidebar = await openSidebar(page);

		await sidebar.getByRole('button', { name: 'Copy preview link' }).click();

		const { search } = new URL(await sidebar.getByLabel('Link to share').inputValue());
		const { body } = await editing.wp.rest(`/chisel/v1/preview${search}`);

		expect(body.fields.topic).toBe('Sailing');
	});

	test('hold no markup that their author could not save', async () => {
		const { wp } = editing;
		const post_author = await wp.php<number>(`return username_exists( 'author' );`);
		const id = await savePost(wp, { post_title: 'Mine', post_author });
		const { body } = await wp.rest(`/wp/v2/posts/${id}/autosaves`, {
			as: 'author',
			body: { title: 'Yours', chisel_edits: { acf: { field_lead: '<b onclick="x()">Hi</b>' } } },
		});
		const preview = await wp.rest(`/chisel/v1/preview${new URL(body.preview_link).search}`);

		expect(preview.body.fields.lead).toBe('<b>Hi</b>');
	});
});

describe("WordPress's own address of an unpublished item", () => {
	test('leads an editor to the preview, and gives nothing to anyone else', async () => {
		const { wp } = editing;
		const id = await savePost(wp, { post_title: 'Salaries', post_status: 'private' });
		const author = await editing.newPage('author');

		for (const address of [
			'/salaries/',
			`/wp-admin/admin-post.php?action=chisel_preview&id=${id}`,
		].map((path) => wp.url + path)) {
			const forEditor = await page.request.get(address, { maxRedirects: 0 });
			const forAuthor = await author.request.get(address, { maxRedirects: 0 });

			expect(forEditor.headers().location).toContain(previews);
			expect([403, 404]).toContain(forAuthor.status());
		}

		await author.context().close();
	});
});

test('a missing, altered or expired token gets a friendly page with nothing of the draft', async () => {
	const id = await savePost(editing.wp, { post_title: 'Secret plan', post_status: 'draft' });
	const expired = await editing.wp.php<string>(
		`return ( new Chisel\\Preview\\Tokens() )->sign( new Chisel\\Preview\\Grant( $args, 1, 1000, false ) );`,
		id,
	);

	for (const token of ['', expired.replace('.1000.', '.9999999999.'), expired]) {
		const { status, text } = await editing.site.get(`/preview/?token=${token}`);
		const title = /<h1[^>]*>(.*?)<\/h1>/s.exec(text)?.[1];

		expect(status).toBe(403);
		expect(title).toMatch(token === expired ? /expired/ : /^(?!.*expired).*preview/i);
		expect(text).not.toContain('Secret plan');
	}
});

test('with plain permalinks, Preview and the sidebar work', async () => {
	const { wp, site } = editing;

	const setStructure = (structure: string) =>
		wp.php(
			`$GLOBALS['wp_rewrite']->set_permalink_structure( $args ); flush_rewrite_rules();`,
			structure,
		);
	const usual = await wp.php<string>(`return get_option( 'permalink_structure' );`);

	onTestFinished(async () => void (await setStructure(usual)));
	await setStructure('');
	await openEditor(page, wp, await savePost(wp, { post_title: 'Plain' }));
	await editPost(page, { title: 'Plain and simple', categories: [travel] });

	const tab = await pressPreview();

	expect(await itemOf(tab)).toMatchObject({ title: 'Plain and simple', category: ['Travel'] });
	await tab.close();

	await page.locator('.editor-post-publish-button').click();
	await expect(snackbar(page, 'Now live').getByRole('link')).toHaveAttribute(
		'href',
		`${site.url}/blog/plain/`,
	);
});
