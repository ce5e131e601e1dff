/** No leak and no wipe beside firewalls, proxies, caches, output buffers and broken WordPresses. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { follow, type Held } from './support/changes.ts';
import { OBSTACLES, startFront } from './support/front.ts';
import { publishPosts, savePost } from './support/posts.ts';
import {
	activatePlugin,
	breakRewriteRules,
	cachedPages,
	installStandIns,
	siteHealth,
	skipToNextTry,
	statusOf,
} from './support/visits.ts';
import { startWordPress } from './support/wordpress.ts';

const SECRET = '<p>Teaser.</p>\n<!--more-->\n<p>The secret text.</p>';

const wp = await startWordPress({ server: 'fpm', constants: { DISABLE_WP_CRON: true } });
const front = await startFront(wp);
let posts: number[];
let held: Held;

installStandIns(wp, 'gates', 'buffers', 'page-cache', 'seo');
await wp.php(`switch_theme( 'twentytwentythree' );`);

const admin = (route: string, body: object = {}) =>
	wp.rest<any>(`/chisel/v1/${route}`, { as: 'admin', body, mayFail: true });
const setOption = (name: string, value: unknown) =>
	wp.php('update_option( ...$args );', [name, value]);
const shown = () => [...held.items.keys()].sort((a, b) => a - b);
const reasonOf = async (id: number) => (await statusOf(wp, id)).reason;
const everything = () => JSON.stringify([[...held.items.values()], held.site]);
const renderAll = () => wp.php(`( new Chisel\\Revisions\\Revisions() )->touch_all();`);

const sync = async () => void (held = await follow(wp.url, held));
const retry = () => skipToNextTry(wp).then(sync);

const membersPost = (gate = 'login') =>
	savePost(wp, {
		post_type: 'page',
		post_title: 'Inner circle',
		post_content: SECRET,
		meta_input: { gate },
	});

/** Adds a must-use plugin for one test. */
function plugin(code: string) {
	wp.muPlugin('passing', code);
}

// Each test starts from a sound site with four posts.
beforeEach(async () => {
	front.open();
	plugin('');
	rmSync(join(wp.dir, 'wp-content/page-cache'), { recursive: true, force: true });
	await wp.php(`
		array_map( 'delete_option', array( 'buffer', 'page_cache', 'page_cache_drops_query', 'chisel_visits', 'chisel_wipe_guard' ) );
		foreach ( get_posts( array( 'post_type' => 'any', 'numberposts' => -1, 'post_status' => 'any' ) ) as $post ) {
			wp_delete_post( $post->ID, true );
		}
		$wpdb->query( 'DELETE FROM wp_chisel_results' );
		( new Chisel\\Settings\\Settings() )->update( array( 'when_closed' => 'ask', 'preview_url' => 'https://www.example.com' ) );
		flush_rewrite_rules( false );`);
	posts = await publishPosts(wp, 4);
	held = await follow(wp.url);
});

afterAll(async () => {
	const log = wp.phpLog();

	front.stop();
	await wp.stop();
	expect(log).not.toMatch(/PHP (Warning|Notice|Deprecated|Fatal)/);
});

describe('something in front of WordPress', () => {
	test.for([
		['a 403', 'refuses'],
		['a 404', 'refuses'],
		['a 502', 'with an error'],
		['a 429', 'rate limit'],
		["Cloudflare's challenge", 'challenge'],
		["SiteGround's challenge", 'challenge'],
		['a redirect', 'redirects'],
		['an error page with 200', 'A cache or a proxy'],
	] as const)(
		'that gives %s publishes nothing, removes only what is withdrawn, and is named',
		async ([name, words]) => {
			// This yes is for a WordPress that is closed.
			await wp.php(
				`( new Chisel\\Settings\\Settings() )->update( array( 'when_closed' => 'publish' ) );`,
			);
			await sync();
			front.answer = () => OBSTACLES[name];

			const members = await membersPost();

			await savePost(wp, { ID: posts[0], post_content: 'Edited' });
			await savePost(wp, { ID: posts[3], post_status: 'private' });
			await renderAll();
			await sync();

			expect(shown()).toEqual(posts.slice(0, 3));
			expect(everything()).not.toMatch(/Inner circle|secret|Edited/);
			expect(await reasonOf(members)).toContain(words);
			expect((await siteHealth(wp, 'chisel_visits')).description).toContain(words);

			front.open();
			await retry();

			expect(held.items.get(posts[0])!.content).toContain('Edited');
			expect((await statusOf(wp, members)).result).toBe('withheld');
		},
	);

	test('that lets only the home page through removes nothing, however long it lasts', async () => {
		front.answer = (path) => (path === '/' ? undefined : OBSTACLES['a 403']);
		await setOption('blogdescription', 'New');
		await sync();

		for (let round = 0; round < 8; round++) await retry();

		expect(shown()).toEqual(posts);
		expect((await statusOf(wp, posts[0])).state).toBe('failed');
		expect((await siteHealth(wp, 'chisel_visits')).status).toBe('critical');
	});

	test('that refuses one path fails it, and is believed once that has lasted through the retries', async () => {
		front.answer = (path) => (path === '/post-1/' ? OBSTACLES['a 403'] : undefined);

		// Saves between two tries do not count.
		for (let round = 0; round < 7; round++) {
			await savePost(wp, { ID: posts[0], post_excerpt: String(round) });
			await sync();
		}

		expect(shown()).toEqual(posts);

		for (let round = 0; round < 7; round++) await retry();

		expect(shown()).toEqual(posts.slice(1));
		expect((await statusOf(wp, posts[0])).explanation).toContain('web server');

		front.open();
		await admin('retry');
		await sync();

		expect(shown()).toEqual(posts);
	});

	test('that forces HTTPS is followed', async () => {
		front.answer = (path) => ({ status: 301, headers: { location: front.secureUrl + path } });

		const members = await membersPost();

		await savePost(wp, { ID: posts[0], post_content: 'Edited' });
		await sync();

		expect(shown()).toEqual(posts);
		expect(held.items.get(posts[0])!.content).toContain('Edited');
		expect((await statusOf(wp, members)).result).toBe('withheld');
	});

	test('that limits the rate makes a sync slower, and fails nothing', async () => {
		let [window, count, refused] = [0, 0, 0];

		front.answer = () => {
			if (Date.now() > window + 2000) [window, count] = [Date.now(), 0];

			return ++count > 2 && ++refused ? { status: 429 } : undefined;
		};
		await renderAll();
		await sync();

		expect(refused).toBeGreaterThan(0);
		expect(shown()).toEqual(posts);
		expect(
			await wp.php(`return $wpdb->get_col( 'SELECT failure FROM wp_chisel_results' );`),
		).toEqual([]);
	});

	test("leads to direct renders only after an administrator's yes, which ends when visits work", async () => {
		const known = await membersPost();

		await sync();
		expect((await admin('publish-without-visits')).status).toBe(409);

		front.answer = () => OBSTACLES["Cloudflare's challenge"];

		const unchecked = await membersPost();

		await savePost(wp, { ID: known });
		await sync();
		await admin('publish-without-visits');
		await sync();

		expect(shown()).toEqual([...posts, unchecked]);

		front.open();
		await savePost(wp, { ID: posts[0] });
		await sync();

		expect(shown()).toEqual(posts);

		front.answer = () => OBSTACLES['a 403'];
		await membersPost();
		await sync();

		expect(shown()).toEqual(posts);
	});

	test('gives a first sync an error in place of an empty site', async () => {
		front.answer = () => OBSTACLES['a 403'];
		await wp.php(`$wpdb->query( 'UPDATE wp_chisel_items SET rendered = NULL, bytes = 0' );`);

		await expect(follow(wp.url)).rejects.toThrow(/409.*chisel_blocked.*refuses/);
	});
});

describe("a plugin's rate limit", () => {
	test('is not used up, because each item has a visitor of its own', async () => {
		plugin(`add_action( 'template_redirect', function () {
			is_singular() && ! add_option( 'seen_' . $_SERVER['REMOTE_ADDR'], 1 ) && wp_die( 'Too many', '', array( 'response' => 503 ) );
		} );`);
		await wp.php(`$wpdb->query( "UPDATE wp_posts SET post_content = 'Edited'" );`);
		await renderAll();
		await sync();

		expect(everything().match(/<p>Edited/g)).toHaveLength(4);
	});

	test('is not taken for a closed site', async () => {
		await admin('settings', { when_closed: 'publish' });
		await sync();
		plugin(`add_action( 'template_redirect', function () {
			header( 'Retry-After: 300' );
			status_header( 503 );
			exit;
		} );`);

		const members = await membersPost();

		await sync();

		expect(shown()).toEqual(posts);
		expect(await reasonOf(members)).toContain('rate limit');
	});
});

describe.each(['plugins_loaded', 'init', 'template_redirect'])(
	'a page cache that decides on %s',
	(action) => {
		beforeEach(() => setOption('page_cache', action));

		test('answers no visit, and keeps none', async () => {
			await fetch(`${wp.url}/post-1/`);
			expect(cachedPages(wp)).toHaveLength(1);

			await savePost(wp, { ID: posts[0], post_content: 'Edited' });
			await membersPost();
			await renderAll();
			await sync();

			expect(shown()).toEqual(posts);
			expect(held.items.get(posts[0])!.content).toContain('Edited');
			expect(cachedPages(wp)).toHaveLength(1);
		});

		test('keeps no preview, even if it goes by the path alone', async () => {
			await setOption('page_cache_drops_query', 1);

			const id = await savePost(wp, {
				post_title: 'Draft',
				post_status: 'draft',
				post_content: SECRET,
			});
			const { search } = new URL((await admin('preview-link', { id })).body.url);

			expect((await wp.rest(`/chisel/v1/preview${search}`)).body).toMatchObject({
				content: expect.stringContaining('secret'),
				stylesheetText: {},
			});
			expect(cachedPages(wp)).toEqual([]);
		});
	},
);

describe('an output buffer', () => {
	const callout = `<!-- wp:chisel/callout {"tone":"tip"} --><p class="a">It's <b>so</b></p><!-- /wp:chisel/callout -->
		<p><img src="https://example.com/a.png" alt="A"></p><hr>`;

	test.for(['minify', 'tidy', 'load_lazily'])('that does "%s" changes nothing', async (buffer) => {
		await savePost(wp, { ID: posts[0], post_content: callout });
		await sync();

		const before = held.items;

		await setOption('buffer', buffer);
		await renderAll();
		await sync();

		expect(held.items).toEqual(before);
		expect((await statusOf(wp, posts[0])).state).not.toBe('failed');
	});

	test.for(['strip', 'blank'])(
		'that does "%s" fails each item, and removes none',
		async (buffer) => {
			await setOption('buffer', buffer);
			await renderAll();
			await sync();

			expect(shown()).toEqual(posts);
			expect(await reasonOf(posts[0])).toContain('cannot find its content');
		},
	);

	test('that swaps a sentence for a longer notice has the notice published', async () => {
		plugin(
			`add_action( 'template_redirect', fn () => ob_start( fn ( $page ) => str_replace( 'The secret text.', 'Only our members may read this part.', $page ) ) );`,
		);

		const id = await membersPost('');

		await sync();

		expect(held.items.get(id)!.content).toContain('Only our members');
		expect(everything()).not.toContain('secret');
	});
});

test.for([
	`add_filter( 'render_block_core/post-content', fn () => '<p>Members only.</p>' );`,
	`add_filter( 'pre_render_block', fn ( $html, $block ) => 'core/post-content' === $block['blockName'] ? '' : $html, 10, 2 );`,
	`add_filter( 'pre_render_block', fn ( $html, $block ) => is_singular() && 'main' === ( $block['attrs']['tagName'] ?? '' ) ? '' : $html, 10, 2 );`,
])("a template's Content block that is hidden withholds its items: %s", async (code) => {
	plugin(code);
	await renderAll();
	await sync();

	expect(shown()).toEqual([]);
	expect(await reasonOf(posts[0])).toContain('Content block');
});

test('hiding the Content block in the site editor takes effect at once', async () => {
	const template = '/wp/v2/templates/twentytwentythree//single';
	const content = '<!-- wp:post-content {"members":true} /-->';

	plugin(
		`add_filter( 'render_block', fn ( $html, $block ) => isset( $block['attrs']['members'] ) ? '' : $html, 10, 2 );`,
	);

	const { body } = await wp.rest<any>(template, { as: 'admin', body: { content } });

	onTestFinished(() => wp.php('wp_delete_post( $args, true );', body.wp_id).then());
	await sync();

	expect(shown()).toEqual([]);
});

test('a post that a gate leaves out of the main query is not fetched by its ID', async () => {
	plugin(
		`add_action( 'pre_get_posts', fn ( $query ) => $query->set( 'post__not_in', array( ${posts[0]} ) ) );`,
	);
	await savePost(wp, { ID: posts[0] });
	await sync();

	expect(shown()).toEqual(posts.slice(1));
});

test("while a paywall's folder is away, nothing is published and nothing goes but withdrawals", async () => {
	const setPresent = await activatePlugin(
		wp,
		'paywall',
		`add_action( 'init', fn () => register_post_type( 'lesson', array( 'public' => true, 'rewrite' => false ) ) );
		add_filter( 'the_content', fn ( $content ) => str_replace( 'The secret text.', '', $content ) );`,
	);

	onTestFinished(() => setOption('active_plugins', ['chisel/chisel.php']).then());

	const paid = await membersPost('');
	const lesson = await savePost(wp, { post_title: 'Lesson', post_type: 'lesson' });

	await sync();
	setPresent(false);
	await savePost(wp, { ID: paid, post_title: 'Renamed' });
	await savePost(wp, { ID: posts[0], post_status: 'draft' });
	await setOption('blogname', 'Another name');
	await sync();

	expect(shown()).toEqual([...posts.slice(1), paid, lesson]);
	expect(everything()).not.toContain('secret');
	expect(await reasonOf(paid)).toContain('files of an active plugin');

	setPresent(true);
	await retry();

	expect(held.items.get(paid)!.titleText).toBe('Renamed');
	expect(everything()).not.toContain('secret');
});

describe('broken rewrite rules', () => {
	const switchedOff = () =>
		[...held.archives.values()].filter((archive) => 'switchedOff' in archive);

	test('beside a plugin that sends 404s home keep every page, until the permalinks are saved', async () => {
		plugin(
			`add_action( 'template_redirect', fn () => is_404() && wp_redirect( home_url( '/' ), 301 ) && exit );`,
		);
		await breakRewriteRules(wp);
		await renderAll();
		await sync();

		expect([shown(), switchedOff()]).toEqual([posts, []]);
		expect(await reasonOf(posts[0])).toContain('Settings > Permalinks');

		await wp.php(`delete_option( 'rewrite_rules' ); flush_rewrite_rules( false );`);
		await retry();

		expect((await statusOf(wp, posts[0])).state).not.toBe('failed');
	});

	test('switch no archive off', async () => {
		await breakRewriteRules(wp);
		await renderAll();
		await sync();

		expect([shown(), switchedOff()]).toEqual([posts, []]);
	});

	test('of one kind of archive switch it off only until other rules are saved', async () => {
		plugin(`add_filter( 'author_rewrite_rules', '__return_empty_array' );`);
		await wp.php('flush_rewrite_rules( false );');
		await renderAll();
		await sync();

		expect(switchedOff()).toHaveLength(1);

		plugin('');
		await wp.php(
			`$wpdb->query( 'UPDATE wp_chisel_results SET retry_at = 0' ); flush_rewrite_rules( false );`,
		);
		await sync();

		expect(switchedOff()).toEqual([]);
	});
});

describe('the guard against a mass loss', () => {
	const LOSSES = {
		'not found': 'status_header( 404 )',
		'taken over': `exit( 'Parked' )`,
		redirected: `wp_redirect( 'https://elsewhere.example/' ) && exit`,
	};
	const lose = (how: string, when = 'is_singular()') =>
		plugin(`add_action( 'template_redirect', function () { if ( ${when} ) { ${how}; } } );`);

	test.for(Object.entries(LOSSES))(
		'keeps pages that are all %s, until WordPress is mended',
		async ([, how]) => {
			lose(how);
			await wp.cli('chisel', 'sweep');
			await renderAll();
			await sync();

			expect(shown()).toEqual(posts);
			expect((await wp.rest('/chisel/v1/status', { as: 'admin' })).body).toMatchObject({
				state: 'failed',
				confirmable: true,
			});

			plugin('');
			await retry();

			expect((await wp.rest('/chisel/v1/status', { as: 'admin' })).body).not.toHaveProperty(
				'confirmable',
			);
		},
	);

	test('lets them go once an administrator confirms', async () => {
		lose(LOSSES['not found']);
		await renderAll();
		await sync();
		await admin('confirm-removal');
		await sync();

		expect(shown()).toEqual([]);
	});

	test("holds no gate's refusal back", async () => {
		lose('auth_redirect()');
		await renderAll();
		await sync();

		expect(shown()).toEqual([]);
	});

	test('lets one page go, and tries it again', async () => {
		lose(LOSSES['not found'], `is_single( 'post-1' )`);
		await renderAll();
		await sync();

		expect(shown()).toEqual(posts.slice(1));
		expect((await statusOf(wp, posts[0])).state).not.toBe('failed');

		plugin('');
		await retry();

		expect(shown()).toEqual(posts);
	});
});

test('a closed site publishes nothing new, and a withdrawal still goes out, with its menu entry', async () => {
	const page = await membersPost('');

	await sync();
	expect(JSON.stringify(held.site!.menus)).toContain('Inner circle');

	plugin(`add_action( 'template_redirect', 'auth_redirect' );`);
	await savePost(wp, { ID: posts[0], post_content: 'Edited' });
	await sync();
	await setOption('blogdescription', 'Edited');
	await savePost(wp, { ID: page, post_status: 'private' });
	await sync();

	expect(shown()).toEqual(posts);
	expect(everything()).not.toMatch(/Inner circle|Edited/);

	plugin('');
	await retry();

	expect(held.site!.tagline).toBe('Edited');
	expect(held.items.get(posts[0])!.content).toContain('Edited');
});
