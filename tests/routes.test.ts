/** The public routes, over HTTP. The tests are one story, and run in order. */
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { changesSchema, itemsPageSchema } from '../client/wordpress/schema.ts';
import { follow } from './support/changes.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

const FIXTURES = join(import.meta.dirname, 'fixtures/routes');

let wp: WordPress;

const publish = (post_content: string, fields = {}) =>
	wp.php<number>('kses_remove_filters(); return wp_insert_post( wp_slash( $args ), true );', {
		post_title: 'Post',
		post_status: 'publish',
		post_author: 1,
		post_content,
		...fields,
	});

const update = (ID: number, fields: object) =>
	wp.php('return wp_update_post( wp_slash( $args ), true );', { ID, ...fields });

const configure = (settings: object) =>
	wp.php('( new Chisel\\Settings\\Settings() )->update( $args );', settings);

async function fresh() {
	await wp.php('( new Chisel\\Revisions\\Revisions() )->rebuild();');

	return follow(wp.url);
}

function write(path: string, text = '') {
	mkdirSync(join(wp.dir, path, '..'), { recursive: true });
	writeFileSync(join(wp.dir, path), text);
}

const remove = (path: string) => rmSync(join(wp.dir, path), { force: true });

beforeAll(async () => {
	wp = await startWordPress({
		server: 'fpm',
		subfolder: 'cms',
		constants: { DISABLE_WP_CRON: true },
		ini: { memory_limit: '128M', max_execution_time: 30 },
	});

	wp.muPlugin('shortcodes', readFileSync(join(FIXTURES, 'shortcodes.php'), 'utf8'));
});

afterEach(() =>
	wp.php(`foreach ( get_posts( 'numberposts=20' ) as $post ) wp_delete_post( $post->ID, true );`),
);

afterAll(() => wp.stop());

test('both routes fit the schema, with empty maps as objects, and may not be cached', async () => {
	const empty = await wp.rest('/chisel/v1/get_items');

	expect(empty.body).toEqual({ items: {}, order: [], totalItems: 0, totalPages: 0 });

	const id = await publish("<p>50% \\ 😀 '%s' %l</p>", { post_title: '東京の朝' });
	const page = await publish('', { post_type: 'page', post_title: 'About', post_author: 0 });

	// The second read is of stored JSON.
	for (const route of ['changes', 'changes', 'changes?_fields=cursor,more,reset,items,deleted']) {
		const { body, headers } = await wp.rest(`/chisel/v1/${route}`);

		expect(headers.get('cache-control')).toContain('no-store');
		expect(changesSchema.parse(body).items).toMatchObject([
			{ id, path: '/東京の朝/', content: '<p>50% \\ 😀 &#8216;%s&#8217; %l</p>\n' },
			{ id: page, path: '/about/', terms: {}, fields: {}, author: null },
		]);
	}

	const { body, headers } = await wp.rest('/chisel/v1/get_items');

	expect(headers.get('cache-control')).toContain('no-store');
	expect(Number(headers.get('content-length'))).toBeGreaterThan(0);
	expect(itemsPageSchema.parse(body).order).toEqual([id]);
	expect(wp.phpLog()).toBe('');
});

test('a private API takes an application password in either header', async () => {
	const password = await wp.applicationPassword('subscriber');
	const ask = async (header?: string, secret = password) => {
		const headers = header ? { [header]: `Basic ${btoa(`subscriber:${secret}`)}` } : undefined;
		const { status, body } = await wp.rest<{ code?: string }>('/chisel/v1/changes', {
			headers,
			mayFail: true,
		});

		return [status, body.code];
	};

	await configure({ private_api: true });

	expect(await ask()).toEqual([401, 'chisel_auth_required']);
	expect((await wp.rest('/chisel/v1/get_items', { mayFail: true })).status).toBe(401);

	for (const header of ['Authorization', 'X-Chisel-Authorization']) {
		expect(await ask(header)).toEqual([200, undefined]);
		expect(await ask(header, 'wrong')).toEqual([401, 'chisel_auth_invalid']);
	}

	const headers = { 'X-Chisel-Authorization': `Basic ${btoa(`subscriber:${password}`)}` };

	expect((await wp.rest('/wp/v2/users/me', { headers, mayFail: true })).status).toBe(401);

	await configure({ private_api: false });
});

describe('an item that kills the request', () => {
	test.each(['exits', 'fatal', 'hungry', 'endless'])('by [%s] blocks no other', async (name) => {
		const ids = [await publish('One'), await publish(`A [${name}] B`), await publish('Two')];
		const { items } = await follow(wp.url);

		expect(ids.map((id) => items.get(id))).toMatchObject([
			{ content: '<p>One</p>\n', warnings: [] },
			{ content: '<p>A  B</p>\n', warnings: [expect.stringContaining(`[${name}] ended`)] },
			{ content: '<p>Two</p>\n', warnings: [] },
		]);
	});

	test('leaves get_items whole, however many there are', async () => {
		const ids = [await publish('One'), await publish('[exits]'), await publish('Poison')];
		const { items } = itemsPageSchema.parse((await wp.rest('/chisel/v1/get_items')).body);

		expect(ids.map((id) => items[id]?.warnings.length)).toEqual([0, 1, undefined]);
		expect(ids.map((id) => items[id]?.content.trim())).toEqual(['<p>One</p>', '', undefined]);
	});

	test.each(['[exits]', '[hungry]', 'Poison'])('by %s keeps its last good text', async (text) => {
		const id = await publish('Good');
		const held = await follow(wp.url);

		await update(id, { post_content: `Bad ${text}` });

		expect((await follow(wp.url, held)).items.get(id)?.content).toBe('<p>Good</p>\n');
	});

	test('by crashing PHP is known by its mark, once its time is up', async () => {
		const [id, other] = [await publish('Good'), await publish('')];
		const held = await follow(wp.url);

		await update(id, { post_content: '[crashes]' });
		await update(other, { post_title: 'Edited' });

		await expect(follow(wp.url, held)).rejects.toThrow();
		await wp.php(
			`$wpdb->query( 'UPDATE wp_chisel_items SET render_began = render_began - 20 WHERE render_began > 0' );`,
		);

		const { items } = await follow(wp.url, held);

		expect([items.get(id)?.content, items.get(other)?.title]).toEqual(['<p>Good</p>\n', 'Edited']);
	});

	test('does not end "wp chisel sweep", which finds the change after it', async () => {
		const ids = [await publish('[exits]'), await publish('Old')];
		const held = await follow(wp.url);

		await wp.php(
			`$wpdb->query( "UPDATE $wpdb->posts SET post_content = 'New' WHERE ID = $args" );`,
			ids[1],
		);

		expect(await wp.cli('chisel', 'sweep')).toContain('Success: The sweep found');
		expect((await follow(wp.url, held)).items.get(ids[1]!)?.content).toContain('New');
	});

	test('holds up no withdrawal when all content does, and goes out on Retry', async () => {
		const withdrawn = await publish('Gone');
		const before = await follow(wp.url);
		const id = await publish('One');

		await update(withdrawn, { post_status: 'draft' });
		write('poison');
		const held = await follow(wp.url, before).finally(() => remove('poison'));

		expect([held.items.has(withdrawn), held.items.has(id)]).toEqual([false, false]);

		await wp.rest('/chisel/v1/retry', { method: 'POST', as: 'editor', mayFail: true });

		expect((await follow(wp.url, held)).items.get(id)?.content).toBe('<p>One</p>\n');
	});
});

test("an item over the database's max_allowed_packet fails alone", async () => {
	const setLimit = (bytes: number) =>
		wp.php(`$wpdb->query( "SET GLOBAL max_allowed_packet = $args" );`, bytes);
	const ids = [await publish('[large]'), await publish('Small')];

	await setLimit(2 ** 20);
	const { items, cursor } = await follow(wp.url);
	const { body } = await wp.rest<any>(`/chisel/v1/changes?since=${cursor}`);
	await setLimit(2 ** 24);

	expect([...items.keys()]).toEqual([expect.any(Number), ids[1]]);
	expect(body.failed).toEqual([{ id: ids[0], reason: expect.stringContaining('too large') }]);
});

describe('a save that lands during a read', () => {
	async function whileHeld(save: () => Promise<unknown>) {
		write('hold');
		remove('holding');

		const reading = follow(wp.url);

		await expect.poll(() => existsSync(join(wp.dir, 'holding'))).toBe(true);
		await save();
		remove('hold');

		return follow(wp.url, await reading);
	}

	test('leaves no old JSON under its revision', async () => {
		const id = await publish('[held]');
		const { items } = await whileHeld(() => update(id, { post_title: 'New' }));

		expect(items.get(id)?.title).toBe('New');
	});

	test('reaches a list that is being rendered for the first time', async () => {
		const other = await publish('');
		const list = await publish('<!-- wp:latest-posts /-->[held]');
		const { items } = await whileHeld(() => update(other, { post_title: 'Renamed' }));

		expect(items.get(list)?.content).toContain('Renamed');
	});
});

test('a client that syncs among many saves at once misses none', async () => {
	const ids = await Promise.all([1, 2, 3, 4].map(() => publish('')));
	const saves = { left: ids.length };
	const writers = ids.map((id) =>
		wp
			.php(
				`foreach ( range( 1, 15 ) as $n ) {
					wp_update_post( array( 'ID' => $args, 'post_title' => "Edit $n" ) );
					do_action( 'chisel_flush' );
				}`,
				id,
			)
			.finally(() => saves.left--),
	);

	let held = await follow(wp.url);

	while (saves.left) held = await follow(wp.url, held);
	await Promise.all(writers);
	held = await follow(wp.url, held);

	expect(ids.map((id) => held.items.get(id)?.title)).toEqual(ids.map(() => 'Edit 15'));
});

test('changes from WP-CLI, from cron, and while the plugin was off all arrive', async () => {
	const edited = await publish('');
	const removed = await publish('');
	const scheduled = await publish('', { post_date: '2099-01-01 00:00:00' });
	let held = await follow(wp.url);

	write('edit.php', `<?php wp_update_post( array( 'ID' => ${edited}, 'post_title' => 'CLI' ) );`);
	write('cli.php', `<?php WP_CLI::add_command( 'edit', fn () => require ABSPATH . 'edit.php' );`);
	await wp.cli(`--require=${join(wp.dir, 'cli.php')}`, 'edit');
	await wp.php(
		`$wpdb->query( "UPDATE $wpdb->posts SET post_date_gmt = '2020-01-01' WHERE ID = $args" );
		_set_cron_array( array() );
		wp_schedule_single_event( 1, 'publish_future_post', array( $args ) );`,
		scheduled,
	);
	await (await fetch(`${wp.url}/wp-cron.php`)).text();
	await expect
		.poll(async () => (held = await follow(wp.url, held)).items.has(scheduled))
		.toBe(true);

	expect(held.items.get(edited)?.title).toBe('CLI');

	await setActive(false);
	await update(edited, { post_title: 'Unseen' });
	await wp.php('wp_trash_post( $args );', removed);
	await setActive(true);
	held = await follow(wp.url, held);

	expect([held.items.get(edited)?.title, held.items.has(removed)]).toEqual(['Unseen', false]);
});

test('a lost table is made again', async () => {
	const id = await publish('');
	const held = await follow(wp.url);

	await wp.php('$wpdb->query( "DROP TABLE {$wpdb->prefix}chisel_items" );');

	await expect(follow(wp.url, held)).rejects.toThrow('chisel_read_failed');
	expect((await follow(wp.url, held)).items.has(id)).toBe(true);
});

test('a persistent object cache keeps nothing stale', async () => {
	copyFileSync(join(FIXTURES, 'object-cache.php'), join(wp.dir, 'wp-content/object-cache.php'));

	const id = await publish('<!-- wp:latest-posts /--><!-- wp:site-title /-->');

	// Rendered again from a warm cache, it must still learn that it lists others.
	await fresh();
	let held = await fresh();

	await publish('', { post_title: 'Second' });
	held = await follow(wp.url, held);
	expect(held.items.get(id)?.content).toContain('Second');

	await wp.php(`update_option( 'blogname', 'Renamed' );`);
	held = await follow(wp.url, held);
	expect(held.items.get(id)?.content).toContain('Renamed');

	expect(await wp.php('return wp_using_ext_object_cache();')).toBe(true);
	remove('wp-content/object-cache.php');
	expect((await fresh()).items).toEqual(held.items);
});

describe('stylesheets', () => {
	beforeAll(() => {
		write('wp-content/plugins/shop/card.css', '.card{background:url("../img/a.png")}');
		write('wp-content/plugins/shop/quote.css', '.extra-quote{color:red}');
		write('wp-content/plugins/shop/all.css', '.shop-all{mask:url(#m),url(data:,x)}');
		write('wp-content/themes/classic/style.css', '/* Theme Name: Classic */');
		write('wp-content/themes/classic/index.php');
		write(
			'wp-content/themes/classic/functions.php',
			`<?php add_theme_support( 'wp-block-styles' );
			add_theme_support( 'editor-color-palette', [ [ 'slug' => 'brand', 'color' => '#abc123' ] ] );`,
		);

		wp.muPlugin(
			'shop',
			`add_action( 'init', function () {
				wp_register_style( 'card', plugins_url( 'shop/card.css' ) );
				register_block_type( 'shop/card', [ 'style' => 'card' ] );
				register_block_style( 'core/list', [ 'name' => 'dots', 'inline_style' => '.is-style-dots{}' ] );
				wp_enqueue_block_style( 'core/quote', [ 'handle' => 'q', 'src' => plugins_url( 'shop/quote.css' ) ] );
			} );
			add_action( 'enqueue_block_assets', fn () => wp_enqueue_style( 'all', plugins_url( 'shop/all.css' ) ) );`,
		);
	});

	test('of a block theme are split by block, with absolute URLs', async () => {
		const { global, blocks, themed } = (await fresh()).site!.css;

		expect(global).toMatch(/\.has-text-align-center.*@font-face.*--wp--preset--color--base/s);
		expect(global).toContain(`url('${wp.url}/wp-content/themes/`);
		expect(global).toContain('.shop-all{mask:url(#m),url(data:,x)}');
		expect(global).not.toMatch(/<style|\.has-nested-images|\.card\b|\.extra-quote/);
		expect(blocks['core/gallery']).toContain('.wp-block-gallery');
		expect(blocks['core/list']).toContain('.is-style-dots');
		expect(blocks['core/quote']).toContain('.extra-quote');
		expect(blocks['shop/card']).toBe(
			`.card{background:url("${wp.url}/wp-content/plugins/img/a.png")}`,
		);
		expect(themed['core/quote']).toContain('.wp-block-quote');
	});

	test('of a classic theme hold its palette, layout rules and block styles', async () => {
		const before = await follow(wp.url);

		await wp.php(`switch_theme( 'classic' );`);

		const { global, blocks } = (await follow(wp.url, before)).site!.css;

		expect(global).toMatch(/\.wp-block-button__link.*--wp--preset--color--brand: #abc123/s);
		expect(global).toMatch(/\.is-layout-flex\s*\{display: flex/);
		expect(global + blocks['core/quote']).toContain('.extra-quote');
		expect(blocks['core/quote']).toContain('border-left');
		expect(blocks['shop/card']).toContain('.card');
	});
});

function setActive(active: boolean) {
	return wp.php<number>(
		`require_once ABSPATH . 'wp-admin/includes/plugin.php';
		$before = memory_get_peak_usage();
		$error = $args ? activate_plugin( 'chisel/chisel.php' ) : deactivate_plugins( 'chisel/chisel.php' );
		return $error ?? memory_get_peak_usage() - $before;`,
		active,
	);
}

test('activation on 30,000 posts fits 128 MB and 30 s, in memory that does not grow', async () => {
	await setActive(false);
	await wp.php(`
		$wpdb->query( "DROP TABLE {$wpdb->prefix}chisel_items, {$wpdb->prefix}chisel_uses" );
		delete_option( 'chisel_setup' );
		$wpdb->query( "INSERT INTO $wpdb->posts (post_title, post_name, post_content, post_date, post_modified)
			SELECT seq, CONCAT('post-', seq), REPEAT('word ', 100), '2020-01-01', '2020-01-01' FROM seq_1_to_30000" );`);

	expect(await setActive(true)).toBeLessThan(2 ** 20);

	const first = changesSchema.parse((await wp.rest('/chisel/v1/changes?per_page=50')).body);
	const last = itemsPageSchema.parse((await wp.rest('/chisel/v1/get_items?page=3000')).body);
	const rows = await wp.php(
		'return (int) $wpdb->get_var( "SELECT COUNT(*) FROM {$wpdb->prefix}chisel_items" );',
	);

	expect([first.items.length, first.more]).toEqual([50, true]);
	expect([last.order.length, last.totalItems]).toEqual([10, 30_000]);
	expect(rows).toBeGreaterThan(30_000);
});

test('each site of a network has its own items, also when edited from another', async () => {
	const network = await startWordPress({ multisite: true, constants: { DISABLE_WP_CRON: true } });

	try {
		const second = `${network.url}/second`;
		const insert = `wp_insert_post( [ 'post_title' => 'Hi', 'post_status' => 'publish', 'post_author' => 1 ] )`;

		await network.php(
			`wp_insert_site( [ 'domain' => get_site()->domain, 'path' => '/second/', 'user_id' => 1 ] );`,
		);

		let [main, other] = [await follow(network.url), await follow(second)];
		const id = await network.php<number>(
			`switch_to_blog( 2 ); $id = ${insert}; restore_current_blog(); return $id;`,
		);

		other = await follow(second, other);

		expect(other.items.get(id)?.title).toBe('Hi');
		expect(other.site?.addresses.home).toBe(second);
		expect((await follow(network.url, main)).cursor).toBe(main.cursor);

		await network.php(`${insert}; wp_update_user( [ 'ID' => 1, 'display_name' => 'Writer' ] );`);
		[main, other] = [await follow(network.url, main), await follow(second, other)];

		expect(main.items.size).toBe(1);
		expect(other.items.get(id)?.author?.name).toBe('Writer');

		const tables = `wp_delete_site( 2 ); return $wpdb->get_col( "SHOW TABLES LIKE '%2_chisel%'" );`;

		expect(await network.php(tables)).toEqual([]);
	} finally {
		await network.stop();
	}
});
