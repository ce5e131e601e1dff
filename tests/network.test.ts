/** Chisel on a multisite network. The tests are one story, and run in order. */
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startReceiver, type Receiver } from './support/receiver.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;
let main: Receiver;
let second: Receiver;

const onSite = <Result>(site: number, code: string) =>
	wp.php<Result>(`switch_to_blog( ${site} );
		try { ${code} } finally { restore_current_blog(); }`);

const publish = (site: number) =>
	onSite<number>(
		site,
		`return wp_insert_post( array( 'post_title' => 'Hello', 'post_status' => 'publish' ) );`,
	);

const setting = (site: number, name: string) =>
	onSite<string>(site, `return ( new Chisel\\Settings\\Settings() )->${name}();`);

/** The names of all that is stored and mentions Chisel, in any table of the network. */
const traces = () =>
	wp.php<string[]>(`
		$found = array();
		foreach ( $wpdb->get_col( 'SHOW TABLES' ) as $table ) {
			$rows = str_contains( $table, 'chisel' ) ? array( array( 0, '', 'chisel' ) ) : $wpdb->get_results( "SELECT * FROM $table", ARRAY_N );
			foreach ( $rows as $row ) {
				if ( false !== stripos( str_replace( array( ABSPATH, dirname( ABSPATH, 2 ), 'chisel/chisel.php' ), '', implode( ' ', $row ) ), 'chisel' ) ) {
					$found[] = trim( "$table $row[1]" );
				}
			}
		}
		return $found;`);

beforeAll(async () => {
	[main, second] = await Promise.all([startReceiver(), startReceiver()]);
	wp = await startWordPress({
		multisite: true,
		constants: {
			DISABLE_WP_CRON: true,
			CHISEL_SITE: main.url,
			CHISEL_WEBHOOK_URL: `${main.url}/api/rebuild`,
			CHISEL_WEBHOOK_URL_2: `${second.url}/api/rebuild`,
		},
	});

	await wp.php(`wpmu_create_blog( DOMAIN_CURRENT_SITE, '/second/', 'Second', 1 );`);
	await (await fetch(`${wp.url}/second/?rest_route=/chisel/v1/changes`)).text();
});

afterAll(async () => {
	main.stop();
	second.stop();
	await wp.stop();
});

test('each site has its own settings, and a constant holds for one site only', async () => {
	expect(await setting(1, 'site_url')).toBe(main.url);
	expect(await setting(2, 'site_url')).toBe('');
	expect(await setting(2, 'secret')).not.toBe(await setting(1, 'secret'));
});

test('a site made after activation has the capability', async () => {
	expect(await onSite(2, `return get_role( 'editor' )->has_cap( 'chisel_rebuild' );`)).toBe(true);
});

test('a change goes to the targets of its own site, signed with its secret', async () => {
	const sent = ({ requests }: Receiver) => requests.flatMap((r) => JSON.parse(r.body).data.ids);

	await publish(1);
	await publish(1);
	await expect.poll(() => sent(main).length).toBe(2);
	main.reset();

	const id = await publish(2);
	await expect.poll(() => sent(second)).toContain(id);

	const { body, headers } = second.requests.at(-1)!;
	const webhook = new Webhook(await setting(2, 'secret'));

	expect(webhook.verify(body, headers as Record<string, string>)).toBeTruthy();
	expect(main.requests).toEqual([]);
});

describe('on a second site', () => {
	/** Asks one site over HTTP, as the network's administrator. */
	async function ask(folder: string, route: string, init: RequestInit = {}) {
		const authorization = `Basic ${btoa(`admin:${await wp.applicationPassword('admin')}`)}`;
		const url = `${wp.url}${folder}/?rest_route=/chisel/v1/${route}`;
		const response = await fetch(url, { ...init, headers: { authorization } });

		return JSON.parse(await response.text());
	}

	beforeAll(() =>
		onSite(
			2,
			`( new Chisel\\Settings\\Settings() )->update( array( 'site_url' => '${second.url}' ) );`,
		),
	);

	test("an item is live once that site's own public site shows it", async () => {
		const id = await publish(2);
		const status = () => ask('/second', `status&id=${id}`);

		second.report = { version: 1, cursor: (await ask('', 'changes')).cursor };
		await expect.poll(status).toMatchObject({ state: 'building' });

		second.report = { version: 1, cursor: (await ask('/second', 'changes')).cursor };
		await expect
			.poll(status)
			.toMatchObject({ state: 'live', url: expect.stringContaining(second.url) });
	});

	test('a preview link opens its draft, and not the item with that ID on the main site', async () => {
		const draft = (title: string) =>
			`return wp_insert_post( array( 'import_id' => 900, 'post_title' => '${title}' ) );`;

		expect([await onSite(1, draft('Main')), await onSite(2, draft('Second'))]).toEqual([900, 900]);

		const { url } = await ask('/second', 'preview-link&id=900', { method: 'POST' });
		const route = `preview&token=${new URL(url).searchParams.get('token')}`;

		expect(url).toContain(`${second.url}/preview/?token=`);
		expect(await ask('/second', route)).toMatchObject({ title: 'Second' });
		expect(await ask('', route)).toMatchObject({ code: 'chisel_preview_invalid' });
	});
});

test("a site's administrator cannot point a target at the server's own network", async () => {
	await wp.php(`get_user_by( 'login', 'editor' )->set_role( 'administrator' );`);

	const body = { kind: 'hook', url: `${second.url}/private` };
	const refused = await wp.rest('/chisel/v1/settings/targets', {
		as: 'editor',
		body,
		mayFail: true,
	});

	expect(refused.body.data.params.url).toContain('network administrator');
	expect((await wp.rest('/chisel/v1/settings/targets', { as: 'admin', body })).status).toBe(200);
});

test('uninstalling removes all that the plugin stored, from every site', async () => {
	await wp.rest('/chisel/v1/status', { as: 'admin' });
	await onSite(
		2,
		`set_transient( 'chisel_example', 1, 600 );
		add_post_meta( 1, '_chisel_example', 1 );
		add_option( 'chiselled', 'Another plugin' );`,
	);
	await expect
		.poll(() => onSite(2, 'return ( new Chisel\\Webhooks\\Queue() )->all();'))
		.toEqual([]);

	expect(await traces()).toEqual(
		expect.arrayContaining(['wp_2_chisel_items', 'wp_2_options cron', 'wp_options wp_user_roles']),
	);

	const plugins = `require_once ABSPATH . 'wp-admin/includes/plugin.php';`;
	await wp.php(`${plugins} deactivate_plugins( 'chisel/chisel.php' );`);
	await wp.php(`${plugins} uninstall_plugin( 'chisel/chisel.php' );`);

	expect(await traces()).toEqual(['wp_2_options chiselled']);
	expect(wp.phpLog()).toBe('');
});
