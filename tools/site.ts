/** A throwaway Astro project with its own packages and this checkout's Chisel, for the tests and the benchmark. */
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { siteManifest } from '../client/cli/site-manifest.ts';
import { listFiles } from '../client/engine/files.ts';
import type { Health } from '../client/serve/api.ts';
import { temporaryFolder } from './leftovers.ts';
import { root } from './paths.ts';
import { freePort } from './ports.ts';
import { type RunningProcess, start } from './processes.ts';
import { installSitePackages, readManifest } from './site-packages.ts';

const GENERATED = /^(dist|\.chisel|\.astro|\.env|node_modules|package-lock\.json)(\/|$)/;
const CHISEL = 'node_modules/chisel-wp/bin/chisel.js';
const ASTRO = 'node_modules/astro/bin/astro.mjs';

/**
 * The variables to unset for Astro. Vitest sets them, and they would make Astro build in test mode.
 */
const UNSET = ['NODE_ENV', 'VITEST', 'MODE', 'DEV', 'PROD', 'SSR', 'BASE_URL', 'CI'];

type Env = NodeJS.ProcessEnv;

const fileOf = (path: string): string => path.replace(/\/$/, '/index.html');

export interface SiteOptions {
	wp: { url: string };
	env?: Env;
	/** Files to add to the project or replace in it, by path. */
	files?: Record<string, string | Buffer>;
	/** A folder in tests/fixtures, or a whole path, to start from in place of site/. */
	fixture?: string;
	/** A folder whose files are laid over those. */
	overlay?: string;
	/** Packages to add to those that the project declares, each with its version. */
	packages?: Record<string, string>;
	/** The folder of an earlier release, to use with its node_modules in place of today's library. */
	release?: string;
	/** The site's port, for when WordPress must know the address before the site exists. */
	port?: number;
}

interface Ended {
	code: number;
	output: string;
}

export interface Site {
	dir: string;
	dist: string;
	/** The folder that `chisel serve` keeps. */
	served: string;
	url: string;
	port: number;
	env: Env;
	write: (path: string, content: string | Buffer) => void;
	/** Reads a built file: `/feed.xml`, or `/about/` for its index.html. */
	read: (path: string) => string;
	has: (path: string) => boolean;
	files: () => string[];
	chisel: (...args: string[]) => Promise<Ended>;
	astro: (...args: string[]) => Promise<Ended>;
	startChisel: (args: string[], env?: Env) => RunningProcess;
	startAstro: (args: string[], env?: Env) => RunningProcess;
	/** Runs `chisel build`. Gives its output, or throws with it. */
	build: (env?: Env) => Promise<string>;
	/** The same with `astro build`, which renders every page. */
	buildWithAstro: (env?: Env) => Promise<string>;
	/** Starts `chisel serve`, and waits for its first run and search index. */
	serve: (env?: Env) => Promise<RunningProcess>;
	/** Waits until that server has nothing to do. */
	idle: () => Promise<void>;
	health: () => Promise<Health | undefined>;
	get: (
		path: string,
		init?: RequestInit,
	) => Promise<{ status: number; headers: Headers; text: string }>;
	stop: () => Promise<void>;
}

export async function createSite(options: SiteOptions): Promise<Site> {
	const folder = temporaryFolder('site');
	const dir = join(folder.path, 'site');
	const dist = join(dir, 'dist');
	const port = options.port ?? Number(options.env?.PORT ?? (await freePort()));
	const url = `http://127.0.0.1:${port}`;
	const children: RunningProcess[] = [];
	const env: Env = {
		...Object.fromEntries(UNSET.map((name) => [name, undefined])),
		NO_COLOR: '1',
		ASTRO_TELEMETRY_DISABLED: '1',
		CHISEL_WP_URL: options.wp.url,
		CHISEL_SITE: url,
		// A scheduled run would add to what a test counts, or the benchmark times.
		CHISEL_SCHEDULE: '0 0 29 2 *',
		HOST: '127.0.0.1',
		PORT: String(port),
		...options.env,
	};
	let server: RunningProcess | undefined;

	function launch(script: string, args: string[], more?: Env): RunningProcess {
		const child = start(process.execPath, [script, ...args], {
			cwd: dir,
			env: { ...env, ...more },
		});

		children.push(child);

		return child;
	}

	async function build(script: string, more?: Env): Promise<string> {
		const { code, output } = await finish(launch(script, ['build'], more));

		if (code !== 0) {
			throw new Error(`${script} build ended with code ${code}.\n${output}`);
		}

		return output;
	}

	const site: Site = {
		dir,
		dist,
		served: resolve(dir, options.env?.CHISEL_DATA_DIR ?? '.chisel', 'public'),
		url,
		port,
		env,
		read: (path) => readFileSync(join(dist, fileOf(path)), 'utf8'),
		has: (path) => existsSync(join(dist, fileOf(path))),
		files: () => listFiles(dist),
		chisel: (...args) => finish(launch(CHISEL, args)),
		astro: (...args) => finish(launch(ASTRO, args)),
		startChisel: (args, more) => launch(CHISEL, args, more),
		startAstro: (args, more) => launch(ASTRO, args, more),

		write(path, content) {
			mkdirSync(dirname(join(dir, path)), { recursive: true });
			writeFileSync(join(dir, path), content);
		},

		build: (more) => build(CHISEL, more),
		buildWithAstro: (more) => build(ASTRO, more),

		async serve(more) {
			server = launch(CHISEL, ['serve'], more);
			await site.idle();

			return server;
		},

		async idle() {
			await server?.until(async () => {
				const health = await site.health();

				return Boolean(health?.lastRun && !health.busy);
			});
		},

		async health() {
			const reply = await site.get('/api/health').catch(() => undefined);

			return reply && (JSON.parse(reply.text) as Health);
		},

		async get(path, init) {
			const response = await fetch(url + path, { redirect: 'manual', ...init });

			return { status: response.status, headers: response.headers, text: await response.text() };
		},

		async stop() {
			await Promise.all(children.map((child) => child.stop('SIGKILL')));
			await folder.remove();
		},
	};

	const starter = resolve(root, 'tests/fixtures', options.fixture ?? join(root, 'site'));

	cpSync(starter, dir, {
		recursive: true,
		filter: (file) => !GENERATED.test(relative(starter, file)),
	});

	if (options.overlay) {
		cpSync(options.overlay, dir, { recursive: true });
	}

	await addPackages(dir, options);
	Object.entries(options.files ?? {}).forEach(([path, content]) => site.write(path, content));

	return site;
}

/** Installs what the project declares. One with no package.json gets that of `chisel init`. */
async function addPackages(dir: string, { packages, release }: SiteOptions): Promise<void> {
	const machine = { node: process.versions.node, hasMusl: false };
	const manifest = (await readManifest(dir)) ?? siteManifest('site', machine);

	Object.assign(manifest.dependencies, packages);
	writeFileSync(join(dir, 'package.json'), JSON.stringify(manifest));

	if (!release) {
		return installSitePackages(dir, manifest);
	}

	mkdirSync(join(dir, 'node_modules'));
	symlinkSync(release, join(dir, 'node_modules/chisel-wp'));
	symlinkSync(join(release, 'node_modules'), join(dir, '../node_modules'));
}

async function finish(child: RunningProcess): Promise<Ended> {
	return { code: await child.exited, output: child.output() };
}
