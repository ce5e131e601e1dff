import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { listFiles } from '../../client/astro/files.ts';
import { temporaryFolder } from '../../tools/leftovers.ts';
import { root } from '../../tools/paths.ts';
import { freePort } from '../../tools/ports.ts';
import { type RunningProcess, start } from '../../tools/processes.ts';

const GENERATED = /^(dist|\.chisel|\.astro|\.env|node_modules)(\/|$)/;
const CHISEL = join(root, 'bin/chisel.js');
const ASTRO = join(root, 'node_modules/astro/bin/astro.mjs');

type Env = Record<string, string | undefined>;

export interface SiteOptions {
	wp: { url: string };
	env?: Env;
	/** Laid over the project, by path. */
	files?: Record<string, string | Buffer>;
	/** A folder in tests/fixtures to start from, in place of site/. */
	fixture?: string;
	/** For when WordPress must know the address before the site exists. */
	port?: number;
}

export type Site = Awaited<ReturnType<typeof createSite>>;

/** An Astro project of its own, in a temporary folder, with Chisel installed from this checkout. */
export async function createSite(options: SiteOptions) {
	const folder = temporaryFolder('site');
	const dir = join(folder.path, 'site');
	const dist = join(dir, 'dist');
	const port = options.port ?? Number(options.env?.PORT ?? (await freePort()));
	const url = `http://127.0.0.1:${port}`;
	const servers: RunningProcess[] = [];
	const env: Env = {
		CI: '',
		NO_COLOR: '1',
		ASTRO_TELEMETRY_DISABLED: '1',
		// Vitest's own, which would make Astro build for a test.
		NODE_ENV: undefined,
		VITEST: undefined,
		MODE: undefined,
		DEV: undefined,
		PROD: undefined,
		SSR: undefined,
		BASE_URL: undefined,
		CHISEL_WP_URL: options.wp.url,
		CHISEL_SITE: url,
		HOST: '127.0.0.1',
		PORT: String(port),
		...options.env,
	};

	function write(path: string, content: string | Buffer): void {
		mkdirSync(dirname(join(dir, path)), { recursive: true });
		writeFileSync(join(dir, path), content);
	}

	function launch(script: string, args: string[], more?: Env): RunningProcess {
		const child = start(process.execPath, [script, ...args], {
			cwd: dir,
			env: { ...env, ...more },
		});

		servers.push(child);

		return child;
	}

	async function finish(child: RunningProcess) {
		return { code: await child.exited, output: child.output() };
	}

	async function health() {
		const response = await fetch(`${url}/api/health`).catch(() => undefined);

		return response?.json() as Promise<import('../../client/serve/api.ts').Health> | undefined;
	}

	async function isIdle() {
		const state = await health();

		return Boolean(state?.lastRun && !state.busy);
	}

	const source = options.fixture
		? join(root, 'tests/fixtures', options.fixture)
		: join(root, 'site');

	cpSync(source, dir, {
		recursive: true,
		filter: (file) => !GENERATED.test(relative(source, file)),
	});
	write('package.json', '{ "type": "module", "dependencies": { "chisel-wp": "*" } }');
	mkdirSync(join(dir, 'node_modules'));
	symlinkSync(root, join(dir, 'node_modules/chisel-wp'));
	symlinkSync(join(root, 'node_modules'), join(folder.path, 'node_modules'));
	Object.entries(options.files ?? {}).forEach(([path, content]) => write(path, content));

	return {
		dir,
		dist,
		url,
		port,
		env,
		/** The folder that `chisel serve` keeps. */
		served: join(dir, '.chisel/public'),
		write,
		health,

		/** Runs a command to its end, and gives its exit code and output. */
		chisel: (...args: string[]) => finish(launch(CHISEL, args)),
		astro: (...args: string[]) => finish(launch(ASTRO, args)),
		startChisel: (args: string[], more?: Env) => launch(CHISEL, args, more),
		startAstro: (args: string[], more?: Env) => launch(ASTRO, args, more),

		/** Runs `chisel build`. Gives its output, or throws with it. */
		async build(more?: Env): Promise<string> {
			const { code, output } = await finish(launch(CHISEL, ['build'], more));

			if (code !== 0) {
				throw new Error(`chisel build ended with code ${code}.\n${output}`);
			}

			return output;
		},

		/** A built file: `/feed.xml`, or `/about/` for its index.html. */
		read: (path: string) => readFileSync(join(dist, path.replace(/\/$/, '/index.html')), 'utf8'),
		has: (path: string) => existsSync(join(dist, path.replace(/\/$/, '/index.html'))),
		files: () => listFiles(dist),

		/** Starts `chisel serve`, and waits for its first run and search index. */
		async serve(more?: Env): Promise<RunningProcess> {
			const server = launch(CHISEL, ['serve'], more);

			await server.until(isIdle);

			return server;
		},

		/** Waits until the newest server has nothing to do. */
		idle: async () =>
			servers.findLast((server) => server.output().includes('Serving'))?.until(isIdle),

		async get(path: string, init?: RequestInit) {
			const response = await fetch(url + path, { redirect: 'manual', ...init });

			return { status: response.status, headers: response.headers, text: await response.text() };
		},

		async stop(): Promise<void> {
			await Promise.all(servers.map((server) => server.stop('SIGKILL')));
			await folder.remove();
		},
	};
}
