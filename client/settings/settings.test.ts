import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { temporaryFolder } from '../../tools/leftovers.ts';
import { loadSettings } from './settings.ts';

const folder = temporaryFolder('settings');
const CLEAN = [
	'CHISEL_WP_URL=https://cms.example.com/cms',
	'CHISEL_WP_USER=zoë',
	'CHISEL_WP_PASSWORD=abcd efgh ijkl',
	'CHISEL_SECRET=whsec_c2VjcmV0c2VjcmV0c2VjcmV0c2VjcmV0MQ==',
	'CHISEL_SCHEDULE=*/5 * * * *',
	'PORT=8080',
].join('\n');

function load(file: string | Buffer, environment = {}) {
	writeFileSync(join(folder.path, '.env'), file);

	return loadSettings(folder.path, environment);
}

afterAll(() => folder.remove());

test('a clean file gives its values, and defaults for the rest', () => {
	expect(load(CLEAN)).toMatchObject({
		wordpressUrl: 'https://cms.example.com/cms',
		credentials: { user: 'zoë', password: 'abcd efgh ijkl' },
		schedule: '*/5 * * * *',
		host: '127.0.0.1',
		port: 8080,
		cacheTtl: 300,
		media: 'local',
		onFailure: 'empty',
		dataDir: join(folder.path, '.chisel'),
	});
});

test.each(
	Object.entries({
		'a byte-order mark': `\uFEFF${CLEAN}`,
		CRLF: CLEAN.replaceAll('\n', '\r\n'),
		'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
		'UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le'),
		'big-endian UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16(),
		'the Windows code page': Buffer.from(CLEAN, 'latin1'),
		'a comment in another encoding': Buffer.concat([
			Buffer.from('# café\n', 'latin1'),
			Buffer.from(CLEAN),
		]),
		quotes: CLEAN.replace(/=(.*)/g, '=" $1"'),
		'curled quotes': CLEAN.replace(/=(.*)/g, '=“$1”'),
		'stray spaces': CLEAN.replace(/^(\w+)=(.*)/gm, '  $1 = $2 \t'),
		'blank settings': `${CLEAN}\nCHISEL_REDIS_URL=\nCHISEL_MEDIA=""`,
	}),
)('a file with %s reads like a clean one', (_name, file) => {
	expect(load(file)).toEqual(load(CLEAN));
});

test.each([
	'https://cms.example.com/cms/',
	'cms.example.com/cms',
	'HTTPS://CMS.example.com:443/cms/wp-admin/',
	'https://cms.example.com/cms/wp-admin/admin.php?page=chisel',
	'https://cms.example.com/cms/wp-json/',
	'https://cms.example.com/cms/index.php/wp-json/chisel/v1',
	'https://cms.example.com/cms/wp-login.php?redirect_to=https://example.com',
	'cms.example.com/cms/wp-login.php?redirect_to=https://example.com',
	'https://cms.example.com/cms/?rest_route=/',
])('%s is understood as WordPress’s address', (url) => {
	expect(load('', { CHISEL_WP_URL: url }).wordpressUrl).toBe('https://cms.example.com/cms');
});

test('localhost with no scheme is plain HTTP', () => {
	expect(load('CHISEL_WP_URL=localhost:8888').wordpressUrl).toBe('http://localhost:8888');
});

test('the environment wins over the file', () => {
	expect(load(CLEAN, { PORT: '9' }).port).toBe(9);
});

test('under CI, a WordPress that never answered fails the build unless told otherwise', () => {
	expect(load(CLEAN, { CI: 'true' }).onFailure).toBe('fail');
	expect(load(CLEAN, { CI: 'true', CHISEL_ON_FAILURE: 'empty' }).onFailure).toBe('empty');
});

test('one message names every fault, and quotes no value', () => {
	const wrong = {
		CHISEL_SITE: 'https://me:hunter2@example.com',
		CHISEL_SECRET: 'hunter2',
		CHISEL_WP_PASSWORD: 'hunter2',
		CHISEL_REDIS_URL: 'hunter2@localhost',
		CHISEL_CACHE_TTL: '-1',
		CHISEL_MEDIA: 'locale',
		CHISEL_ON_FAILURE: 'maybe',
		CHISEL_SCHEDULE: 'hourly',
		PORT: '70000',
	};

	for (const name of ['CHISEL_WP_URL is not set', ...Object.keys(wrong)]) {
		expect(() => load('', wrong)).toThrow(name);
	}

	expect(() => load('', wrong)).not.toThrow('hunter2');
});
