/**
 * Compiles or runs each code example of the docs. `readme.test.ts` runs the commands that install
 * packages. The examples of a site are laid over one starter, so their tests are one story.
 */
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse as parseYaml } from 'yaml';
import { afterAll, describe, expect, test } from 'vitest';
import { siteManifest } from '../client/cli/site-manifest.ts';
import { temporaryFolder } from '../tools/leftovers.ts';
import { root } from '../tools/paths.ts';
import { freePort, isListening } from '../tools/ports.ts';
import { run, start } from '../tools/processes.ts';
import { findProgram } from '../tools/programs.ts';
import { block } from './support/blocks.ts';
import { launchBrowser } from './support/browser.ts';
import { follow } from './support/changes.ts';
import { applyDiff, example, EXAMPLES, type Example } from './support/doc-examples.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { setTargets, startReceiver } from './support/receiver.ts';
import { createSite } from './support/site.ts';
import { SECRET } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

const LOADER = 'Use the loader in an existing project';
const CONFIG = 'astro.config.ts';

const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true, CHISEL_SECRET: SECRET } });
const receiver = await startReceiver();
const site = await createSite({ wp, env: { CHISEL_SECRET: SECRET } });
const [post] = await publishPosts(wp, 2);

const inLanguage = (...languages: string[]) =>
	EXAMPLES.filter(({ language }) => languages.includes(language));
const files = inLanguage('astro', 'ts').filter(({ page }) => page !== 'docs/contributing.md');
const byPath = (list: Example[]) => Object.fromEntries(list.map(({ path, code }) => [path!, code]));

afterAll(() => Promise.all([wp.stop(), site.stop(), receiver.stop()]));

test('every example is of a kind that is tested here, and each of a site names its file', () => {
	// `text` is output, or a diagram.
	const tested = ['astro', 'ts', 'diff', 'php', 'sh', 'text'];
	const others = EXAMPLES.filter(({ language }) => !tested.includes(language));
	const ownTests = inLanguage('ts').filter((each) => !files.includes(each));

	expect(others.map(({ language }) => language)).toEqual(['ini', 'nginx', 'jsonc', 'yaml', 'json']);
	expect([...files, ...inLanguage('diff')].filter(({ path }) => !path)).toEqual([]);
	expect(ownTests.map(({ heading }) => heading)).toEqual(['Tests']);
});

describe('the examples in PHP', () => {
	const get = async (route: string) => (await wp.rest(`/chisel/v1/${route}`)).body;

	/** Publishes an edit, and gives what a target of one kind is then sent. */
	async function delivered(target: Record<string, string>) {
		receiver.reset();
		await wp.rest('/chisel/v1/settings', { as: 'admin', body: { quiet_period: 0 } });
		await setTargets(wp, { url: receiver.url, ...target });
		await savePost(wp, { ID: post, post_excerpt: target.kind });
		await receiver.received(1);
		await setTargets(wp);

		return receiver.requests[0].body;
	}

	const CHECKS: Record<string, () => Promise<void>> = {
		async chisel_item() {
			expect((await get('changes')).items[0].fields).toMatchObject({ minutes: 1 });
		},
		async chisel_languages() {
			expect(JSON.stringify((await get('changes')).site.languages)).toContain('Français');
		},
		async chisel_links_to_comment_form() {
			const statusWith = async (field: string) => {
				wp.muPlugin(
					'spam',
					`<?php add_action( 'comment_form', fn () => print '<input name="${field}">' );`,
				);
				await wp.cli('chisel', 'rebuild');

				return (await get('changes')).items.find(({ id }) => id === post).comments.status;
			};

			expect([await statusWith('ak_js'), await statusWith('other')]).toEqual(['open', 'login']);
			wp.muPlugin('spam', '');
		},
		async chisel_loopback_url() {
			receiver.reset();
			await wp.php(`fgets( ( new Chisel\\Support\\SelfRequest() )->send( '/a/' ) );`);

			expect(receiver.requests.at(-1)?.headers.authorization).toBe(
				`Basic ${btoa('user:password')}`,
			);
		},
		async chisel_redirects() {
			const { redirectRules } = (await get('changes')).site;

			expect(redirectRules.map(({ status }) => status)).toEqual([301, 302, 301, 410]);
		},
		async chisel_site_fields() {
			await wp.php(`update_option( 'phone', '01632 960 001' );`);

			expect((await get('changes')).site.fields).toEqual({ phone: '01632 960 001' });
		},
		async chisel_stays_in_wordpress() {
			await savePost(wp, { post_title: 'Contact', post_type: 'page' });

			expect((await follow(wp.url)).site!.elsewhere).toMatchObject([
				{ path: '/contact/', stays: true },
			]);
		},
		async chisel_webhook_payload() {
			const body = await delivered({ kind: 'gitlab', project: '7', token: 'glptt-1' });

			expect(new URLSearchParams(body).get('variables[REASON]')).toBe('content.changed');
		},
	};

	test.for(inLanguage('php'))('$page: $heading', async ({ code }, { onTestFinished }) => {
		const hook = /'(chisel_\w+)'/.exec(code)![1];

		wp.muPlugin('example', code.replace('127.0.0.1:8080', new URL(receiver.url).host));
		onTestFinished(() => wp.muPlugin('example', ''));
		await wp.cli('chisel', 'rebuild');
		await CHECKS[hook]();

		expect(wp.phpLog()).toBe('');
	});

	test("a webhook's body is as the docs show it", async () => {
		expect(JSON.parse(await delivered({ kind: 'hook' }))).toEqual({
			...JSON.parse(example('Targets', 'json', { '42': String(post) })),
			timestamp: expect.stringMatching(/^[\d-]+T[\d:]+Z$/),
			data: { cursor: expect.any(String), ids: [post] },
		});
	});
});

describe('the examples of a site', () => {
	const own = files.filter(({ heading, path }) => heading !== LOADER && path !== CONFIG);
	const isEndpoint = ({ path }: Example) => path!.startsWith('src/pages/api/');
	const add = (list: Example[]) => list.forEach(({ path, code }) => site.write(path!, code));

	test('build, with warnings only of the sources that this site lacks', async () => {
		const button = '<div class="wp-block-button"><a href="https://example.com/">Buy</a></div>';

		wp.muPlugin(
			'books',
			`add_action( 'init', fn () => register_post_type( 'book', array( 'public' => true ) ) );`,
		);
		await savePost(wp, { post_title: 'Walden', post_type: 'book' });
		await savePost(wp, { ID: post, post_content: block('button', {}, button) });

		add(own.filter((each) => !isEndpoint(each)));
		add(files.filter(({ page, path }) => page === 'docs/fields.md' && path === CONFIG));

		for (const { path, code } of inLanguage('diff')) {
			site.write(path!, applyDiff(readFileSync(join(site.dir, path!), 'utf8'), code));
		}

		const problems = (await site.build())
			.split('\n')
			.filter((line) => /error|warn|failed/i.test(line));

		expect(problems.map((line) => /of the type "(\w+)"/.exec(line)?.[1] ?? line).sort()).toEqual([
			'episode',
			'instagram',
			'video',
		]);
		expect(site.read('/book/walden/')).toMatch(/<article class="book">[^]*Walden/);
		expect(site.read('/post-1/')).toContain('<a class="site-button" href="https://example.com/">');
		expect(site.read('/work/')).toContain('Post 2');
		expect(site.read('/media/')).toContain('Most watched');
	});

	test('are served by the service and the nginx of the docs, with margins', async ({
		onTestFinished,
	}) => {
		const fill = { '/srv/my-site': site.dir, '4321': String(site.port) };
		const service = example('Your own server', 'ini', fill);
		const setting = (name: string) => new RegExp(`^${name}=(.*)`, 'm').exec(service)![1];
		const [program, ...args] = setting('ExecStart').split(' ');
		const bin = join(site.dir, 'node_modules/.bin');

		// An install makes these links.
		site.write('node_modules/.bin/.keep', '');
		symlinkSync(process.execPath, join(bin, 'node'));
		symlinkSync('../chisel-wp/bin/chisel.js', join(bin, 'chisel'));
		add(own.filter(isEndpoint));

		const server = start(program, args, {
			cwd: setting('WorkingDirectory'),
			env: { ...site.env, PATH: setting('Environment=PATH') },
		});
		const proxy = await startNginx(example('Your own server', 'nginx', fill));
		const browser = await launchBrowser();

		onTestFinished(() => Promise.all([server.stop(), proxy.stop(), browser.close()]).then());
		await server.until(async () => Boolean((await site.health())?.lastRun));

		const ask = (path: string, init?: RequestInit) =>
			fetch(proxy.url + path, { redirect: 'manual', ...init });
		const body = new URLSearchParams({ email: 'reader@example.com' });
		const sent = await ask('/api/contact', { method: 'POST', body, headers: { origin: site.url } });

		expect([sent.status, sent.headers.get('location')]).toEqual([303, '/thanks/']);
		expect((await ask(`/?p=${post}`)).headers.get('location')).toBe('/post-1/');
		expect((await ask('/_redirects')).status).toBe(404);

		const page = await browser.newPage();

		for (const path of ['/work/', '/media/', '/book/walden/']) {
			await page.goto(proxy.url + path);

			expect((await page.locator('h1').boundingBox())!.x, path).toBeGreaterThan(16);
		}
	});

	test('fit their types, and Chisel takes the options of each config', async () => {
		const configs = files.filter(({ path }) => path === CONFIG);
		const imports = configs.map((_, at) => `await import('./config-${at}.ts');`);

		configs.forEach(({ code }, at) => site.write(`config-${at}.ts`, code));
		add(files.filter(({ heading, path }) => heading === LOADER && path !== CONFIG));
		await run(process.execPath, ['--input-type=module', '-e', imports.join('')], { cwd: site.dir });

		expect((await site.astro('check')).output).toMatch(/- 0 errors\n- 0 warnings/);
	});
});

test("the loader's examples make a page for each post", async ({ onTestFinished }) => {
	const recipe = byPath(files.filter(({ heading }) => heading === LOADER));
	const project = await createSite({ wp, fixture: temporaryFolder('empty').path, files: recipe });

	onTestFinished(project.stop);
	await project.buildWithAstro();

	expect(project.read('/post-2/')).toMatch(/<h1>Post 2<\/h1>[^]*The text of post 2\./);
});

test('each command is valid shell, and names a script and a subcommand that exist', async () => {
	const { jobs } = parseYaml(example('GitHub Actions', 'yaml'));
	const commands = [
		...inLanguage('sh').map(({ code }) => code),
		...jobs.build.steps.flatMap((step) => step.run ?? []),
	].join('\n');
	const named = (pattern: RegExp) =>
		new Set(Array.from(commands.matchAll(pattern), ([, name]) => name));
	const scripts = {
		...JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).scripts,
		...(siteManifest('site', { node: '24', hasMusl: false }).scripts as object),
	};
	const { output: help } = await site.chisel('--help');

	await run('bash', ['-nc', commands]);

	expect([...named(/npm run (\w+)/g)].filter((name) => !scripts[name])).toEqual([]);
	expect([...named(/npx chisel (\w+)/g)].filter((name) => !help.includes(`\n  ${name} `))).toEqual(
		[],
	);

	for (const name of named(/^wp chisel (\w+)/gm)) {
		expect(await wp.cli('chisel', name)).toContain('Success');
	}
});

test("Cloudflare's config serves the folder that a build writes", () => {
	// YAML takes JSON with trailing commas.
	const { assets } = parseYaml(example('Netlify, Vercel and Cloudflare', 'jsonc'));

	expect(join(site.dir, assets.directory)).toBe(site.dist);
});

test('the example of a test passes', async () => {
	const AsyncFunction = (async () => undefined).constructor as FunctionConstructor;
	const body = `${example('Tests', 'ts')} return wp.url;`;

	expect(await new AsyncFunction('startWordPress', 'expect', body)(startWordPress, expect)).toMatch(
		/\/cms$/,
	);
});

/** Starts nginx with the given lines as its one server. */
async function startNginx(lines: string) {
	const port = await freePort();
	const file = join(temporaryFolder('nginx').path, 'nginx.conf');
	const tempPaths = ['client_body', 'fastcgi', 'proxy', 'scgi', 'uwsgi'].map(
		(name) => `${name}_temp_path ${name};`,
	);

	writeFileSync(
		file,
		`daemon off; master_process off; pid nginx.pid; events {}
		http {
			access_log off; types { text/html html; text/css css; } ${tempPaths.join(' ')}
			server { listen 127.0.0.1:${port}; ${lines} }
		}`,
	);

	const nginx = start(findProgram('nginx')!, ['-e', 'stderr', '-p', dirname(file), '-c', file]);

	await nginx.until(() => isListening(port));

	return { url: `http://127.0.0.1:${port}`, stop: nginx.stop };
}
