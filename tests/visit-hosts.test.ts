/** Visits on sites and hosts that get in their way. */
import { afterEach, expect, test } from 'vitest';
import { freePort } from '../tools/ports.ts';
import { follow } from './support/changes.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { installStandIns, siteHealth, statusOf, writeContent } from './support/visits.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;

/** Starts a site with one open post, and one for members. */
async function start(options: Parameters<typeof startWordPress>[0] = {}) {
	wp = await startWordPress({
		...options,
		constants: { DISABLE_WP_CRON: true, ...options.constants },
	});

	installStandIns(wp, 'gates');

	return {
		open: await savePost(wp, { post_title: 'Open', post_content: 'Old' }),
		members: await savePost(wp, { post_title: 'Members', meta_input: { gate: 'login' } }),
	};
}

function configure(body: object) {
	return wp.rest('/chisel/v1/settings', { as: 'admin', body });
}

afterEach(() => wp?.stop());

test('a bare site is not visited, until code that hooks its front end is deployed', async () => {
	wp = await startWordPress();
	wp.muPlugin('books', `add_action( 'init', fn () => register_post_type( 'book' ) );`);

	const id = await savePost(wp, { post_title: 'Members', meta_input: { gate: 'login' } });
	const before = await follow(wp.url);

	expect(before.items.get(id)).not.toHaveProperty('stylesheets');

	installStandIns(wp, 'gates');

	expect((await follow(wp.url, before)).items.has(id)).toBe(false);

	wp.muPlugin('direct', `add_filter( 'chisel_visits_item', '__return_false' );`);
	await savePost(wp, { ID: id });

	expect((await follow(wp.url)).items.has(id)).toBe(true);
});

test('a site that turns everyone away is left as it is until an administrator answers', async () => {
	const { open, members } = await start();
	const before = await follow(wp.url);

	const closers = [
		`add_action( 'template_redirect', 'auth_redirect' );`,
		`add_action( 'template_redirect', fn () => wp_die( 'Coming soon', '', array( 'response' => 503 ) ) );`,
		`add_filter( 'template_include', fn () => WP_CONTENT_DIR . '/index.php' );`,
		`add_action( 'template_redirect', fn () => wp_redirect( 'https://www.example.com' . $_SERVER['REQUEST_URI'] ) && exit );`,
	];

	for (const closer of closers) {
		wp.muPlugin('closer', closer);
		await wp.php(`delete_option( 'chisel_visits' );`);
		await savePost(wp, { ID: open, post_content: 'New' });

		expect((await follow(wp.url, before)).items, closer).toEqual(before.items);
		expect((await statusOf(wp, open)).reason, closer).toContain('turns all visitors away');
	}

	await configure({ site_url: `http://127.0.0.1:${await freePort()}` });

	expect(await statusOf(wp, open)).toMatchObject({
		state: 'failed',
		reason: expect.stringContaining('turns all visitors away'),
	});
	expect((await siteHealth(wp, 'chisel_visits')).status).toBe('critical');

	await configure({ when_closed: 'publish' });

	const direct = await follow(wp.url, before);

	expect(direct.items.get(open)!.content).toContain('New');
	expect(direct.items.has(members)).toBe(false);

	// What went out unchecked is visited once the site opens.
	const unchecked = await savePost(wp, {
		post_title: 'Also members',
		meta_input: { gate: 'login' },
	});
	const leaked = await follow(wp.url, direct);

	wp.muPlugin('closer', '');
	await savePost(wp, { ID: open });

	expect(leaked.items.has(unchecked)).toBe(true);
	expect([...(await follow(wp.url, leaked)).items.keys()]).toEqual([open]);
});

test('a first sync of a closed site is refused, and makes no empty site', async () => {
	await start();
	wp.muPlugin('closer', `add_action( 'template_redirect', 'auth_redirect' );`);

	await expect(follow(wp.url)).rejects.toThrow(/409.*chisel_site_closed/);
});

test('a read withholds nothing when another has found the site closed meanwhile', async () => {
	const { open } = await start();

	// The visit stands in for the other read: it changes the state while this read holds its own copy.
	wp.muPlugin(
		'closer',
		`file_exists( WP_CONTENT_DIR . '/closed' ) && add_action( 'template_redirect', function () {
			global $wpdb;
			$closed = array_replace( get_option( 'chisel_visits' ), array( 'state' => 'closed' ) );
			$wpdb->update( $wpdb->options, array( 'option_value' => serialize( $closed ) ), array( 'option_name' => 'chisel_visits' ) );
			auth_redirect();
		} );`,
	);

	const before = await follow(wp.url);

	await savePost(wp, { ID: open, post_content: 'New' });
	writeContent(wp, { closed: '' });

	expect((await follow(wp.url, before)).items).toEqual(before.items);
});

test('a site whose home page alone is closed is visited as usual', async () => {
	const { open } = await start();

	wp.muPlugin('home', `add_action( 'template_redirect', fn () => is_home() && auth_redirect() );`);

	expect([...(await follow(wp.url)).items.keys()]).toEqual([open]);
});

test('a site that upgrades counts as having said to publish anyway', async () => {
	const { open } = await start();

	wp.muPlugin('closer', `add_action( 'template_redirect', 'auth_redirect' );`);
	await wp.php(`update_option( 'chisel_installed', 1 );`);

	expect((await follow(wp.url)).items.has(open)).toBe(true);
});

test('a blocked site that 0.2.0 rendered directly goes on so, and Site Health says what that misses', async () => {
	const { open, members } = await start();
	const before = await follow(wp.url);

	wp.muPlugin(
		'blocked',
		`add_filter( 'chisel_loopback_url', fn () => 'http://127.0.0.1:${await freePort()}/' );`,
	);
	await wp.php(`update_option( 'chisel_visits', $args );`, {
		version: 1,
		needed: true,
		state: 'unreachable',
		worked: true,
		status: 0,
		rest_until: 0,
	});
	await savePost(wp, { ID: open, post_content: 'New' });
	await savePost(wp, { ID: members });

	const after = await follow(wp.url, before);

	expect(after.items.get(open)!.content).toContain('New');
	expect(after.items.has(members)).toBe(false);
	expect(await siteHealth(wp, 'chisel_visits')).toMatchObject({
		status: 'critical',
		description: expect.stringContaining('members-only'),
	});

	await configure({ render_method: 'visit' });
	await savePost(wp, { ID: open, post_content: 'Newest' });

	expect((await follow(wp.url, after)).items.get(open)!.content).not.toContain('Newest');
	expect((await statusOf(wp, open)).state).toBe('failed');
});

test('a visit gets past a page cache, headless mode and a Basic password', async () => {
	const { open } = await start({ constants: { WP_CACHE: true } });
	const authorization = `Basic ${btoa('guest:sesame')}`;

	await configure({ site_url: 'https://www.example.com', headless: true });

	// The password is asked of every page but the REST API, before any plugin loads.
	writeContent(wp, {
		'advanced-cache.php': `<?php
			if ( ! isset( $_GET['rest_route'] ) && str_ends_with( $_SERVER['SCRIPT_NAME'], 'index.php' ) ) {
				'sesame' === ( $_SERVER['PHP_AUTH_PW'] ?? '' ) || http_response_code( 401 ) && exit;
				'GET' === $_SERVER['REQUEST_METHOD'] && exit( 'A cached page' );
			}`,
	});

	const held = await follow(wp.url, undefined, { headers: { authorization } });

	expect([...held.items.values()]).toMatchObject([
		{ id: open, stylesheets: [], seo: { noindex: false } },
	]);

	// Someone who asks without the password must not get a members' post rendered directly.
	const added = await savePost(wp, { post_title: 'Added', meta_input: { gate: 'login' } });

	expect((await follow(wp.url, held)).items.has(added)).toBe(false);
});

test('on PHP-FPM with two workers, several readers at once neither deadlock nor lock an editor out', async () => {
	await start({ server: 'fpm', workers: 2 });
	await publishPosts(wp, 12);

	// nginx sends a reply of this size in several chunks.
	wp.muPlugin(
		'styles',
		`add_action( 'wp_footer', fn () => print '<style>' . str_repeat( 'a{}', 9999 ) . '</style>' );`,
	);

	let isSynced = false;

	const readers = Promise.all([1, 2, 3].map(() => follow(wp.url))).finally(() => (isSynced = true));

	await wp.rest('/wp/v2/users/me', { as: 'editor' });

	expect(isSynced).toBe(false);

	for (const { items } of await readers) {
		expect([...items.values()].filter((item) => 'stylesheets' in item)).toHaveLength(13);
	}

	expect(wp.phpLog()).toBe('');
});
