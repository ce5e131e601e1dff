/** `npm start`, as a newcomer runs it. The tests are one story, and run in order. */
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { request } from '@playwright/test';
import { afterAll, describe, expect, test } from 'vitest';
import { temporaryFolder } from '../tools/leftovers.ts';
import { root } from '../tools/paths.ts';
import { freePort, isListening } from '../tools/ports.ts';
import { start, stopAll, type RunningProcess } from '../tools/processes.ts';

// The data folder is within the checkout, so that the compiled site finds its packages.
mkdirSync(join(root, '.cache'), { recursive: true });
const data = temporaryFolder('start', join(root, '.cache')).path;

const ports = { site: await freePort(), wordpress: await freePort() };
const site = `http://127.0.0.1:${ports.site}`;
const wp = { url: `http://127.0.0.1:${ports.wordpress}` };

const page = async (path: string) => (await fetch(site + path)).text();

function npmStart(...args: string[]): RunningProcess {
	const options = [`--port=${ports.site}`, `--wp-port=${ports.wordpress}`, `--data=${data}`];

	return start(process.execPath, [
		join(root, 'bin/dev.ts'),
		'--offline',
		'--no-build',
		...options,
		...args,
	]);
}

/** Waits for the login to be printed, and gives its password. */
async function passwordOf(run: RunningProcess): Promise<string> {
	const find = () => /admin, with the password (\w+)/.exec(run.stdout())?.[1];
	await run.until(() => Boolean(find()));

	return find()!;
}

afterAll(stopAll);

test.each(['--port', '--wp-port'])('a taken %s is named, with what to do', async (flag) => {
	const other = createServer().listen(0, '127.0.0.1');
	await once(other, 'listening');
	const { port } = other.address() as AddressInfo;

	const run = npmStart(`${flag}=${port}`);

	expect(await run.exited).toBe(1);
	expect(run.output()).toMatch(
		new RegExp(`^Port ${port}, .* is taken\\..* npm start -- ${flag} \\d+\n$`),
	);
	other.close();
});

describe('from the first start to the second', { timeout: 600_000 }, () => {
	let run: RunningProcess;
	let password: string;

	test('the first start serves the demo, and prints both addresses', async () => {
		run = npmStart();
		password = await passwordOf(run);

		expect(run.stdout()).toContain(`${site}/`);
		expect(run.stdout()).toContain(`${wp.url}/wp-admin/`);
		expect(run.output()).not.toMatch(/warning/i);
		expect(JSON.parse(await page('/feed.json')).items).toHaveLength(12);
		expect(await page('/')).toMatch(/Field Notes[^]*href="\/about\/colophon\/"[^]*\.webp/);
	});

	test.runIf(process.platform === 'linux')('both listen on loopback only', () => {
		const sockets = ['tcp', 'tcp6']
			.map((name) => readFileSync(`/proc/net/${name}`, 'utf8'))
			.join('');

		for (const port of Object.values(ports)) {
			const hex = port.toString(16).toUpperCase().padStart(4, '0');

			expect(sockets.match(new RegExp(`\\w+(?=:${hex} 0+:0000 0A)`, 'g'))).toEqual(['0100007F']);
		}
	});

	test('only the printed password logs in, and an edit then reaches the site', async () => {
		const user = await request.newContext({ baseURL: wp.url, timeout: 120_000 });
		const logIn = (pwd: string) =>
			user.post('/wp-login.php', { form: { log: 'admin', pwd }, maxRedirects: 0 });

		expect((await logIn('password')).status()).toBe(200);
		expect((await user.get('/wp-admin/')).url()).toContain('wp-login.php');
		expect((await logIn(password)).status()).toBe(302);

		const nonce = await (await user.get('/wp-admin/admin-ajax.php?action=rest-nonce')).text();
		const [post] = await (await user.get('/wp-json/wp/v2/posts?slug=start-here')).json();

		await user.post(`/wp-json/wp/v2/posts/${post.id}`, {
			data: { title: 'Edited' },
			headers: { 'X-WP-Nonce': nonce },
		});
		await user.dispose();

		await run.until(async () => (await page('/start-here/')).includes('<title>Edited'));
	});

	test('Ctrl-C stops everything', async () => {
		await run.stop('SIGINT');

		expect(await run.exited).toBe(0);
		expect(await isListening(ports.site)).toBe(false);
		expect(await isListening(ports.wordpress)).toBe(false);
	});

	test('the content and the password survive a restart', async () => {
		expect(await passwordOf(npmStart())).toBe(password);

		const reply = await (await fetch(`${wp.url}/wp-json/chisel/v1/get_items`)).json();

		expect(reply.totalItems).toBe(12);
		expect(reply.items[reply.order[0]].title).toBe('Edited');
	});
});
