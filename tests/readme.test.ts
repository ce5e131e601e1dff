/**
 * Follows the README from a fresh clone to an edit that is live, with the very commands of the docs.
 * The tests are one story, and run in order.
 */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { TARBALL_NAME } from '../client/cli/pack.ts';
import { TARBALL } from '../client/cli/site-manifest.ts';
import { VERSION } from '../client/version.ts';
import { temporaryFolder } from '../tools/leftovers.ts';
import { withTarballUrls } from '../tools/lock-file.js';
import { root } from '../tools/paths.ts';
import { freePort } from '../tools/ports.ts';
import { run } from '../tools/processes.ts';
import { expect as expectOnPage, launchBrowser, logIn, watchConsole } from './support/browser.ts';
import { example } from './support/doc-examples.ts';
import { savePost } from './support/posts.ts';
import { freshClone, shell, startShell, usingPackageManager } from './support/user-shell.ts';
import { startWordPress } from './support/wordpress.ts';

// These tests install packages, perhaps with a cold cache.
vi.setConfig({ testTimeout: 1_200_000 });

const clone = await freshClone();
const zip = join(clone, 'release/chisel.zip');
const tarball = join(clone, 'release', TARBALL_NAME);
const home = temporaryFolder('user').path;
const site = join(home, 'my-site');
const port = await freePort();

const wp = await startWordPress({ plugin: false });
const browser = await launchBrowser();
const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
const post = await savePost(wp, { post_title: 'Packed', post_content: 'Packed and unpacked.' });

const PLACEHOLDERS = { '/path/to': join(clone, 'release'), 'https://cms.example.com': wp.url };

const button = (name: string) => page.getByRole('button', { name, exact: true });
const builtPost = (dir: string) => readFileSync(join(dir, 'dist/packed/index.html'), 'utf8');

afterAll(() => Promise.all([wp.stop(), browser.close()]));

test('step 1: a clone with nothing installed makes both packages', async () => {
	await shell(clone, 'npm run package');

	expect([zip, tarball].filter((file) => !existsSync(file))).toEqual([]);
	expect(existsSync(join(clone, 'node_modules/vitest'))).toBe(false);
});

test('the zip holds built scripts, a readme and a translation template, and no tests', () => {
	const files = unzipSync(readFileSync(zip));
	const template = Buffer.from(files['chisel/languages/chisel.pot']).toString();

	expect(Object.keys(files)).toEqual(
		expect.arrayContaining(['chisel/readme.txt', 'chisel/build/sidebar.js']),
	);
	expect(Object.keys(files).filter((name) => /\/(tests|src|vendor)\/|\.tsx?$/.test(name))).toEqual(
		[],
	);
	expect(template).toMatch(/^#: build\/sidebar\.js:\d+$/m);
	expect(template).toMatch(/^#: includes\/.*\.php:\d+$/m);
});

test('the tarball holds each export with its types, and no test or local file', async () => {
	const files = (await run('tar', ['-tzf', tarball])).split('\n');
	const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

	for (const file of Object.values<string>(exports)) {
		expect(files).toContain(join('package', file));
		expect(files).toContain(join('package', file.replace(/\.js$/, '.d.ts')));
	}

	expect(files.filter((name) => /\.test\.|\/\.(env$|chisel|astro|tsbuildinfo)/.test(name))).toEqual(
		[],
	);
});

test('step 2: the zip installs through Plugins > Add New', async () => {
	await logIn(page, wp);
	await page.goto(`${wp.url}/wp-admin/plugin-install.php?tab=upload`);
	await page.locator('#pluginzip').setInputFiles(zip);
	await button('Install Now').click();
	await page.getByRole('link', { name: 'Activate Plugin' }).click();

	await expectOnPage(page.locator('#toplevel_page_chisel')).toBeVisible();
});

test('step 3: a site is made, installed and built', async () => {
	await shell(home, example('Connect your own WordPress', 'sh', PLACEHOLDERS));

	expect(builtPost(site)).toContain('Packed and unpacked.');
});

test('step 4: after Set up, an edit goes live', async ({ onTestFinished }) => {
	const url = `http://127.0.0.1:${port}`;
	const errors = watchConsole(page);
	const livePost = () => fetch(`${url}/packed/`).then((reply) => reply.text(), String);

	await page.goto(`${wp.url}/wp-admin/admin.php?page=chisel`);
	await page.getByRole('textbox', { name: 'Site URL' }).fill(url);
	await button('Save').click();
	await expectOnPage(page.locator('.chisel-env')).toContainText(url);
	await button('Copy').click();

	const lines = await page.evaluate<string>('navigator.clipboard.readText()');

	writeFileSync(join(site, '.env'), lines + readFileSync(join(site, '.env'), 'utf8'));

	const server = startShell(site, 'npm start', { PORT: String(port) });

	onTestFinished(() => server.stop());
	await server.until(async () => (await livePost()).includes('Packed and unpacked.'));

	await button('Add target').click();
	await button('Save target').click();
	await expectOnPage(page.getByRole('dialog')).toBeHidden();
	await button('Test connection').click();
	await expectOnPage(page.getByRole('region', { name: /^4/ })).toContainText('accepts the secret');

	await savePost(wp, { ID: post, post_content: 'Edited and live.' });
	await expect.poll(livePost).toContain('Edited and live.');

	expect(await shell(site, 'npx chisel doctor')).toContain('All is well.');
	expect(server.output()).not.toContain('Warning');
	expect([errors, wp.phpLog()]).toEqual([[], '']);
});

test('step 5: the audit finds no loss', async () => {
	const commands = example('Check a site before you switch the domain', 'sh');

	expect(await shell(site, commands)).toContain('found no losses');
});

describe('with other package managers', () => {
	test('npm 10 takes the lock files of the clone and of the site, and builds the site', async () => {
		const npm10 = await usingPackageManager('npm@10.9.11');

		await shell(clone, 'npm ci --dry-run --ignore-scripts', npm10);
		await shell(site, 'rm -r dist && npm ci && npm run build', npm10);

		expect(builtPost(site)).toContain('Edited and live.');
	});

	test('pnpm installs and builds a new site', async () => {
		const pnpm = await usingPackageManager('pnpm@12.30.1');
		const second = join(home, 'second');

		await shell(site, `npx chisel init ../second --wp ${wp.url}`);
		await shell(second, 'pnpm install && pnpm run build', pnpm);

		expect(builtPost(second)).toContain('Edited and live.');
	});
});

describe('the other recipes that install packages', () => {
	// npm resolves the whole tree, and downloads none of it. Other tests build such projects.
	const RESOLVE_ONLY = { npm_config_package_lock_only: 'true' };
	const lockedChisel = (dir: string) =>
		JSON.parse(readFileSync(join(dir, 'package-lock.json'), 'utf8')).packages[
			'node_modules/chisel-wp'
		];

	test("the agency's example takes the tarball", async () => {
		const commands = example("An agency's site", 'sh', PLACEHOLDERS);

		await shell(clone, commands.replace(/^npm run .*\n/gm, ''), RESOLVE_ONLY);

		expect(lockedChisel(join(clone, 'examples/agency')).version).toBe(VERSION);
	});

	test('an existing project takes the tarball', async () => {
		const project = join(home, 'existing');
		const commands = example('Use the loader in an existing project', 'sh', PLACEHOLDERS);

		mkdirSync(project);
		writeFileSync(join(project, 'package.json'), '{ "dependencies": { "astro": "^7.5.0" } }');
		await shell(project, commands, RESOLVE_ONLY);

		expect(lockedChisel(project).version).toBe(VERSION);
	});

	test('a site says when its tarball was replaced, and the steps of an upgrade install the new one', async () => {
		const cwd = temporaryFolder('repack').path;

		await run('tar', ['-xzf', tarball], { cwd });
		writeFileSync(join(cwd, 'package/dist/new.js'), '');
		await run('tar', ['-czf', TARBALL_NAME, 'package'], { cwd });
		await run('cp', [TARBALL_NAME, join(site, TARBALL)], { cwd });

		expect(await shell(site, 'npx chisel sync')).toContain(`npm install "file:${TARBALL}"`);

		// The doctor would ask for the server, which has been stopped.
		writeFileSync(join(site, 'vendor/chisel-wp-0.2.0.tgz'), '');
		await shell(site, example('Upgrade a site', 'sh', { '/path/to': cwd, doctor: 'sync' }));

		expect(existsSync(join(site, 'node_modules/chisel-wp/dist/new.js'))).toBe(true);
		expect(await shell(site, 'npx chisel sync')).not.toContain('Install it');
	});

	// The site has the package's dependencies already, so npm need not install those a second time.
	test('a git URL takes the place of the tarball', async () => {
		const lock = join(clone, 'package-lock.json');

		// The same packages are installed, from npm's cache and with no request for their metadata.
		writeFileSync(lock, withTarballUrls(readFileSync(lock, 'utf8')));
		await shell(
			clone,
			'git -c user.name=Test -c user.email=test@example.com commit --no-gpg-sign -am URLs',
		);
		rmSync(join(site, 'dist'), { recursive: true });

		await shell(site, `npm install git+file://${clone} && npm run build`, {
			npm_config_allow_git: 'all',
		});

		expect(existsSync(join(site, 'node_modules/chisel-wp/dist/new.js'))).toBe(false);
		expect(builtPost(site)).toContain('Edited and live.');

		await shell(site, 'npx chisel init ../third');

		expect(await run('tar', ['-tzf', join(home, 'third', TARBALL)])).toContain('dist/cli/main.js');
	});
});
