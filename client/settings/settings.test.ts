import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { temporaryFolder } from '../../tools/leftovers.ts';
import { settingHints } from './hints.ts';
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
		'its lines pasted above blank ones': `${CLEAN}\n${CLEAN.replace(/=.*/g, '=')}`,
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

test('a blank in .env.local still undoes a value of .env', ({ onTestFinished }) => {
	writeFileSync(join(folder.path, '.env.local'), 'CHISEL_SECRET=');
	onTestFinished(() => rmSync(join(folder.path, '.env.local')));

	expect(load(CLEAN).secret).toBeUndefined();
});

function hintsFor(line: string, environment = {}) {
	writeFileSync(join(folder.path, '.env'), `${CLEAN}\n${line}`);

	return settingHints(folder.path, environment);
}

test.each([
	[
		'CHISEL_SITE_URL=https://hunter2.example',
		'CHISEL_SITE_URL is not a setting',
		'mean CHISEL_SITE?',
	],
	['chisel_site=https://hunter2.example', 'chisel_site is not', 'mean CHISEL_SITE?'],
	['CHISEL_REDIS=redis://:hunter2@localhost', 'CHISEL_REDIS is not', 'mean CHISEL_REDIS_URL?'],
	['CHISEL_APIKEY=hunter2', 'CHISEL_APIKEY is not', 'mean CHISEL_API_KEY?'],
	['CHISEL_API_KEY=k#hunter2', 'CHISEL_API_KEY in .env is cut off', 'double quotes'],
	['CHISEL_API_KEY=#hunter2', 'CHISEL_API_KEY in .env is cut off', 'double quotes'],
	['CHISEL_SECRET=whsec_hunter2', 'CHISEL_SECRET has two values', 'last one counts'],
])('%s gets one hint, which quotes no value', (line, fault, remedy) => {
	const hints = hintsFor(line);

	expect(hints).toEqual([expect.stringContaining(fault)]);
	expect(hints[0]).toContain(remedy);
	expect(hints[0]).not.toContain('hunter2');
});

test.each([
	'CHISEL_API_KEY="k#9Lw"',
	'CHISEL_API_KEY=k # A comment',
	'CHISEL_API_KEY= # None yet',
	'CHISEL_TALKS_KEY=1\nTALKS_KEY=a#b',
	'CHISEL_SITE=https://example.com\nCHISEL_SITE_URL=https://example.com',
	'CHISEL_SECRET=',
	'PORT=8080',
])('%s gets no hint', (line) => {
	expect(hintsFor(line, { CHISEL_WP_DIR: '/wordpress', HOME: '/root' })).toEqual([]);
});

test("a misspelt name in a host's environment gets its hint too", () => {
	expect(hintsFor('', { CHISEL_SITE_URL: 'https://example.com' })).toHaveLength(1);
});
