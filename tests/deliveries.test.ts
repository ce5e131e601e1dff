import { Webhook } from 'standardwebhooks';
import {
	afterAll,
	afterEach,
	beforeAll,
	beforeEach,
	describe,
	expect,
	onTestFinished,
	test,
} from 'vitest';
import { freePort } from '../tools/ports.ts';
import { launchBrowser, logIn, openEditor } from './support/browser.ts';
import {
	drained,
	readQueue,
	setTargets,
	startReceiver,
	type Received,
	type Receiver,
} from './support/receiver.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;
let site: Receiver;
let other: Receiver;
let closed: string;

const admin = (route: string, body?: object) =>
	wp.rest(`/chisel/v1/${route}`, { as: 'admin', method: body ? 'POST' : 'GET', body });

const insert = (fields: object = {}) =>
	wp.php<number>(`return wp_insert_post( $args, true );`, {
		post_title: 'A post',
		post_status: 'publish',
		post_author: 1,
		...fields,
	});

async function visit(path: string, init?: RequestInit): Promise<Response> {
	const response = await fetch(wp.url + path, init);
	await response.text();

	return response;
}

/** Runs WP-Cron as if its next run of this hook had come. */
async function runCron(hook: string, args: unknown[] = []): Promise<void> {
	await wp.php(
		`$event = wp_get_scheduled_event( ...$args );
		_set_cron_array( array() );
		wp_schedule_single_event( time() - 1, $event->hook, $event->args );`,
		[hook, args],
	);
	await visit('/wp-cron.php');
}

/** Moves the queue's clock forward. */
const skip = (seconds: number) =>
	wp.php(
		`( new Chisel\\Support\\AtomicOption( 'chisel_queue' ) )->update(
			fn ( $rows ) => array_map( function ( $row ) use ( $args ) {
				foreach ( array( 'due', 'not_before', 'lease_until' ) as $time ) {
					$row[ $time ] = $row[ $time ] ? $row[ $time ] - $args : $row[ $time ];
				}
				return $row;
			}, $rows )
		);`,
		seconds,
	);

const failed = () => expect.poll(async () => (await readQueue(wp))[0]?.failures).toBe(1);

/** Runs `work`, and gives the webhooks that it caused. */
async function webhooks(work: () => Promise<unknown>) {
	await drained(wp);
	site.requests = [];
	await work();
	await drained(wp);

	return site.requests.map(({ body }) => JSON.parse(body));
}

function verify(secret: string, { body, headers }: Received) {
	return new Webhook(secret).verify(body, headers as Record<string, string>);
}

beforeAll(async () => {
	[wp, site, other] = await Promise.all([
		startWordPress({ constants: { DISABLE_WP_CRON: true } }),
		startReceiver(),
		startReceiver(),
	]);
	closed = `http://127.0.0.1:${await freePort()}`;
	await admin('settings', { site_url: site.url, quiet_period: 1 });
});

beforeEach(async () => {
	await setTargets(wp, { kind: 'chisel', url: site.url });
	site.reset();
	other.reset();
});

// WP-CLI's own libraries raise deprecations.
afterEach(() => expect(wp.phpLog().replace(/.*\/vendor\/.*\n/g, '')).toBe(''));

afterAll(async () => {
	site.stop();
	other.stop();
	await wp.stop();
});

describe('what sends a webhook', () => {
	test('a publish sends one, signed, with no visitor and no cron', async () => {
		const id = await insert();
		await site.received(1);

		const { secret } = (await admin('settings')).body;
		const { cursor } = (await wp.rest('/chisel/v1/changes')).body;

		expect(site.requests[0]).toMatchObject({ method: 'POST', url: '/api/rebuild' });
		expect(verify(secret, site.requests[0]!)).toEqual({
			type: 'content.changed',
			timestamp: expect.stringMatching(/^\d{4}-.+Z$/),
			data: { cursor, ids: [id] },
		});
	});

	test('Add New, a draft, an autosave and a scheduled post send none', async () => {
		const live = await insert();
		const as = 'admin';

		const sent = await webhooks(async () => {
			await wp.php(`require_once ABSPATH . 'wp-admin/includes/post.php';
				wp_set_current_user( 1 );
				get_default_post_to_edit( 'post', true );`);

			const replies = [
				await wp.rest('/wp/v2/posts', { as, body: { title: 'Draft' } }),
				await wp.rest(`/wp/v2/posts/${live}/autosaves`, { as, body: { content: 'Unsaved' } }),
				await wp.rest('/wp/v2/posts', {
					as,
					body: { title: 'Later', status: 'future', date: '2099-01-01T00:00:00' },
				}),
			];

			expect(replies.map(({ status }) => status)).toEqual([201, 200, 201]);
		});

		expect(sent).toEqual([]);
	});

	test('a receiver that reads the route at once sees the category set in the same step', async () => {
		const id = await insert({ post_status: 'draft' });
		const category = await wp.php(`return wp_insert_term( 'Travel', 'category' )['term_id'];`);
		const seen: unknown[] = [];

		site.answer = async () => {
			seen.push((await wp.rest(`/chisel/v1/get_items?id=${id}`)).body.items[id].category);

			return { status: 202 };
		};

		const body = { status: 'publish', categories: [category] };
		await webhooks(() => wp.rest(`/wp/v2/posts/${id}`, { as: 'editor', body }));

		expect(seen).toEqual([['Travel']]);
	});

	test('cron publishing a scheduled post sends one', async () => {
		const id = await insert({ post_status: 'future', post_date: '2099-01-01 00:00:00' });

		await wp.php(
			`$past = '2020-01-01 00:00:00';
			$wpdb->update( $wpdb->posts, array( 'post_date' => $past, 'post_date_gmt' => $past ), array( 'ID' => $args ) );`,
			id,
		);

		expect(await webhooks(() => runCron('publish_future_post', [id]))).toMatchObject([
			{ data: { ids: [id] } },
		]);
	});

	test.each([
		['trashing', 'wp_trash_post( $args );'],
		['unpublishing', `wp_update_post( array( 'ID' => $args, 'post_status' => 'draft' ) );`],
		['hiding', `wp_update_post( array( 'ID' => $args, 'post_status' => 'private' ) );`],
		['deleting', 'wp_delete_post( $args, true );'],
	])('%s a live post sends one', async (_, code) => {
		const id = await insert();

		expect(await webhooks(() => wp.php(code, id))).toMatchObject([{ data: { ids: [id] } }]);
	});

	test('bulk-editing 20 live posts sends one', async () => {
		const ids = await wp.php<number[]>(
			`return array_map( fn ( $n ) => wp_insert_post( array( 'post_title' => "Bulk $n", 'post_status' => 'publish' ) ), range( 1, 20 ) );`,
		);

		const sent = await webhooks(() =>
			wp.php(
				`require_once ABSPATH . 'wp-admin/includes/admin.php';
				wp_set_current_user( 1 );
				bulk_edit_posts( array( 'post_type' => 'post', 'post' => $args, '_status' => -1, 'tax_input' => array( 'post_tag' => 'bulk' ) ) );`,
				ids,
			),
		);

		expect(sent).toHaveLength(1);
		expect(new Set(sent[0].data.ids)).toEqual(new Set(ids));
	});

	test('Update with a classic meta box makes one hosted build, with its value', async () => {
		wp.muPlugin(
			'meta-box',
			`add_action( 'init', fn () => register_post_meta( 'page', 'mood', array( 'show_in_rest' => true, 'single' => true ) ) );
			add_action( 'add_meta_boxes_page', fn () => add_meta_box( 'mood', 'Mood', fn () => print '<input name="mood">', null, 'side' ) );
			add_action( 'save_post_page', fn ( $id ) => isset( $_POST['mood'] ) && update_post_meta( $id, 'mood', $_POST['mood'] ) );`,
		);

		// An empty page would open under a dialog of patterns.
		const id = await insert({ post_type: 'page', post_content: '<!-- wp:archives /-->' });
		const browser = await launchBrowser();
		onTestFinished(() => browser.close());
		const page = await browser.newPage();
		const seen: unknown[] = [];

		other.answer = async () => {
			const { items } = (await wp.rest(`/chisel/v1/get_items?type=page&id=${id}`)).body;
			seen.push([items[id].title, items[id].fields.mood]);

			return { status: 200 };
		};

		await logIn(page, wp);

		const canvas = await openEditor(page, wp, id);
		await canvas.getByRole('textbox', { name: 'Add title' }).fill('New title');
		await page.locator('input[name="mood"]').fill('sunny');

		// The target is added only now, since anything that the editor stores as it loads would start
		// the quiet period.
		await setTargets(wp, { kind: 'hook', url: `${other.url}/hook` });
		// The quiet period outlasts one sender, so the wait must be passed on to another request.
		await admin('settings', { quiet_period: 13 });

		const metaBoxSaved = page.waitForResponse(
			(reply) => reply.url().includes('meta-box-loader') && reply.request().method() === 'POST',
		);
		await page.getByRole('button', { name: /^(Save|Update)$/ }).click();
		await metaBoxSaved;
		await page.close();

		await other.received(1);
		await drained(wp);
		await admin('settings', { quiet_period: 1 });
		expect(seen).toEqual([['New title', 'sunny']]);
	});
});

describe('each kind of target', () => {
	/** Publishes, and gives the request that a target got, once it has been accepted. */
	async function deliverTo(form: Record<string, string>, accept: Receiver['answer']) {
		other.answer = accept;
		await setTargets(wp, form);
		await insert();
		await other.received(1);
		await drained(wp);

		return other.requests[0]!;
	}

	test('a deploy hook is called at its exact URL, with nobody visiting', async () => {
		const path = '/build_hooks/5f3a9c0e7b?trigger_branch=main';
		const request = await deliverTo({ kind: 'hook', url: other.url + path }, ({ method, url }) => ({
			status: method === 'POST' && url === path ? 200 : 404,
		}));

		expect(request.headers).not.toHaveProperty('webhook-signature');
	});

	test('GitHub gets a repository_dispatch', async () => {
		const form = { kind: 'github', url: other.url, repository: 'acme/site', token: 'ghp_1' };
		const request = await deliverTo(form, ({ url, headers }) => ({
			status:
				url === '/repos/acme/site/dispatches' && headers.authorization === 'Bearer ghp_1'
					? 204
					: 404,
		}));

		expect(request.headers).toMatchObject({
			accept: 'application/vnd.github+json',
			'x-github-api-version': '2022-11-28',
			'user-agent': expect.stringMatching(/^Chisel/),
		});
		expect(JSON.parse(request.body)).toEqual({
			event_type: 'chisel',
			client_payload: expect.objectContaining({ type: 'content.changed' }),
		});
	});

	test('GitLab gets a pipeline trigger', async () => {
		const form = { kind: 'gitlab', url: other.url, project: 'acme/site', token: 'a&b' };
		const request = await deliverTo(form, ({ url }) => ({
			status: url === '/api/v4/projects/acme%2Fsite/trigger/pipeline' ? 201 : 404,
		}));

		expect(request.headers['content-type']).toBe('application/x-www-form-urlencoded');
		expect(Object.fromEntries(new URLSearchParams(request.body))).toEqual({
			token: 'a&b',
			ref: 'main',
		});
	});

	test('a build script gets one published item, else everything', async () => {
		const form = { kind: 'basic', url: `${other.url}/build.php`, user: 'me', password: 'p:w' };
		const { body } = await deliverTo(form, ({ headers }) => ({
			status: headers.authorization === `Basic ${btoa('me:p:w')}` ? 200 : 401,
		}));

		expect(body).toMatch(/^type=post&id=\d+$/);

		await wp.php('wp_trash_post( $args );', Number(new URLSearchParams(body).get('id')));
		await other.received(2);
		expect(other.requests[1]!.body).toBe('build_all=1');
	});

	test('after a rotation, both the old and the new secret verify', async () => {
		const before = (await admin('settings')).body.secret;
		const after = (await admin('settings/secret', {})).body.secret;

		await admin('rebuild', {});
		await site.received(1);

		expect(after).not.toBe(before);
		expect(verify(before, site.requests[0]!)).toMatchObject({ type: 'site.rebuild' });
		expect(verify(after, site.requests[0]!)).toMatchObject({ type: 'site.rebuild' });
	});
});

describe('the queue', () => {
	test('a hanging target holds up neither saves nor other targets, and misses nothing', async () => {
		await setTargets(wp, { kind: 'chisel', url: other.url }, { kind: 'chisel', url: site.url });
		const release = other.hang();

		await insert();
		await Promise.all([other.received(1), site.received(1)]);

		const later = await wp.php<number[]>(
			`return array_map( function ( $title ) {
				$id = wp_insert_post( array( 'post_title' => $title, 'post_status' => 'publish' ) );
				do_action( 'chisel_flush' );
				return $id;
			}, array( 'Second', 'Third' ) );`,
		);
		await site.received(2);

		// The first attempt is still running. If a save had waited for it, it would have timed out.
		expect((await readQueue(wp))[0]).toMatchObject({ failures: 0, error: '' });

		release();
		await drained(wp);
		expect(other.requests).toHaveLength(2);
		expect(JSON.parse(other.requests[1]!.body).data.ids).toEqual(later.toReversed());
	});

	test('saves and polls at the same moment lose nothing and send nothing twice', async () => {
		const [ids] = await Promise.all([
			Promise.all(Array.from({ length: 4 }, () => insert())),
			admin('status'),
			admin('status'),
		]);
		await drained(wp);

		const sent = site.requests.flatMap(({ body }) => JSON.parse(body).data.ids);
		expect(sent.toSorted()).toEqual(ids.toSorted());
	});

	test('cron retries under the same ID, but not before Retry-After', async () => {
		site.answer = () => ({ status: 503, headers: { 'Retry-After': '600' } });
		await insert();
		await failed();

		site.answer = () => ({ status: 202 });
		await skip(300);
		await runCron('chisel_deliver');
		expect(site.requests).toHaveLength(1);

		await skip(300);
		await runCron('chisel_deliver');
		await drained(wp);

		const [first, second] = site.requests.map(({ headers }) => headers['webhook-id']);
		expect(second).toBe(first);
	});

	test('a sender that dies loses nothing', async () => {
		wp.muPlugin('dies', `add_filter( 'chisel_webhook_payload', fn () => exit );`);
		const id = await insert();
		await expect.poll(async () => (await readQueue(wp))[0]?.sender).toBeTruthy();

		wp.muPlugin('dies', '');
		await skip(30);
		await runCron('chisel_deliver');
		await drained(wp);

		expect(site.requests.map(({ body }) => JSON.parse(body).data.ids)).toEqual([[id]]);
	});

	test('a redirect is reported, not followed', async () => {
		site.answer = () => ({ status: 308, headers: { Location: `${other.url}/moved` } });
		const id = await insert();
		await failed();

		expect((await admin(`status?id=${id}`)).body).toMatchObject({
			state: 'failed',
			reason: expect.stringContaining(`${other.url}/moved`),
		});
		expect(other.requests).toEqual([]);
	});

	test.each([
		['is refused', () => closed],
		['is swallowed by a firewall', () => other.url],
	])('when the loopback %s, the save itself delivers', async (_, address) => {
		wp.muPlugin('loopback', `add_filter( 'chisel_loopback_url', fn () => '${address()}' );`);
		await wp.php(`delete_option( 'chisel_loopback' );`);

		await insert();
		await site.received(1);
		expect(await wp.php(`return get_option( 'chisel_loopback' )['works'];`)).toBe(false);

		wp.muPlugin('loopback', '');
		await wp.php(`delete_option( 'chisel_loopback' );`);
	});

	test('a loopback that was only slow is trusted again at the next save', async () => {
		await wp.php(
			`update_option( 'chisel_loopback', array( 'works' => false, 'connects' => true, 'checked' => time() ) );`,
		);
		await insert();
		await drained(wp);

		await expect.poll(() => wp.php(`return get_option( 'chisel_loopback' )['works'];`)).toBe(true);
	});
});

describe('WP-CLI', () => {
	test('a change from a command is delivered, and the command does not wait for it', async () => {
		const release = site.hang();
		wp.muPlugin(
			'command',
			`add_action( 'cli_init', fn () => WP_CLI::add_command( 'rename', fn () => update_option( 'blogname', 'Renamed' ) ) );`,
		);

		await wp.cli('rename');
		await site.received(1);
		expect((await readQueue(wp))[0]).toMatchObject({ failures: 0 });

		release();
		await drained(wp);
	});

	test('`rebuild` sends at once, and `status` follows the site', async () => {
		expect(await wp.cli('chisel', 'rebuild')).toContain('Rebuild sent');
		expect(await wp.cli('chisel', 'status', '--field=state')).toContain('building');

		site.report = { version: 1, cursor: JSON.parse(site.requests[0]!.body).data.cursor };
		expect(JSON.parse(await wp.cli('chisel', 'status', '--format=json')).state).toBe('live');
		expect(site.requests).toHaveLength(1);
	});

	test('both fail when the target refuses', async () => {
		site.answer = () => ({ status: 401, body: { error: 'Wrong signature' } });

		await expect(wp.cli('chisel', 'rebuild')).rejects.toThrow('Wrong signature');
		await expect(wp.cli('chisel', 'status')).rejects.toThrow('failed');
	});
});

test('only listed origins may read chisel/v1, and other routes are left alone', async () => {
	const allowed = async (route: string, origin: string, method = 'GET') =>
		(await visit(`/?rest_route=${route}`, { method, headers: { origin } })).headers.get(
			'access-control-allow-origin',
		);

	await admin('settings', { cors_origins: ['app.example.com'] });

	expect(await allowed('/chisel/v1/get_items', 'https://app.example.com')).toBeTruthy();
	expect(await allowed('/chisel/v1/get_items', 'https://app.example.com', 'OPTIONS')).toBeTruthy();
	expect(await allowed('/chisel/v1/get_items', site.url)).toBe(site.url);
	expect(await allowed('/chisel/v1/get_items', 'https://else.example.com')).toBeNull();
	expect(await allowed('/Chisel/V1/get_items', 'https://else.example.com')).toBeNull();
	expect(await allowed('/wp/v2/types', 'https://else.example.com')).toBeTruthy();
});
