import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { temporaryFolder } from '../leftovers.ts';

const home = temporaryFolder('cache').path;
const cache = join(home, 'chisel');
vi.stubEnv('XDG_CACHE_HOME', home);

const { pickCore } = await import('./release.ts');

const versionFile = (version: string) => `<?php $wp_version = '${version}';`;
const release = (version: string) =>
	zipSync({ 'wordpress/wp-includes/version.php': strToU8(versionFile(version)) });

// The copy from npm is in the cache already, so that no test asks the registry.
mkdirSync(join(cache, 'wordpress-6.6-npm/wp-includes'), { recursive: true });
writeFileSync(join(cache, 'wordpress-6.6-npm/wp-includes/version.php'), versionFile('6.6'));

let replies: Record<string, string | Uint8Array>;
let requests: string[];

const server = createServer(({ url = '' }, response) => {
	requests.push(url);
	response.writeHead(url in replies ? 200 : 503).end(replies[url]);
}).listen(0, '127.0.0.1');
await once(server, 'listening');

const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const api = `${origin}/check`;
const offer = (version: string) =>
	JSON.stringify({ offers: [{ version, download: `${origin}/zip` }, { version: 'older' }] });

beforeEach(() => {
	vi.stubEnv('CHISEL_WP_DIR', '');
	replies = {};
	requests = [];
});

afterAll(() => void server.close());

test('the current release is downloaded once', async () => {
	replies = { '/check': offer('7.2'), '/zip': release('7.2') };

	await pickCore(false, api);

	expect((await pickCore(false, api)).notice).toBe('Using WordPress 7.2 from wordpress.org.');
	expect(requests).toEqual(['/check', '/zip', '/check']);
});

test.each([
	['the version check is down', {}],
	['a captive portal answers', { '/check': '<html>\nLog in' }],
	['the download is refused', { '/check': offer('7.3') }],
	['the download is cut short', { '/check': offer('7.3'), '/zip': release('7.3').slice(0, 60) }],
	[
		'the download is not WordPress',
		{ '/check': offer('7.3'), '/zip': zipSync({ a: strToU8('') }) },
	],
])('when %s, one line says that 6.6 is used, and nothing is kept', async (_, given) => {
	replies = given;
	const before = readdirSync(cache);

	const { notice } = await pickCore(false, api);

	expect(notice).toMatch(/^Using WordPress 6\.6 from npm, as the current release failed.*$/);
	expect(readdirSync(cache)).toEqual(before);
});

test('--offline asks nobody', async () => {
	expect((await pickCore(true, api)).notice).toMatch(/6\.6 from npm, because of --offline/);
	expect(requests).toEqual([]);
});

test('CHISEL_WP_DIR wins, and must hold WordPress', async () => {
	const dir = join(home, 'own');
	vi.stubEnv('CHISEL_WP_DIR', dir);

	await expect(pickCore(false, api)).rejects.toThrow(/CHISEL_WP_DIR is .* no wp-includes/);

	cpSync(join(cache, 'wordpress-6.6-npm'), dir, { recursive: true });

	expect((await pickCore(false, api)).dir).toBe(dir);
	expect(requests).toEqual([]);
});
