/** The ways to run WordPress on PHP compiled to WebAssembly, with SQLite. */
import { existsSync } from 'node:fs';
import { cp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import packageJson from '../../package.json' with { type: 'json' };
import { cached } from '../cache.ts';
import { temporaryFolder } from '../leftovers.ts';
import { root } from '../paths.ts';
import { LOOPBACK } from '../ports.ts';
import { run, start, type RunningProcess } from '../processes.ts';
import { OFFLINE, OFFLINE_PLUGIN, writeConfig, type Constants } from '../wordpress/config.ts';
import { copyCore, coreVersion } from '../wordpress/core.ts';
import { unzip } from '../zip.ts';

const PLAYGROUND = '@wp-playground/cli';
const WP_NOW = '@wp-now/wp-now';

const PHP_VERSION = '8.3';

/** Playground depends on a 60 MB build of each PHP version. An empty package replaces the unused ones. */
const WITHOUT_OTHER_PHP = Object.fromEntries(
	['5.2', '7.4', '8.0', '8.1', '8.2', '8.3', '8.4', '8.5']
		.filter((version) => version !== PHP_VERSION)
		.map((version) => [`@php-wasm/node-${version.replace('.', '-')}`, 'npm:dry-uninstall@0.3.0']),
);

const PLUGIN = join(root, 'plugin');

export interface Setup {
	/** WordPress's own files. */
	core: string;
	/** Where the content lives from one start to the next. */
	dataDir: string;
	port: number;
	offline: boolean;
	constants: Constants;
}

export type Runtime = (setup: Setup) => Promise<{ url: string; server: RunningProcess }>;

/**
 * Installs a runtime into the cache, and gives its folder. Each weighs hundreds of megabytes, so
 * package.json lists them apart and they are fetched on first use.
 */
async function installTool(name: typeof PLAYGROUND | typeof WP_NOW): Promise<string> {
	const version = packageJson.onDemandDependencies[name];
	const dir = await cached(`${name.replace(/^@(.*)\/.*/, '$1')}-${version}`, async (draft) => {
		console.log(`Installing ${name} (once)…`);

		await writeFile(join(draft, 'package.json'), JSON.stringify({ overrides: WITHOUT_OTHER_PHP }));
		await run('npm', ['install', '--ignore-scripts', '--no-audit', `${name}@${version}`], {
			cwd: draft,
		});
	});

	return join(dir, 'node_modules', name);
}

/** Installs a runtime ahead of its start, so that the download can overlap other work. */
export async function installRuntime(name: 'playground' | 'wp-now'): Promise<void> {
	await installTool(name === 'wp-now' ? WP_NOW : PLAYGROUND);
}

function startTool(args: string[], env?: NodeJS.ProcessEnv): RunningProcess {
	const loopback = new URL('loopback.ts', import.meta.url).href;

	return start(process.execPath, ['--import', loopback, ...args], {
		name: 'WordPress',
		// In a Codespace, Playground would make its port public.
		env: { TMPDIR: temporaryFolder('runtime').path, CODESPACE_NAME: '', ...env },
	});
}

/**
 * Copies WordPress and the demo into a folder. A new version replaces the old one's code, and keeps
 * the content.
 */
async function layOut(setup: Setup, dir: string, muPlugins: string): Promise<void> {
	const version = coreVersion(setup.core);
	const marker = join(dir, '.version');

	if (version !== (await readFile(marker, 'utf8').catch(() => ''))) {
		for (const name of ['.version', 'wp-admin', 'wp-includes']) {
			await rm(join(dir, name), { recursive: true, force: true });
		}

		await copyCore(setup.core, dir);
		await writeFile(marker, version);
	}

	await cp(join(root, 'tools/demo'), muPlugins, { recursive: true });
	await rm(join(muPlugins, 'offline.php'), { force: true });
	if (setup.offline) await cp(OFFLINE_PLUGIN, join(muPlugins, 'offline.php'));

	await writeConfig(dir, {
		WP_DEBUG_LOG: true,
		AUTOMATIC_UPDATER_DISABLED: true,
		...(setup.offline ? OFFLINE : {}),
		...setup.constants,
	});
}

export const playground: Runtime = async (setup) => {
	const tool = await installTool(PLAYGROUND);
	const dir = join(setup.dataDir, 'wordpress');

	await layOut(setup, dir, join(dir, 'wp-content/mu-plugins'));

	const server = startTool([
		'--experimental-wasm-jspi',
		join(tool, 'cli.js'),
		'server',
		`--port=${setup.port}`,
		`--php=${PHP_VERSION}`,
		// WordPress makes requests to itself, and by default a small machine gets one worker.
		'--workers=4',
		'--wordpress-install-mode=install-from-existing-files-if-needed',
		...['--mount-dir-before-install', dir, '/wordpress'],
		...['--mount-dir-before-install', PLUGIN, '/wordpress/wp-content/plugins/chisel'],
	]);

	await server.until(() => server.output().includes('Ready!'));

	return { url: `http://${LOOPBACK}:${setup.port}`, server };
};

export const wpNow: Runtime = async (setup) => {
	const tool = await installTool(WP_NOW);
	const [version] = coreVersion(setup.core).split('-');

	// wp-now downloads nothing that it finds in its home folder.
	const home = join(setup.dataDir, '.wp-now');
	const muPlugins = join(home, 'mu-plugins');

	await layOut(setup, join(home, `wordpress-versions/${version}`), muPlugins);
	await addSqliteDriver(join(muPlugins, 'sqlite-database-integration-main'));

	const options = [
		`--path=${PLUGIN}`,
		`--port=${setup.port}`,
		`--wp=${version}`,
		`--php=${PHP_VERSION}`,
	];
	const server = startTool([join(tool, 'cli.js'), 'start', ...options, '--skip-browser'], {
		HOME: setup.dataDir,
		NODE_ENV: 'development',
	});

	await server.until(() => server.output().includes('Server running'));

	return { url: `http://localhost:${setup.port}`, server };
};

async function addSqliteDriver(dir: string): Promise<void> {
	if (existsSync(join(dir, 'db.copy'))) return;

	const archive = join(await installTool(PLAYGROUND), 'sqlite-database-integration.zip');
	const unzipped = temporaryFolder('sqlite');

	unzip(await readFile(archive), unzipped.path);

	const [folder = ''] = await readdir(unzipped.path);
	await cp(join(unzipped.path, folder), dir, { recursive: true });
	await unzipped.remove();
}
