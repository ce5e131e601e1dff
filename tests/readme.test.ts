import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, delimiter, join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { temporaryFolder } from '../tools/leftovers.ts';
import { withTarballUrls } from '../tools/lock-file.js';
import { writePackages } from '../tools/package/package.ts';
import { root } from '../tools/paths.ts';
import { run, start } from '../tools/processes.ts';
import { expect as expectOnPage, launchBrowser, logIn, watchConsole } from './support/browser.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

/** Installing from git means installing the build tools, perhaps with a cold cache. */
const INSTALL_TIMEOUT_MS = 1_200_000;

/** A user's shell: the machine's own Node, and none of what `npm test` has set. */
const shell = {
	...Object.fromEntries(
		Object.keys(process.env)
			.filter((name) =>
				/^(npm_(package|lifecycle|config_local_prefix)|NODE(_ENV|_COMPILE_CACHE)?$|VITEST)/.test(
					name,
				),
			)
			.map((name) => [name, undefined]),
	),
	PATH: process.env
		.PATH!.split(delimiter)
		.filter((dir) => !dir.includes('node_modules'))
		.join(delimiter),
	// npm unpacks with less CPU time on one thread.
	UV_THREADPOOL_SIZE: '1',
	npm_config_prefer_offline: 'true',
	npm_config_fund: 'false',
	npm_config_audit: 'false',
	npm_config_update_notifier: 'false',
};

let packages: { zip: string; tarball: string };
let wp: WordPress;

beforeAll(async () => {
	packages = await writePackages(temporaryFolder('release').path);
	wp = await startWordPress({ plugin: false, constants: { DISABLE_WP_CRON: true } });
});

afterAll(() => wp?.stop());

/** Runs `chisel init` as the README says, by the given command. Gives the new site's folder. */
async function initSite(cwd: string, command: string, ...args: string[]): Promise<string> {
	await run(command, [...args, 'init', 'my-site', '--wp', `${wp.url}/wp-admin/`], {
		cwd,
		env: shell,
	});

	return join(cwd, 'my-site');
}

/** Publishes a post, builds the site with `build`, and looks for the post in it. */
async function expectBuilds(site: string, build: () => Promise<unknown>) {
	const post = { title: 'Packed', content: 'Packed and unpacked.', status: 'publish' };
	const { body } = await wp.rest('/wp/v2/posts', { as: 'editor', body: post });

	await build();

	expect(readFileSync(join(site, 'dist', body.slug, 'index.html'), 'utf8')).toContain(post.content);
}

/** A repository of the work tree as it is now, committed or not. */
async function makeRepository(): Promise<string> {
	const cwd = temporaryFolder('repository').path;
	const files = await run('git', ['ls-files', '-z', '-co', '--exclude-standard'], { cwd: root });

	for (const file of files.split('\0')) {
		if (file && existsSync(join(root, file))) cpSync(join(root, file), join(cwd, file));
	}

	// The same packages are installed, from npm's cache and with no request for their metadata.
	const lock = join(cwd, 'package-lock.json');
	writeFileSync(lock, withTarballUrls(readFileSync(lock, 'utf8')));

	const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
	await run('git', ['init'], { cwd });
	await run('git', ['add', '.'], { cwd });
	await run('git', [...author, 'commit', '--no-gpg-sign', '-m', 'Snapshot'], { cwd });

	return `git+file://${cwd}`;
}

test('the zip holds built scripts, a readme and a translation template, and no tests', () => {
	const files = unzipSync(readFileSync(packages.zip));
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
	const files = (await run('tar', ['-tzf', packages.tarball])).split('\n');
	const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

	for (const file of Object.values<string>(exports)) {
		expect(files).toContain(join('package', file));
		expect(files).toContain(join('package', file.replace(/\.js$/, '.d.ts')));
	}

	expect(files.filter((name) => /\.test\.|\/\.(env$|chisel|astro|tsbuildinfo)/.test(name))).toEqual(
		[],
	);
});

test('the zip installs through Plugins > Add New, and its screen opens', async () => {
	const browser = await launchBrowser();

	try {
		const page = await browser.newPage();
		await logIn(page, wp);

		await page.goto(`${wp.url}/wp-admin/plugin-install.php?tab=upload`);
		await page.locator('#pluginzip').setInputFiles(packages.zip);
		await page.getByRole('button', { name: 'Install Now' }).click();
		await page.getByRole('link', { name: 'Activate Plugin' }).click();
		await page.locator('#toplevel_page_chisel').waitFor();

		const errors = watchConsole(page);
		await page.goto(`${wp.url}/wp-admin/admin.php?page=chisel`);

		await expectOnPage(page.locator('#wpbody-content .components-button').first()).toBeVisible();
		expect(errors).toEqual([]);
		expect(wp.phpLog()).toBe('');
	} finally {
		await browser.close();
	}
});

describe('a site made from the tarball', { timeout: INSTALL_TIMEOUT_MS }, () => {
	let site: string;

	const npm = (...args: string[]) => run('npm', args, { cwd: site, env: shell });

	test('stands alone, and builds that WordPress', async () => {
		const cwd = temporaryFolder('user').path;

		// `init` borrows the checkout's packages. The test of a git URL runs it from a real install.
		await run('tar', ['-xzf', packages.tarball], { cwd });
		symlinkSync(join(root, 'node_modules'), join(cwd, 'package/node_modules'));
		site = await initSite(cwd, 'node', 'package/bin/chisel.js');

		await rm(join(cwd, 'package'), { recursive: true });
		await npm('install');
		await expectBuilds(site, () => npm('run', 'build'));
	});

	test('says when its tarball was replaced, and the command that it gives installs the new one', async () => {
		const cwd = temporaryFolder('repack').path;
		const tarball = `vendor/${basename(packages.tarball)}`;

		async function sync() {
			const command = start('npm', ['run', 'chisel', 'sync'], { cwd: site, env: shell });

			expect(await command.exited).toBe(0);

			return command.output();
		}

		await run('tar', ['-xzf', packages.tarball], { cwd });
		writeFileSync(join(cwd, 'package/dist/new.js'), '');
		await run('tar', ['-czf', join(site, tarball), 'package'], { cwd });

		expect(await sync()).toContain(`Install it: npm install "file:${tarball}"`);

		await npm('install', `file:${tarball}`);

		expect(existsSync(join(site, 'node_modules/chisel-wp/dist/new.js'))).toBe(true);
		expect(await sync()).not.toContain('Install it');
	});

	// The site has the package's dependencies already, so npm need not install those a second time.
	test('takes the package from a git URL, which then makes a site and builds it', async () => {
		await npm('install', await makeRepository());

		expect(existsSync(join(site, 'node_modules/chisel-wp/dist/new.js'))).toBe(false);

		const second = await initSite(site, 'npx', '--no', 'chisel');

		// The second site's own copy replaces the package above it, whose dependencies are the same.
		const copy = join(site, 'node_modules/chisel-wp');
		const tarball = join(second, 'vendor', basename(packages.tarball));

		await run('rm', ['-r', 'bin', 'dist', 'site', 'package.json'], { cwd: copy });
		await run('tar', ['-xzf', tarball, '--strip-components=1'], { cwd: copy });
		await expectBuilds(second, () =>
			run(process.execPath, [join(copy, 'bin/chisel.js'), 'build'], { cwd: second, env: shell }),
		);
	});
});
