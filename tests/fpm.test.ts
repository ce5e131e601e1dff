/** Deliveries under nginx and PHP-FPM. The tests are one story, and run in order. */
import { afterAll, afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { drained, setTargets, startReceiver } from './support/receiver.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

const constants = { DISABLE_WP_CRON: true };
const wp = await startWordPress({ server: 'fpm', workers: 3, constants });
const site = await startReceiver();
const other = await startReceiver();

// Each reply and each webhook names the request that made it.
wp.muPlugin(
	'request-id',
	`$request = uniqid( '', true );
	header( "X-Request: $request" );
	add_filter( 'chisel_webhook_payload', fn ( $payload ) => $payload + array( 'request' => $request ) );`,
);

const publish = (on: WordPress = wp) =>
	on.rest('/wp/v2/posts', { as: 'editor', body: { title: 'A post', status: 'publish' } });

const results = async () =>
	(await wp.rest('/chisel/v1/deliveries', { as: 'admin' })).body.attempts.map(({ error }) => error);

beforeEach(async () => {
	await setTargets(wp, { kind: 'chisel', url: site.url });
	site.reset();
	other.reset();
});

// A request that had waited for a hanging target would have logged a timeout.
afterEach(async () => {
	await drained(wp);
	expect(new Set(await results())).toEqual(new Set(['']));
	expect(wp.phpLog()).toBe('');
});

afterAll(() => Promise.all([site.stop(), other.stop(), wp.stop()]));

test('a save is answered first, and the same request then delivers', async () => {
	expect(await wp.php('return PHP_SAPI;')).toBe('fpm-fcgi');

	const release = site.hang();
	const { body, headers } = await publish();

	await site.received(1);
	release();

	expect(JSON.parse(site.requests[0]!.body)).toMatchObject({
		request: headers.get('x-request'),
		data: { ids: [body.id] },
	});
});

test("a delivery under way does not hold the lock on the user's PHP session", async () => {
	wp.muPlugin(
		'session',
		`session_save_path( ABSPATH );
		session_id( 'shared' );
		session_start();`,
	);
	onTestFinished(() => wp.muPlugin('session', ''));

	const release = site.hang();

	await publish();
	await site.received(1);
	expect(await wp.php('return session_id();')).toBe('shared');
	release();
});

test('a hanging target does not hold up another', async () => {
	await setTargets(wp, { kind: 'chisel', url: site.url }, { kind: 'chisel', url: other.url });
	const releases = [site.hang(), other.hang()];

	await publish();
	await Promise.all([site.received(1), other.received(1)]);
	releases.forEach((release) => release());
});

test('a single worker, which no loopback can reach, still delivers after the quiet period', async () => {
	const small = await startWordPress({ server: 'fpm', workers: 1, subfolder: 'cms', constants });
	onTestFinished(small.stop);

	await small.rest('/chisel/v1/settings', { as: 'admin', body: { quiet_period: 1 } });
	await setTargets(small, { kind: 'hook', url: `${other.url}/hook` });
	const { body } = await publish(small);

	await other.received(1);
	expect(JSON.parse(other.requests[0]!.body).data.ids).toEqual([body.id]);
	expect((await fetch(body.link, { method: 'HEAD' })).status).toBe(200);
	expect(small.phpLog()).toBe('');
});
