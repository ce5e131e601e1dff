import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from '../build.ts';
import { root } from '../paths.ts';
import { isListening, LOOPBACK } from '../ports.ts';
import { start, stopAll, type RunningProcess } from '../processes.ts';
import { pickCore } from '../wordpress/release.ts';
import { checkPorts, DEFAULT_DATA, parseOptions, type Options } from './options.ts';
import { installRuntime, playground, wpNow } from './runtimes.ts';
import { loadSecrets } from './secrets.ts';

const SITE_DIR = join(root, 'site');

/** A WordPress that is up, and set to send its webhooks to the site. */
interface Connected {
	url: string;
	siteUrl: string;
	password: string;
	secret: string;
	server?: RunningProcess;
}

async function startWordPress(options: Options, dataDir: string): Promise<Connected> {
	const { offline, wpPort: port } = options;
	const name = options.with === 'wp-now' ? 'wp-now' : 'playground';
	const { password, secret } = await loadSecrets(dataDir);
	const siteUrl = `http://${LOOPBACK}:${options.port}`;

	const [core] = await Promise.all([pickCore(offline), installRuntime(name)]);
	console.log(core.notice);

	const constants = {
		CHISEL_SITE: siteUrl,
		CHISEL_SECRET: secret,
		CHISEL_WEBHOOK_URL: `${siteUrl}/api/rebuild`,
		DEMO_PASSWORD: password,
	};
	const runtime = name === 'wp-now' ? wpNow : playground;

	console.log('Starting WordPress…');
	const { url, server } = await runtime({ core: core.dir, dataDir, port, offline, constants });

	return { url, siteUrl, password, secret, server };
}

async function findWpEnv(): Promise<Connected> {
	const { port, config } = JSON.parse(await readFile(join(root, '.wp-env.json'), 'utf8')) as {
		port: number;
		config: { CHISEL_SITE: string; CHISEL_SECRET: string };
	};

	if (!(await isListening(port))) {
		throw new Error('wp-env is not running. Start it first: npx @wordpress/env start');
	}

	const { CHISEL_SITE: siteUrl, CHISEL_SECRET: secret } = config;

	return { url: `http://localhost:${port}`, siteUrl, secret, password: 'password' };
}

/**
 * Sends WordPress its first request. That request makes the demo content, which takes longer than a
 * sync would wait.
 */
async function warmUp({ url }: Connected): Promise<void> {
	const response = await fetch(`${url}/?rest_route=/`);
	const body = await response.text();

	if (!response.ok) {
		throw new Error(`WordPress answered ${response.status}:\n${body.slice(0, 2000)}`);
	}
}

/** Tells whether the site's first run has ended, and throws if that run failed. */
async function isBuilt(siteUrl: string): Promise<boolean> {
	const health = (await fetch(`${siteUrl}/api/health`).then(
		(response) => response.json(),
		() => ({}),
	)) as { lastRun?: { ok: boolean } | null };

	if (health.lastRun?.ok === false) throw new Error('The site could not be built: see above.');

	return Boolean(health.lastRun);
}

/** Runs WordPress and the site until one of them ends, or Ctrl-C. */
export async function dev(args: string[]): Promise<void> {
	const options = parseOptions(args);
	const dataDir = join(options.data, options.with);

	let stopping = false;

	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
		process.on(signal, () => {
			stopping = true;
			void stopAll().then(() => process.exit(0));
		});
	}

	try {
		await checkPorts(options);
		await serve(options, dataDir);
	} catch (error) {
		// Stopping makes the work in progress fail, and that error need not be shown.
		if (stopping) return;

		await stopAll();
		throw error;
	}
}

async function serve(options: Options, dataDir: string): Promise<never> {
	// WordPress is fetched and started during the build. It needs no built file before the first sync.
	const [wordpress] = await Promise.all([
		options.with === 'wp-env' ? findWpEnv() : startWordPress(options, dataDir),
		options.build && build(),
	]);
	const { url, siteUrl, secret, password } = wordpress;

	await warmUp(wordpress);

	const connection = { CHISEL_WP_URL: url, CHISEL_SITE: siteUrl };
	if (options.data === DEFAULT_DATA) await offerEnvFile(connection);

	const site = start(process.execPath, [join(root, 'bin/chisel.js'), 'serve'], {
		name: 'The site',
		cwd: SITE_DIR,
		stdio: ['ignore', 'inherit', 'inherit'],
		env: {
			...connection,
			CHISEL_SECRET: secret,
			CHISEL_DATA_DIR: join(dataDir, 'site'),
			HOST: LOOPBACK,
			PORT: new URL(siteUrl).port,
			ASTRO_TELEMETRY_DISABLED: '1',
		},
	});

	await site.until(() => isBuilt(siteUrl));

	console.log(`
  Site       ${siteUrl}/
  WordPress  ${url}/wp-admin/
  Log in as  admin, with the password ${password}

  Publish something, and watch it go live. Ctrl-C stops both.
`);

	const ended = await Promise.race(
		[site, wordpress.server].filter((each) => !!each).map((each) => each.exited.then(() => each)),
	);

	throw new Error(ended === site ? 'The site stopped.' : `WordPress stopped.\n${ended.output()}`);
}

/** Lets `astro dev` and `npm run chisel` find this WordPress, unless they have one of their own. */
async function offerEnvFile(variables: Record<string, string>): Promise<void> {
	const file = join(SITE_DIR, '.env');
	const heading = '# Written by each npm start. Remove this line to keep your changes.';

	if (existsSync(file) && !(await readFile(file, 'utf8')).startsWith(heading)) return;

	const lines = Object.entries(variables).map((pair) => pair.join('='));

	await writeFile(file, [heading, ...lines, ''].join('\n'));
}
