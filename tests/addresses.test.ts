/**
 * Moves the demo site to Chisel: its old addresses, its redirect rules, and `chisel audit`.
 * The tests are one story, and run in order.
 */
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import type { Report } from '../client/audit/finding.ts';
import { root } from '../tools/paths.ts';
import { startConnected } from './support/connected.ts';
import { follow } from './support/changes.ts';
import { siteFiles } from './support/folders.ts';
import { savePost } from './support/posts.ts';
import { pass, startProxy } from './support/proxy.ts';

const config = (more = '') => `import chisel from 'chisel-wp';
	export default { ${more} integrations: [chisel({ view: './src/views/View.astro', search: false })] };`;

const { wp, site } = await startConnected({ 'astro.config.ts': config() });

cpSync(join(root, 'tools/demo'), join(wp.dir, 'wp-content/mu-plugins'), { recursive: true });
wp.muPlugin('redirection', `require '${join(import.meta.dirname, 'fixtures/redirection.php')}';`);
wp.muPlugin(
	'podcast',
	`add_action( 'init', fn () => add_feed( 'podcast', fn () => print '<rss>Episodes</rss>' ) );
	add_filter( 'feed_content_type', fn () => 'application/rss+xml' );
	add_action( 'wp_loaded', fn () => remove_action( 'wp_head', 'wp_shortlink_wp_head' ) );`,
);
await wp.rest('/chisel/v1/settings', { as: 'admin', body: { site_url: site.url } });

const { url: pdf } = await wp.php<{ url: string }>(
	`return wp_upload_bits( 'prices.pdf', null, '%PDF-1.4' );`,
);
const prices = await savePost(wp, {
	post_title: 'Prices',
	post_content: `<a href="${pdf}">Our prices</a>`,
});

await site.serve();

afterAll(() => Promise.all([site.stop(), wp.stop()]));

async function caughtUp() {
	const { cursor } = await follow(wp.url);

	await expect.poll(async () => (await site.health())?.cursor).toBe(cursor);
	await site.idle();
}

async function answer(address: string) {
	const { status, headers } = await site.get(address);

	return `${status} ${headers.get('location') ?? ''}`.trim();
}

async function audit(...args: string[]): Promise<Report & { code: number }> {
	const { code, output } = await site.chisel('audit', '--json', ...args);

	return { ...JSON.parse(output.slice(output.indexOf('{\n'))), code };
}

test.for(['', '/%year%/%monthnum%/%postname%/', '/%postname%.html'])(
	"under the permalinks '%s', the audit finds no loss",
	async (structure) => {
		await wp.php(`$GLOBALS['wp_rewrite']->set_permalink_structure( $args );`, structure);
		await wp.php('flush_rewrite_rules();');
		await caughtUp();

		const { findings, checked, code } = await audit();

		expect(findings.filter(({ isLoss }) => isLoss)).toEqual([]);
		expect(checked).toBeGreaterThan(40);
		expect(code).toBe(0);
	},
);

test('a permalink is kept to the letter, and the other addresses of WordPress lead somewhere', async () => {
	const month = new Date().toISOString().slice(0, 7).replace('-', '/');
	const followed = async (path: string) => (await site.get(path, { redirect: 'follow' })).text;

	expect((await site.get('/prices.html')).text).toContain(
		`rel="canonical" href="${site.url}/prices.html"`,
	);
	expect(await answer('/prices.html/')).toBe('301 /prices.html');
	expect(await answer(`/${month}/prices/`)).toBe('301 /prices.html');
	expect([await answer('/about'), await answer('/about/')]).toEqual(['200', '301 /about']);
	expect(await answer('/page/2/')).toBe('301 /blog/page/2');
	expect(await answer(new URL(pdf).pathname)).toMatch(/^301 \/_chisel\/prices\./);
	expect(await followed('/feed/')).toContain(`${wp.url}/prices/</guid>`);
	expect(await followed('/feed/podcast/')).toContain('Episodes');
});

test("Redirection's rules are followed as they are edited, and beat a page", async () => {
	await wp.php(`array_map( 'add_redirection_rule', $args );`, [
		{ url: '/prices.html', action_data: '/about/', action_code: 302 },
		{ url: '^/shop/(.*)', regex: 1, action_data: 'https://shop.example/$1' },
		{ url: '/colophon', action_type: 'error', action_code: 410 },
		{ url: '/mobile', match_type: 'agent' },
	]);
	await caughtUp();

	expect(await answer('/prices.html')).toBe('302 /about');
	expect(await answer('/shop/hats?a=1')).toBe('301 https://shop.example/hats?a=1');
	expect(await answer('/colophon')).toBe('410');
	expect((await wp.rest(`/chisel/v1/status?id=${prices}`, { as: 'admin' })).body).toMatchObject({
		state: 'unpublished',
		reason: expect.stringContaining('redirect rule'),
	});

	await wp.rest('/redirection/v1/bulk/group/disable', { as: 'admin', body: {} });
	await caughtUp();

	expect([await answer('/prices.html'), await answer('/shop/hats')]).toEqual(['200', '404']);
});

test('a build equals the served site, and the audit reports one planted loss of each kind', async () => {
	await savePost(wp, {
		post_title: 'Contact',
		post_content: '<form method="post"><input name="email"></form>',
	});
	await caughtUp();
	await site.buildWithAstro();

	expect(siteFiles(site.dist)).toEqual(siteFiles(site.served));
	expect(site.has('/.nojekyll')).toBe(true);

	const edit = (path: string, from: RegExp, to: string) =>
		writeFileSync(
			join(site.dist, path),
			readFileSync(join(site.dist, path), 'utf8').replace(from, to),
		);

	rmSync(join(site.dist, 'first-snow.html'));
	edit('the-last-ferry.html', /(<p[^>]*>)[^<]{40}/g, '$1');
	edit('about.html', /<\/main>/, '<img src="/no-such.png"></main>');
	wp.muPlugin(
		'planted',
		`add_action( 'template_redirect', fn () => is_single( 'prices' ) && wp_die( '', '', 403 ) );
		add_filter( 'wp_robots', fn ( $robots ) => $robots + array( 'noindex' => is_page( 'colophon' ) ) );`,
	);

	const { findings, code } = await audit();
	const losses = findings.filter(({ isLoss }) => isLoss);

	expect(losses.map(({ kind, address }) => `${kind} ${address}`)).toEqual(
		expect.arrayContaining([
			'lost /first-snow.html',
			'text /the-last-ferry.html',
			'exposed /prices.html',
			'noindex /about/colophon',
			'broken /about',
		]),
	);
	expect(findings).toContainEqual(
		expect.objectContaining({ kind: 'form', address: '/contact.html', isLoss: false }),
	);
	expect(losses.filter(({ advice }) => !advice)).toEqual([]);
	expect(code).toBe(1);
	expect((await site.chisel('audit', '--limit', '3')).output).toMatch(
		/Checked 3 URLs.*raise --limit/,
	);
});

test("a build gets past a web server's password and a front end that redirects, and honours trailingSlash", async () => {
	const host = await startProxy(wp);
	const login = `Basic ${btoa('guest:p@ss word')}`;

	await wp.php(
		`$GLOBALS['wp_rewrite']->set_permalink_structure( '/%postname%/' ); flush_rewrite_rules();`,
	);

	// Once any application password exists, WordPress takes the server's password for a wrong one.
	await wp.php(
		`WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'A' ) );`,
	);
	wp.muPlugin('planted', `add_filter( 'wp_is_application_passwords_available', '__return_true' );`);

	host.behaviour = (incoming, response, forward) => {
		if (incoming.headers.authorization !== login) {
			response.writeHead(401, { 'www-authenticate': 'Basic realm="x"' }).end('No');
		} else if (!/^\/wp-(json|content|includes)\//.test(incoming.url ?? '')) {
			response.writeHead(301, { location: 'https://www.example.com/' }).end();
		} else {
			return pass(incoming, response, forward);
		}
	};
	site.write('astro.config.ts', config("trailingSlash: 'never',"));

	const output = await site.build({
		CHISEL_WP_URL: host.url.replace('//', '//guest:p%40ss%20word@'),
		CHISEL_DATA_DIR: '.chisel/guest',
	});

	host.stop();

	expect(output).not.toMatch(/could not download|ss(%20| )word/);
	expect(site.read('/prices.html')).toMatch(/href="\/_chisel\/prices\.\w+\.pdf"/);
	expect(site.read('/prices.html')).toContain(`rel="canonical" href="${site.url}/prices"`);
	expect(site.read('/blog.html')).toContain('href="/blog/page/2"');
});
