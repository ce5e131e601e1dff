/**
 * What a visit makes of each thing that it can meet, with stand-ins for plugins that Chisel knows nothing of.
 * The tests are one story, and run in order.
 */
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { follow, type Held } from './support/changes.ts';
import { savePost } from './support/posts.ts';
import { installStandIns, statusOf, useTheme, writeContent } from './support/visits.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

const SECRET = '<p>Teaser.</p>\n<!--more-->\n<p>The secret text.</p>';

let wp: WordPress;
let held: Held | undefined;
let logged = 0;

/** Follows the changes, and gives an item as the client then holds it. */
async function sync(id = 0): Promise<any> {
	held = await follow(wp.url, held);

	return held.items.get(id);
}

function gated(gate: string, fields: object = {}): Promise<number> {
	return savePost(wp, { post_title: gate, post_content: SECRET, meta_input: { gate }, ...fields });
}

function setMeta(id: number, key: string, value: unknown) {
	return wp.php(`update_post_meta( ...$args );`, [id, key, value]);
}

function setOption(name: string, value: unknown) {
	return wp.php(`update_option( ...$args );`, [name, value]);
}

/** What PHP has logged since the last call. */
function takeLog(): string {
	const log = wp.phpLog().slice(logged);

	logged += log.length;

	return log;
}

beforeAll(async () => {
	// PHP's own server may give two visits to one worker, where a slow page would hold up the other.
	wp = await startWordPress({
		server: 'fpm',
		subfolder: 'cms',
		constants: { DISABLE_WP_CRON: true },
	});

	installStandIns(wp, 'gates', 'builder', 'seo');
	writeContent(wp, {
		'builder/base.css': '.builder{background:url(img/dots.png)}',
		'builder/canvas.php': `<html><head><?php wp_head(); ?></head><body <?php body_class(); ?>><?php
			the_post(); the_content(); wp_footer(); ?></body></html>`,
	});

	await wp.rest('/chisel/v1/settings', {
		as: 'admin',
		body: { preview_url: 'https://www.example.com' },
	});
});

afterEach(async () => {
	// Fewer posts are fewer visits when a test changes something that every page shows.
	await wp.php(`foreach ( get_posts( array( 'post_type' => 'any', 'numberposts' => -1, 'post_status' => 'any' ) ) as $post ) {
		wp_delete_post( $post->ID, true );
	}`);

	expect(takeLog()).toBe('');
});

afterAll(() => wp?.stop());

describe('a page that prints its content', () => {
	test('gives what a direct render gives, where no plugin steps in', async () => {
		const group = `<!-- wp:group {"layout":{"type":"grid","columnCount":3},"style":{"elements":{"link":{"color":{"text":"#f00"}}}}} -->
			<div class="wp-block-group"><!-- wp:paragraph --><p>It's <a href="/">one</a></p><!-- /wp:paragraph --></div><!-- /wp:group -->`;
		const more = '<!-- wp:more --><!--more--><!-- /wp:more -->';
		const pageBreak = '<!-- wp:nextpage --><!--nextpage--><!-- /wp:nextpage -->';
		const id = await savePost(wp, {
			post_title: 'Plain',
			post_content: `${group}${more}${pageBreak}<p>Two</p>`,
		});
		const { stylesheets, bodyClasses, ...visited } = await sync(id);

		await wp.rest('/chisel/v1/settings', { as: 'admin', body: { render_method: 'direct' } });

		const direct = await sync(id);
		const spaceless = (item: any) => ({ ...item, content: item.content.replace(/\s/g, '') });

		await wp.rest('/chisel/v1/settings', { as: 'admin', body: { render_method: 'auto' } });

		expect([stylesheets, bodyClasses, direct.stylesheets]).toEqual([[], [], undefined]);
		expect(direct.css).toMatch(/grid-template-columns.*#f00|#f00.*grid-template-columns/s);
		expect(direct.content).toContain('Two');
		expect(spaceless(visited)).toEqual(spaceless(direct));
	});

	test("comes with plugins' stylesheets in their order, and follows what they are made from", async () => {
		const kit = await savePost(wp, {
			post_type: 'builder_kit',
			post_title: 'Kit',
			meta_input: { colour: 'teal' },
		});

		await setOption('builder_kit', kit);

		const meta_input = { _builder_layout: '<div class="builder">Built</div>' };
		const id = await savePost(wp, { post_title: 'Built', post_type: 'page', meta_input });
		const item = await sync(id);

		expect(item.content).toContain('<div class="builder">Built</div>');
		expect(item.bodyClasses).toEqual(['builder-kit']);
		expect([item.fullWidth, item.hidesTitle]).toEqual([undefined, undefined]);
		expect(item.stylesheets.map((hash: string) => held!.stylesheets[hash])).toEqual([
			`.builder{background:url(${wp.url}/wp-content/builder/img/dots.png)}`,
			'.builder-kit{--accent:teal}',
			'@import url("https://fonts.example/css?family=Slab&ver=1");',
			'@media print{.builder-late{color:red}}',
		]);

		await setMeta(kit, 'colour', 'plum');

		const { stylesheets } = await sync(id);

		expect(held!.stylesheets[stylesheets[1]]).toContain('plum');
		expect(
			await wp.php(
				`return $wpdb->get_col( "SELECT css FROM wp_chisel_stylesheets WHERE css LIKE '%accent%'" );`,
			),
		).toHaveLength(1);
	});

	test('is visited again when a generated stylesheet was not written yet', async () => {
		wp.muPlugin(
			'generated',
			`add_action( 'wp_enqueue_scripts', function () {
				if ( is_single( 'generated' ) ) {
					wp_enqueue_style( 'generated', wp_upload_dir()['baseurl'] . '/generated.css' );
					add_action( 'shutdown', fn () => file_put_contents( wp_upload_dir()['basedir'] . '/generated.css', '.late{}' ) );
				}
			} );`,
		);

		const { stylesheets } = await sync(await savePost(wp, { post_title: 'Generated' }));

		expect(held!.stylesheets[stylesheets[0]]).toBe('.late{}');
	});

	test('is visited again when it has made styles that other pages share', async () => {
		const kit = await savePost(wp, { post_type: 'builder_kit', post_title: 'Kit' });

		wp.muPlugin(
			'kit',
			`add_action( 'wp_footer', function () {
				is_single( 'kitted' ) && print '<style>' . get_post_meta( ${kit}, 'css', true ) . '</style>';
				is_single( 'kitted' ) && update_post_meta( ${kit}, 'css', '.made{}' );
			} );`,
		);

		const { stylesheets } = await sync(await savePost(wp, { post_title: 'Kitted' }));

		expect(held!.stylesheets[stylesheets[0]]).toBe('.made{}');
	});

	test("on a builder's own template is full width, with no second title", async () => {
		const meta_input = { _builder_layout: '<h1>Welcome</h1>', _wp_page_template: 'canvas' };
		const id = await savePost(wp, { post_title: 'Landing', post_type: 'page' });

		for (const [key, value] of Object.entries(meta_input)) await setMeta(id, key, value);

		expect(await sync(id)).toMatchObject({ fullWidth: true, hidesTitle: true });
	});

	test("has the head that any SEO plugin gives it, and WordPress's own says nothing", async () => {
		await setOption('blog_public', 0);

		const meta_input = { seo_title: 'Fish & chips', seo_description: 'A "guide"', seo_noindex: 1 };
		const tuned = await savePost(wp, { post_title: 'Tuned', meta_input });
		const plain = await savePost(wp, { post_title: "Tom's <em>plain</em> post - & more" });

		expect((await sync(tuned)).seo).toEqual({
			title: 'Fish & chips',
			description: 'A "guide"',
			canonical: null,
			image: `${wp.url}/wp-content/uploads/share.png`,
			noindex: true,
			jsonLd: [{ '@id': `${wp.url}/#site`, description: 'A "guide"' }],
		});
		expect(Object.values(held!.items.get(plain)!.seo).filter(Boolean)).toEqual([]);

		await setMeta(tuned, 'seo_noindex', 0);

		expect((await sync(tuned)).seo.noindex).toBe(false);
	});

	test.for(['more', 'buffer-words'])('holds no text that the gate "%s" cuts out', async (gate) => {
		const item = await sync(await gated(gate, { post_content: SECRET }));

		expect(item.content).toContain('Teaser');
		expect(JSON.stringify(item)).not.toContain('secret');
	});

	test("has no SEO plugin's description that quotes cut text, but one that an editor wrote", async () => {
		const seoWith = async (seo_description: string) =>
			(
				await sync(
					await gated('', { post_content: SECRET, meta_input: { gate: 'more', seo_description } }),
				)
			).seo;

		expect(JSON.stringify(await seoWith('Teaser.The secret text…'))).not.toContain('secret');
		expect((await seoWith('Join to learn our secret.')).description).toBe(
			'Join to learn our secret.',
		);
	});

	test('survives a minifier', async () => {
		expect((await sync(await gated('minify'))).content).toContain('The secret text');
	});

	test('loses its text when an option turns a paywall on', async () => {
		const id = await gated('more-by-option');

		expect((await sync(id)).content).toContain('secret');

		await setOption('gates_paywall', 1);

		expect(JSON.stringify(await sync(id))).not.toContain('secret');
	});

	test('with a password has no text, in its head or anywhere', async () => {
		const meta_input = { seo_description: 'The secret text.' };
		const item = await sync(
			await gated('', { post_title: 'Locked', post_password: 'x', meta_input }),
		);

		expect(item.protected).toBe(true);
		expect(JSON.stringify(item)).not.toContain('secret');
	});

	test('tells its editor of a form, and of a shortcode that fails', async () => {
		wp.muPlugin('faulty', `add_shortcode( 'faulty', fn () => throw new Exception( 'No.' ) );`);

		const post_content = '<form method="post"><input name="email"></form> [faulty] After';
		const id = await savePost(wp, { post_title: 'Contact', post_content });

		expect((await sync(id)).content).toContain('After');
		expect((await statusOf(wp, id)).warnings).toEqual([
			expect.stringContaining('A form here cannot work on the public site'),
			'The shortcode [faulty] failed, and its part was left out.',
		]);
		expect(takeLog()).toContain('[faulty]');
	});

	test('is found by its ID when its permalink leads WordPress nowhere', async () => {
		wp.muPlugin(
			'headless-links',
			`add_filter( 'post_link', fn ( $link, $post ) => 'Astray' === $post->post_title ? home_url( '/news/1/' ) : $link, 10, 2 );`,
		);

		const item = await sync(await savePost(wp, { post_title: 'Astray', post_content: 'Here' }));

		expect([item.path, item.content.trim()]).toEqual(['/news/1/', '<p>Here</p>']);
	});
});

describe('a page that turns the visitor away', () => {
	test('is withheld, and its editor and the administrator are told why', async () => {
		const reasons = {
			'401': 'HTTP 401',
			'403': 'HTTP 403',
			'410': 'no such page',
			the_posts: 'no such page',
			login: 'log in',
			'own-login': 'log in',
			die: 'HTTP 403',
			'by-address': 'HTTP 403',
			exit: 'another page',
			template: 'another page',
			buffer: 'another page',
			filter: 'code',
		};
		const open = await savePost(wp, { post_title: 'Open' });
		const ids = [];

		for (const gate of Object.keys(reasons)) {
			ids.push(await gated(gate, { post_type: 'page', post_title: `Gate ${gate}` }));
		}

		await sync();

		const { body: list } = await wp.rest<any>('/chisel/v1/get_items?type=page');
		const { body: results } = await wp.rest<any>('/chisel/v1/results', { as: 'admin' });

		expect([...held!.items.keys()]).toEqual([open]);
		expect(JSON.stringify(held!.site!.menus)).not.toContain('Gate');
		expect(list).toMatchObject({ order: [], totalItems: 0 });
		expect(results.items.map(({ id, notes }: any) => [id, notes[0]]).reverse()).toEqual(
			Object.values(reasons).map((reason, index) => [ids[index], expect.stringContaining(reason)]),
		);
		expect(await statusOf(wp, ids[0]!)).toMatchObject({
			state: 'unpublished',
			result: 'withheld',
			reason: expect.stringContaining('HTTP 401'),
		});
	});

	test('leaves the site, with its only term, and comes back when the gate goes', async () => {
		const id = await gated('by-option', { tags_input: ['Inner circle'] });
		const hasTerm = () => JSON.stringify(held!.site!.taxonomies).includes('Inner circle');

		expect([Boolean(await sync(id)), hasTerm()]).toEqual([true, true]);

		await setOption('gates_closed', 1);

		expect([Boolean(await sync(id)), hasTerm()]).toEqual([false, false]);

		await setMeta(id, 'gate', '');

		expect([Boolean(await sync(id)), hasTerm()]).toEqual([true, true]);
	});

	test('becomes its redirect', async () => {
		const [join, moved] = [await gated('join', { post_title: 'Locked' }), await gated('moved')];

		await sync();

		expect(held!.items.size).toBe(0);
		expect((held!.site as any).elsewhere).toEqual([
			{ id: join, path: '/locked/', url: `${wp.url}/join/`, status: 302, stays: false },
			{
				id: moved,
				path: '/moved/',
				url: 'https://elsewhere.example/article',
				status: 301,
				stays: false,
			},
		]);
	});

	test("is withheld if it is a builder's template, whose type is public only in name", async () => {
		wp.muPlugin(
			'templates',
			`add_action( 'init', fn () => register_post_type( 'layout', array( 'public' => true, 'exclude_from_search' => true, 'rewrite' => false ) ) );`,
		);

		const id = await gated('join', { post_type: 'layout' });

		expect(await sync(id)).toBeUndefined();
		expect(held!.site).not.toHaveProperty('elsewhere');

		await wp.php(`wp_delete_post( $args, true );`, id);
	});

	test('to its own page on the public site is rendered directly', async () => {
		expect((await sync(await gated('front-end'))).content).toContain('Teaser');
	});
});

describe('a page that fails', () => {
	test.for([
		['500', 'HTTP 500'],
		['fatal', 'ends with an error'],
		['loop', 'redirects to itself'],
		['slow', 'too long'],
	])(
		'by "%s" keeps its last good JSON, holds up no other, and is tried again',
		async ([gate, reason]) => {
			const id = await gated('', { post_title: 'Fragile', post_content: 'Old' });

			await sync();
			await savePost(wp, { ID: id, post_content: 'New', meta_input: { gate } });

			const other = await savePost(wp, { post_title: 'Other' });

			expect((await sync(id)).content).toContain('Old');
			expect(held!.items.has(other)).toBe(true);
			expect(await statusOf(wp, id)).toMatchObject({
				state: 'failed',
				reason: expect.stringContaining(reason!),
			});
			expect(takeLog()).toMatch(
				new RegExp(`could not render item ${id}, "Fragile".* ${wp.url}/fragile/`),
			);

			// The fault goes with no hook to tell of it, and the time of the next try comes.
			await wp.php(`
			$wpdb->delete( $wpdb->postmeta, array( 'meta_key' => 'gate' ) );
			$wpdb->query( 'UPDATE wp_chisel_results SET retry_at = 1' );
			wp_clear_scheduled_hook( 'chisel_retry' ) && wp_schedule_single_event( 1, 'chisel_retry' );`);

			expect((await sync(id)).content).toContain('New');
			expect((await statusOf(wp, id)).state).not.toBe('failed');
		},
	);

	test('does not keep text that has since been given a password', async () => {
		const id = await gated('');

		await sync();
		await savePost(wp, { ID: id, post_password: 'x', meta_input: { gate: '500' } });

		expect(await sync(id)).toMatchObject({ protected: true, content: '' });
		expect(takeLog()).toContain('could not render');
	});

	test("by a failed query keeps its gate, and is not failed by a plugin's query that never works", async () => {
		const id = await gated('403');

		wp.muPlugin(
			'queries',
			`add_action( 'wp_footer', fn () => $GLOBALS['wpdb']->get_var( 'SELECT views FROM lost_table' ) );
			add_filter( 'query', fn ( $sql ) => did_action( 'parse_request' ) && str_contains( $_SERVER['REQUEST_URI'], '/403' ) && str_contains( $sql, 'IN (${id}) ORDER BY meta_id' ) ? 'SELECT broken' : $sql );`,
		);

		const other = await savePost(wp, { post_title: 'Other' });

		await sync();
		wp.muPlugin('queries', '');

		expect([...held!.items.keys()]).toEqual([other]);
		expect((await statusOf(wp, id)).reason).toContain('database query failed');
		expect(takeLog()).toContain('lost_table');
	});
});

test("archives and the home page have the SEO plugin's head, and follow it", async () => {
	const heads = async () => {
		await sync();

		return Object.fromEntries([...held!.archives.values()].map(({ path, seo }) => [path, seo]));
	};

	await setOption('seo_home_title', 'Start here');

	const id = await savePost(wp, { post_title: 'Tagged', tags_input: ['Moss'] });

	expect(await heads()).toEqual({ '/': expect.objectContaining({ title: 'Start here' }) });

	await setOption('seo_hide_tags', 1);
	await wp.php(`update_term_meta( 1, 'seo_title', 'All the rest' );`);

	expect(await heads()).toMatchObject({
		'/tag/moss/': { noindex: true },
		'/category/uncategorized/': { title: 'All the rest', noindex: false },
	});

	await savePost(wp, { ID: id, tags_input: [] });

	expect(await heads()).not.toHaveProperty('/tag/moss/');
});

test('an edit visits its own page, once, as a visitor who carries nothing of the asker', async () => {
	const id = await savePost(wp, { post_title: 'Watched' });

	await sync();

	wp.muPlugin(
		'watch',
		`add_action( 'init', function () {
			$GLOBALS['seen'] = array( $_GET, $_COOKIE, $_SERVER['HTTP_ACCEPT_LANGUAGE'] ?? null );
		} );
		add_filter( 'option_blogdescription', fn () => wp_json_encode( array_diff_key( $GLOBALS['seen'][0] ?? array(), array( 'rest_route' => 1, 'since' => 1 ) ) + ( $GLOBALS['seen'][1] ?? array() ) ) );
		add_action( 'template_redirect', fn () => error_log( wp_json_encode( array(
			$_SERVER['REQUEST_METHOD'], $_SERVER['REQUEST_URI'], $_POST, $GLOBALS['seen'], get_current_user_id(),
			apply_filters( 'postviews_should_count', true ),
		), JSON_UNESCAPED_SLASHES ) ) );`,
	);

	await savePost(wp, { ID: id, post_content: 'Edited' });
	await setOption('posts_per_page', 7);

	const { body } = await wp.rest<any>(`/chisel/v1/changes?since=${held!.cursor}&lang=fr`, {
		as: 'admin',
		headers: { cookie: 'currency=EUR', 'accept-language': 'fr' },
	});

	wp.muPlugin('watch', '');

	expect(body.items.map((item: any) => item.id)).toEqual([id]);
	expect(body.site.tagline).toBe('[]');
	expect(takeLog().replace(/^\[.*?\] /gm, '')).toBe(
		'["GET","/cms/watched/",[],[[],[],null],0,false]\n',
	);
});

test('a request that is not signed by this site is an ordinary one', async () => {
	const id = await savePost(wp, { post_title: 'Unseen', post_status: 'draft' });
	const fields = { url: `${wp.url}/?p=${id}`, item: id, preview: 0, nonce: 'n', expires: 2 ** 40 };
	const body = new URLSearchParams({
		chisel_visit: `${'0'.repeat(64)}.${btoa(JSON.stringify(fields))}`,
	});
	const response = await fetch(fields.url, { method: 'POST', body });

	expect(response.status).toBe(404);
	expect(await response.text()).toContain('<html');
});

test('a preview is a visit, with unsaved edits, and leaves nothing behind', async () => {
	const meta_input = { seo_title: 'Soon', gate: 'more' };
	const id = await savePost(wp, {
		post_title: 'Draft',
		post_status: 'draft',
		post_content: 'Saved',
		meta_input,
	});

	await wp.rest(`/wp/v2/posts/${id}/autosaves`, {
		as: 'editor',
		body: { title: 'Unsaved title', content: SECRET },
	});

	const { body: link } = await wp.rest<any>('/chisel/v1/preview-link', {
		as: 'editor',
		body: { id },
	});
	const preview = async () =>
		(await wp.rest<any>(`/chisel/v1/preview${new URL(link.url).search}`)).body;

	expect(await preview()).toMatchObject({
		titleText: 'Unsaved title',
		content: expect.stringMatching(/^<p>Teaser(?!.*secret)/s),
		seo: { title: 'Soon' },
		stylesheetText: {},
	});
	expect(await sync(id)).toBeUndefined();

	// Its editor may still see an item that visitors are turned away from.
	await setMeta(id, 'gate', 'login');

	expect((await preview()).content).toContain('secret');
});

test('a preview takes an application password, where the REST API is closed to visitors', async () => {
	const id = await savePost(wp, { post_title: 'Draft', post_status: 'draft' });
	const { body: link } = await wp.rest<any>('/chisel/v1/preview-link', {
		as: 'editor',
		body: { id },
	});
	const login = `Basic ${btoa(`subscriber:${await wp.applicationPassword('subscriber')}`)}`;
	const status = async (headers: Record<string, string>) =>
		(await wp.rest(`/chisel/v1/preview${new URL(link.url).search}`, { headers, mayFail: true }))
			.status;

	wp.muPlugin(
		'closed-api',
		`add_filter( 'rest_authentication_errors', fn ( $result ) => is_user_logged_in() ? $result : new WP_Error( 'closed', '', array( 'status' => 401 ) ) );`,
	);

	const statuses = [await status({}), await status({ 'x-chisel-authorization': login })];

	wp.muPlugin('closed-api', '');

	expect(statuses).toEqual([401, 200]);
});

describe('an item that stays in WordPress', () => {
	test('has a 302 to its page there, until the switch is turned off', async () => {
		const id = await savePost(wp, { post_title: 'Members', post_type: 'page' });
		const flip = (stays: boolean) =>
			wp.rest<any>(`/wp/v2/pages/${id}`, {
				as: 'editor',
				body: { chisel_stays_in_wordpress: stays },
			});

		expect((await flip(true)).body).toMatchObject({
			chisel_stays_in_wordpress: true,
			link: `${wp.url}/members/`,
		});
		expect(await sync(id)).toBeUndefined();
		expect((held!.site as any).elsewhere).toEqual([
			{ id, path: '/members/', url: `${wp.url}/members/`, status: 302, stays: true },
		]);
		expect(held!.site!.menus[0]!.items).toMatchObject([{ label: 'Members' }]);

		await flip(false);

		expect(await sync(id)).toBeDefined();
		expect(held!.site).not.toHaveProperty('elsewhere');
	});

	test("is the default for WooCommerce's cart", async () => {
		const id = await savePost(wp, { post_title: 'Cart', post_type: 'page' });

		wp.muPlugin('shop', `function wc_get_page_id() {}`);
		await setOption('woocommerce_cart_page_id', id);

		expect(await sync(id)).toBeUndefined();
		expect((await statusOf(wp, id)).result).toBe('stays');
	});
});

describe("a theme's template", () => {
	const built = { _builder_layout: '<div class="builder">Built</div>', seo_title: 'Tuned' };

	test('that is blank still gives the content, its styles and its head', async () => {
		await useTheme(wp, 'blank', { 'index.php': '' });

		const item = await sync(await savePost(wp, { post_title: 'Bare', meta_input: built }));
		const paywalled = await sync(await gated('more'));

		expect(item).toMatchObject({
			content: expect.stringContaining('Built'),
			seo: { title: 'Tuned' },
		});
		expect(item.stylesheets).toHaveLength(4);
		expect(paywalled.content).toMatch(/Teaser(?!.*secret)/s);
	});

	test('leaves its own styles, head and other text behind', async () => {
		await useTheme(wp, 'fields', {
			'functions.php': `<?php
				add_action( 'wp_head', fn () => print '<style>.by-theme{}</style><meta name="description" content="Theme">' );
				add_action( 'wp_enqueue_scripts', function () {
					wp_enqueue_style( 'fields', get_stylesheet_uri() );
					wp_register_style( 'colours', false );
					wp_enqueue_style( 'colours' );
					wp_add_inline_style( 'colours', '.by-theme{}' );
				} );`,
			'index.php': `<html><head><title>Theme</title><style>.by-theme{}</style><?php wp_head(); ?></head><body><?php
				the_post(); echo apply_filters( 'the_content', 'A field' ); wp_footer(); ?></body></html>`,
		});

		const item = await sync(await savePost(wp, { post_title: 'Fields', post_content: 'The text' }));

		expect(item.content.trim()).toBe('<p>The text</p>');
		expect(item).toMatchObject({ stylesheets: [], seo: { title: null, description: null } });
	});
});
