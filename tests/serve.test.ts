/** `chisel serve`, from its first start to its worst days. The tests are one story, and run in this order. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import {
	existsSync,
	mkdirSync,
	readdirSync,
	readFileSync,
	rmSync,
	statSync,
	truncateSync,
	writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { listFiles } from '../client/engine/files.ts';
import { start } from '../tools/processes.ts';
import { siteFiles } from './support/folders.ts';
import { inSearchIndex } from './support/search.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { down, pass, startProxy } from './support/proxy.ts';
import { createSite } from './support/site.ts';
import { SECRET, webhook } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

/** The starter's view, but it fails on some words, and waits or computes for as long as a file exists. */
const TRICKY_VIEW = `---
import { existsSync, writeFileSync } from 'node:fs';
import View from './View.astro';

const { page } = Astro.props;
const text = JSON.stringify(page);

if (text.includes('Explode')) throw new Error('a private detail');
if (page.view === 'listing' && text.includes('Bad card')) throw new Error('a card');
if (page.view === 'listing' && existsSync('no-lists.txt')) throw new Error('any list');
while (text.includes('Heavy') && existsSync('heavy.txt')) writeFileSync('busy.txt', '');
while (page.view === 'listing' && existsSync('hold.txt')) {
	writeFileSync('held.txt', '');
	await new Promise((resolve) => setTimeout(resolve, 20));
}
---
<View page={page} /><style>html { scroll-padding: 1px; }</style>`;

const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
const [oldest = 0, second = 0] = await publishPosts(wp, 25);

// Puts an item at /404/, as a permalink structure of /%post_id%/ can.
await savePost(wp, { post_title: 'Number 404', post_type: 'page' });
wp.muPlugin(
	'numbered',
	`add_filter( 'chisel_item_path', fn ( $path ) => '/number-404/' === $path ? '/404/' : $path );`,
);
wp.muPlugin(
	'long-path',
	`add_filter( 'chisel_item_path', fn ( $path ) => str_replace( 'too-long', str_repeat( 'a', 300 ), $path ) );`,
);

const host = await startProxy(wp);
const site = await createSite({
	wp: host,
	env: { CHISEL_SECRET: SECRET, CHISEL_API_KEY: 'the-key' },
	files: {
		'src/views/Tricky.astro': TRICKY_VIEW,
		'public/_redirects': '/mine /blog/ 302\n',
		'public/film.mp4': '0123456789',
		'public/_astro/drawing.svg': '<svg/>',
		'astro.config.ts': `import chisel from 'chisel-wp';
			export default { integrations: [chisel({ view: './src/views/Tricky.astro', redirects: { '/old-home/': '/' } })] };`,
	},
});
let server = await site.serve();

beforeEach(() => host.reset());
afterAll(() => Promise.all([site.stop(), host.stop(), wp.stop()]));

async function deliver(options?: Parameters<typeof webhook>[0]) {
	expect((await site.get('/api/rebuild', webhook(options))).status).toBe(202);
	await site.idle();
}

async function manifest() {
	return JSON.parse((await site.get('/chisel.json')).text);
}

function pageStamps() {
	return listFiles(site.served)
		.filter((path) => path.endsWith('.html'))
		.map((path) => `${path} ${statSync(join(site.served, path)).mtimeMs}`);
}

function mentions(text: string) {
	return Object.entries(siteFiles(site.served)).flatMap(([path, body]) =>
		body.includes(text) ? path : [],
	);
}

async function expectCleanBuild() {
	expect(await site.astro('build')).toMatchObject({ code: 0 });
	expect(siteFiles(site.served)).toEqual(siteFiles(site.dist));
}

describe('over HTTP', () => {
	test('pages are compressed, and revalidated by ETag', async () => {
		const { headers } = await site.get('/post-1/');
		const again = await site.get('/post-1/', {
			headers: { 'if-none-match': headers.get('etag') ?? '', 'cache-control': 'max-age=0' },
		});

		expect(headers.get('content-encoding')).toMatch(/br|gzip/);
		expect(headers.get('cache-control')).toContain('must-revalidate');
		expect(again.status).toBe(304);
	});

	test('hashed files are immutable', async () => {
		const hashed = (await site.get('/post-1/')).text.match(/\/_(astro|chisel)\/[^"]+/g) ?? [];

		expect(hashed.length).toBeGreaterThan(1);

		for (const path of hashed) {
			expect((await site.get(path)).headers.get('cache-control')).toContain('immutable');
		}
	});

	test.each(['/_astro/drawing.svg', '/%5Fastro/drawing.svg', '/_astro%2Fdrawing.svg'])(
		'an SVG at %s may run no script',
		async (path) => {
			expect((await site.get(path)).headers.get('content-security-policy')).toBe('sandbox');
		},
	);

	test('ranges are answered', async () => {
		const range = { headers: { range: 'bytes=2-4' } };

		expect(await site.get('/film.mp4', range)).toMatchObject({ status: 206, text: '234' });
		expect(await site.get('/post-1/', range)).toMatchObject({ status: 206, text: 'DOC' });
	});

	test.each([
		'/nothing/',
		'/_chisel/nothing.css',
		'/.htaccess',
		'/_redirects',
		'/..%2fstore-v1.db',
		'/_astro/..%2f.htaccess',
		'/_chisel/..%2f_redirects',
		'/404.html',
	])('%s is a real 404, with the site’s page', async (path) => {
		const page = readFileSync(join(site.served, '404.html'), 'utf8');

		expect(await site.get(path)).toMatchObject({ status: 404, text: page });
	});

	test('an item at /404/ is a page like any other', async () => {
		expect(await site.get('/404/')).toMatchObject({
			status: 200,
			text: expect.stringContaining('Number 404'),
		});
	});

	test('a broken escape is a 400', async () => {
		expect((await site.get('/%E0%A4%A')).status).toBe(400);
	});

	test.each([
		['/post-1?from=mail', '/post-1/?from=mail'],
		['/old-home', '/'],
		['/feed/', '/rss.xml'],
		['/?feed=rss2', '/rss.xml'],
		[`/?p=${oldest}`, '/post-1/'],
	])('%s redirects for good to %s', async (from, to) => {
		const { status, headers } = await site.get(from);

		expect([status, headers.get('location')]).toEqual([301, to]);
	});

	test('the project’s own redirects come before Chisel’s', () => {
		expect(readFileSync(join(site.served, '_redirects'), 'utf8')).toMatch(/^\/mine [^]+\/old-home/);
	});
});

describe('a webhook', () => {
	test.each([
		[
			'with another secret',
			webhook({ secret: `whsec_${btoa('another secret of 24 bytes')}` }),
			401,
		],
		['from ten minutes ago', webhook({ at: new Date(Date.now() - 600_000) }), 401],
		['with no signature', { method: 'POST' }, 401],
		['by GET', {}, 405],
	])('%s is refused', async (_name, init, status) => {
		expect((await site.get('/api/rebuild', init)).status).toBe(status);
		await site.idle();
		expect(host.requests).toEqual([]);
	});

	test('that is too large is refused before its body has come', async () => {
		const headers = { 'content-length': 10_000_000 };
		const outgoing = request(`${site.url}/api/rebuild`, { method: 'POST', headers });

		outgoing.on('error', () => undefined).write('x');

		expect((await once(outgoing, 'response'))[0].statusCode).toBe(413);
		outgoing.destroy();
	});

	test('renders the edited page and its lists, and no other', async () => {
		const before = pageStamps();

		await savePost(wp, { ID: oldest, post_content: 'A new text.' });
		await deliver();

		expect((await site.get('/post-1/')).text).toContain('A new text.');
		expect(
			pageStamps()
				.filter((stamp) => !before.includes(stamp))
				.map((stamp) => stamp.split(' ')[0])
				.sort(),
		).toEqual([
			'/2020/01/page/3/index.html',
			'/2020/page/3/index.html',
			'/author/admin/page/3/index.html',
			'/blog/page/3/index.html',
			'/category/uncategorized/page/3/index.html',
			'/post-1/index.html',
		]);
	});

	test('for a changed slug leaves a 301', async () => {
		await savePost(wp, { ID: second, post_name: '東京' });
		await deliver();
		const { status, headers } = await site.get('/post-2/');

		expect([status, headers.get('location')]).toEqual([301, encodeURI('/東京/')]);
		expect((await site.get('/東京/')).status).toBe(200);
		expect(existsSync(join(site.served, 'post-2'))).toBe(false);
	});

	test('for a new post sends out its page, then the first page of each list, then the rest', async () => {
		const paths = ['first-out', 'blog', 'category/uncategorized', 'blog/page/2'];

		await savePost(wp, { post_title: 'First out' });
		await deliver();

		const times = paths.map((path) => statSync(join(site.served, path, 'index.html')).ctimeMs);

		expect(times).toEqual(times.toSorted((a, b) => a - b));
	});

	test('for a trashed post takes it out of pages, lists, feeds, search and the sitemap', async () => {
		const id = await savePost(wp, { post_title: 'Fleeting' });
		const traces = () => [...mentions('Fleeting'), ...mentions('fleeting')];

		await deliver();
		expect(traces()).toEqual(
			expect.arrayContaining([
				'/fleeting/index.html',
				'/blog/index.html',
				'/feed.xml',
				'/sitemap.xml',
			]),
		);

		expect(inSearchIndex(site.served, 'fragment')).toContain('Fleeting');

		await wp.php('wp_trash_post( $args );', id);
		await deliver();
		expect(traces()).toEqual([]);
		expect(inSearchIndex(site.served, 'fragment')).not.toContain('Fleeting');
	});

	test('during a run folds, with all the others, into one more run', async () => {
		const gate = Promise.withResolvers<void>();

		host.behaviour = (...args) => gate.promise.then(() => pass(...args));

		for (let sent = 0; sent < 10; sent++) {
			await site.get('/api/rebuild', webhook());
		}

		gate.resolve();
		await site.idle();
		expect(host.requests).toHaveLength(2);
	});

	test('never shows a visitor half a page', async () => {
		let editing = true;
		const visitor = async () => {
			while (editing) {
				const { text } = await site.get('/post-1/', { headers: { 'accept-encoding': 'identity' } });

				expect(text).toMatch(/^<!DOCTYPE html>[^]*<\/html>\s*$/i);
			}
		};
		const visits = Promise.all([visitor(), visitor()]);

		for (const words of [20_000, 5, 9000, 1]) {
			await savePost(wp, { ID: oldest, post_content: 'word '.repeat(words) });
			await site.get('/api/rebuild', webhook());
		}

		await site.idle();
		editing = false;
		await visits;
	});
});

test('/api/regenerate needs the key, and renders everything anew', async () => {
	const post = (key: string) =>
		site.get('/api/regenerate', { method: 'POST', headers: { 'x-api-key': key } });
	const before = pageStamps();

	expect((await post('wrong')).status).toBe(401);
	expect((await post('the-key')).status).toBe(202);
	await site.idle();

	expect(pageStamps().filter((stamp) => before.includes(stamp))).toEqual([]);
});

describe('a view that fails', () => {
	test.each(['Explode', 'Bad card'])(
		'on the title "%s" holds back that item alone, also after a restart',
		async (title) => {
			const ids = [];

			for (const name of ['Withdrawn', 'Fragile', 'Neighbour']) {
				ids.push(await savePost(wp, { post_title: name, post_content: `${name} text` }));
			}

			await deliver();
			await savePost(wp, { ID: ids[1], post_title: title, post_content: 'Unseen' });
			await savePost(wp, { ID: ids[2], post_title: 'Edited beside it' });
			await savePost(wp, { ID: ids[0], post_status: 'private' });

			// One break comes by webhook, and the other while the server is down.
			if (title === 'Explode') {
				await deliver();
			} else {
				await server.stop();
				server = await site.serve();
			}

			expect((await site.get('/fragile/')).text).toMatch(/Fragile text[^]*Edited beside it/);
			expect((await site.get('/blog/')).text).toMatch(/Edited beside it[^]*Fragile/);
			expect([mentions('Withdrawn'), mentions('Unseen')]).toEqual([[], []]);
			expect(await manifest()).toMatchObject({
				cursor: (await wp.rest<any>('/chisel/v1/changes')).body.cursor,
				failed: [{ ids: [ids[1]], reason: expect.stringContaining('could not render it') }],
			});
			expect(await site.health()).toMatchObject({ status: 'failing', lastRun: { ok: false } });
			expect(server.output()).toContain(`"${title}" (post ${ids[1]}, /fragile/) makes a view fail`);

			await savePost(wp, { ID: ids[1], post_password: 'x' });
			await deliver();
			expect(mentions('Fragile text')).toEqual([]);

			await wp.php(`array_map( fn ( $id ) => wp_delete_post( $id, true ), $args );`, ids);
			await deliver();
			expect(await manifest()).not.toHaveProperty('failed');
		},
	);

	test('on every list keeps the old lists, but none that shows a withdrawn item', async () => {
		const id = await savePost(wp, { post_title: 'Passing' });

		await deliver();
		site.write('no-lists.txt', '');
		await savePost(wp, { ID: id, post_status: 'draft' });
		await deliver();

		expect(mentions('Passing')).toEqual([]);
		expect((await site.get('/blog/page/2/')).status).toBe(200);
		expect((await manifest()).failed).toEqual([
			{ ids: [], reason: expect.stringContaining('/blog/') },
		]);

		// No webhook: the server tries again by itself.
		rmSync(join(site.dir, 'no-lists.txt'));
		await expect.poll(async () => (await site.health())?.status).toBe('ok');
		expect((await site.get('/blog/')).status).toBe(200);
	});

	test('ends a build with 1', async () => {
		const id = await savePost(wp, { post_title: 'Explode' });

		expect(await site.chisel('build')).toMatchObject({ code: 1 });
		await wp.php('wp_delete_post( $args, true );', id);
	});
});

test('visitors are answered while an item keeps the publishing thread busy', async () => {
	site.write('heavy.txt', '');
	await savePost(wp, { post_title: 'Heavy' });
	await site.get('/api/rebuild', webhook());
	await server.until(() => existsSync(join(site.dir, 'busy.txt')));

	const replies = await Promise.all(
		['/post-1/', `/?p=${oldest}`, '/nothing/'].map((path) => site.get(path)),
	);

	rmSync(join(site.dir, 'heavy.txt'));
	await site.idle();
	expect(replies.map(({ status }) => status)).toEqual([200, 301, 404]);
});

test('a server that is behind the cursor of a webhook syncs until it is not', async () => {
	const old = await (
		await fetch(`${wp.url}/?rest_route=/chisel/v1/changes&since=${(await manifest()).cursor}`)
	).text();

	await savePost(wp, { post_title: 'Lagging' });
	host.behaviour = (incoming, response, forward) =>
		host.requests.length <= 2 ? void response.end(old) : pass(incoming, response, forward);

	const { cursor } = (await wp.rest<any>('/chisel/v1/changes')).body;

	await deliver({ data: { cursor } });
	await expect.poll(async () => (await site.get('/lagging/')).status).toBe(200);
	await site.idle();
});

test('an item whose path another page has is reported as failed', async () => {
	const id = await savePost(wp, { post_title: 'Post 1', post_type: 'page' });

	await deliver();
	expect((await manifest()).failed).toEqual([
		{ ids: [oldest], reason: expect.stringContaining('same address') },
	]);

	await wp.php('wp_delete_post( $args, true );', id);
	await deliver();
});

describe('a withdrawal goes out', () => {
	async function publishSecret() {
		const id = await savePost(wp, { post_title: 'Hush', post_content: 'Hushed words' });

		await deliver();
		expect(inSearchIndex(site.served, 'fragment')).toContain('Hushed');

		return id;
	}

	function expectNoSecret() {
		expect(mentions('Hushed')).toEqual([]);
		expect(inSearchIndex(site.served, 'fragment')).not.toContain('Hushed');
	}

	test('beside a path that is too long and a page that cannot be written, which fail alone', async () => {
		const secret = await publishSecret();
		const ids = [
			await savePost(wp, { post_title: 'Too long' }),
			await savePost(wp, { post_title: 'Blocked' }),
		];

		mkdirSync(join(site.served, 'blocked/index.html'), { recursive: true });
		await savePost(wp, { ID: secret, post_status: 'private' });
		await deliver();

		expectNoSecret();
		expect(mentions('Hush')).toEqual([]);
		expect((await site.get('/blog/')).status).toBe(200);
		expect((await manifest()).failed).toEqual([
			{ ids: [ids[0]], reason: expect.stringContaining('too long') },
			{ ids: [ids[1]], reason: expect.stringContaining('could not write') },
		]);

		rmSync(join(site.served, 'blocked'), { recursive: true });
		await wp.php(`array_map( fn ( $id ) => wp_delete_post( $id, true ), $args );`, [
			...ids,
			secret,
		]);
		await deliver();
	});

	test.runIf(process.platform === 'linux')(
		'while the disk takes no write, and the lists come back once it does',
		async () => {
			const secret = await publishSecret();
			const limit = (bytes: string) =>
				execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);

			limit('0');
			await savePost(wp, { ID: secret, post_status: 'private' });
			await deliver();

			expectNoSecret();
			expect([(await site.get('/hush/')).status, (await site.get('/post-1/')).status]).toEqual([
				404, 200,
			]);
			expect((await site.health())?.status).toBe('failing');

			limit('unlimited');
			await deliver();
			expect(mentions('Hush')).toEqual([]);
			expect((await site.get('/blog/')).status).toBe(200);
			expect((await site.health())?.status).toBe('ok');
		},
	);
});

test('files that a power cut has emptied are mended at the next start', async () => {
	const before = siteFiles(site.served);
	const data = join(site.dir, '.chisel');

	await server.stop();
	listFiles(data)
		.filter((path) => /^\/(assets-v1|public\/(_chisel|post-1))\//.test(path))
		.forEach((path) => truncateSync(data + path));
	server = await site.serve();

	expect(siteFiles(site.served)).toEqual(before);
});

test('the edited page goes first; after kill -9 the next start finishes the work, with WordPress down', async () => {
	site.write('hold.txt', '');
	await savePost(wp, { post_title: 'Interrupted' });
	await site.get('/api/rebuild', webhook());
	await server.until(() => existsSync(join(site.dir, 'held.txt')));

	expect((await site.get('/interrupted/')).status).toBe(200);
	expect((await site.get('/blog/')).text).not.toContain('Interrupted');

	await server.stop('SIGKILL');
	rmSync(join(site.dir, 'hold.txt'));
	host.behaviour = down;
	server = await site.serve();

	expect(server.output()).not.toContain('Compiling');
	expect((await site.get('/blog/')).text).toContain('Interrupted');
	expect((await manifest()).failure.reason).toContain('could not read from WordPress');

	host.reset();
	await expectCleanBuild();
});

test('a second server on the same data folder is refused', async () => {
	expect(await site.chisel('serve')).toMatchObject({
		code: 1,
		output: expect.stringContaining('Another chisel serve'),
	});
});

test('SIGTERM stops it cleanly', async () => {
	await server.stop('SIGTERM');

	expect(await server.exited).toBe(0);
	expect(server.output()).toMatch(/Stopped\.\n$/);
});

test.runIf(process.platform === 'linux')(
	'on a disk that takes no write, it serves the last good site',
	async () => {
		const env = { ...site.env, NODE_COMPILE_CACHE: undefined };
		const full = start(
			'prlimit',
			['--fsize=0', process.execPath, 'node_modules/chisel-wp/bin/chisel.js', 'serve'],
			{ cwd: site.dir, env },
		);

		await full.until(async () => (await site.health())?.status === 'failing');

		expect([(await site.get('/post-1/')).status, (await site.get('/post-2/')).status]).toEqual([
			200, 301,
		]);
		await full.stop();
	},
);

test('with its store lost and another database in WordPress, the live site stays', async () => {
	const before = siteFiles(site.served);

	expect(await site.chisel('cache', 'clear')).toMatchObject({ code: 0 });

	host.behaviour = async (_incoming, response, forward) => {
		const page = JSON.parse(String((await forward()).body));

		response.end(JSON.stringify({ ...page, cursor: 'abc-1-abc', items: page.items.slice(0, 1) }));
	};
	server = await site.serve();

	expect(siteFiles(site.served)).toEqual(before);
	expect((await manifest()).failure).toMatchObject({ code: 'wipe' });
	expect(server.output()).toContain('chisel sync --confirm-removal');
	await server.stop();
});

test('with every database in its data folder damaged and WordPress down, the live site stays', async () => {
	const before = siteFiles(site.served);
	const data = join(site.dir, '.chisel');

	for (const name of readdirSync(data).filter((file) => file.includes('.db'))) {
		writeFileSync(join(data, name), 'x'.repeat(5000));
	}

	host.behaviour = down;
	server = await site.serve();

	expect(siteFiles(site.served)).toEqual(before);
	expect((await site.get('/post-1/')).status).toBe(200);
	expect((await site.health())?.status).toBe('failing');
});

test('with no key and no secret both routes are off, and the schedule brings changes, also after a bundle was damaged', async () => {
	const bundles = join(site.dir, '.chisel/bundles');

	await server.stop();
	writeFileSync(join(bundles, readdirSync(bundles)[0]!, 'server/entry.mjs'), '');
	server = await site.serve({
		CHISEL_API_KEY: '',
		CHISEL_SECRET: '',
		CHISEL_SCHEDULE: '*/3 * * * * *',
	});
	await savePost(wp, { post_title: 'On schedule' });

	expect(
		(await site.get('/api/regenerate', { method: 'POST', headers: { 'x-api-key': '' } })).status,
	).toBe(404);
	expect((await site.get('/api/rebuild', webhook())).status).toBe(503);
	await expect.poll(async () => (await site.get('/on-schedule/')).status).toBe(200);
});

test('code that does not build leaves the last good site, from which a withdrawal still goes out', async () => {
	await server.stop();
	await savePost(wp, { ID: oldest, post_status: 'private' });
	site.write(
		'src/views/Tricky.astro',
		`---\nimport Missing from './Missing.astro';\n---\n<Missing />`,
	);
	server = await site.serve();

	expect((await site.get('/on-schedule/')).status).toBe(200);
	expect((await site.get('/post-1/')).status).toBe(404);
	expect((await manifest()).failure.reason).toBe("The site's code does not build.");
	expect(server.output()).toContain('Missing.astro');
});
