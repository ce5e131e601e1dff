import { join } from 'node:path';
import { freePort, LOOPBACK } from '../ports.ts';
import { start, type RunningProcess } from '../processes.ts';
import { startFpm } from './fpm-server.ts';

export type Ini = Record<string, string | number>;

const DEFAULT_INI: Ini = {
	'opcache.enable_cli': 1,
	// An edit to the plugin shows in the next request.
	'opcache.revalidate_freq': 0,
	display_errors: 0,
	log_errors: 1,
	memory_limit: '512M',
	max_execution_time: 0,
	post_max_size: '64M',
	upload_max_filesize: '64M',
};

export interface WebServerOptions {
	/** PHP's built-in server, the default; or PHP-FPM behind nginx. */
	server?: 'builtin' | 'fpm';
	/** How many requests PHP handles at once; 6 by default, since WordPress makes requests to itself. */
	workers?: number;
	ini?: Ini;
}

interface Folders {
	/** For the server's configuration, sockets and temporary files. */
	workDir: string;
	documentRoot: string;
	/** WordPress's path under the document root: `''`, or one such as `/cms`. */
	base: string;
}

export interface ServerSetup extends Folders {
	port: number;
	workers: number;
	iniFlags: string[];
}

async function startBuiltin(setup: ServerSetup, servers: RunningProcess[]): Promise<void> {
	const host = `${LOOPBACK}:${setup.port}`;
	const router = join(import.meta.dirname, 'router.php');

	const server = start('php', [...setup.iniFlags, '-S', host, '-t', setup.documentRoot, router], {
		env: { PHP_CLI_SERVER_WORKERS: String(setup.workers), WORDPRESS_BASE: setup.base },
	});

	servers.push(server);
	await server.until(() => server.output().includes(`${host}) started`));
}

/** Serves WordPress on a free loopback port, and gives its host. Adds what it starts to `servers`. */
export async function startWebServer(
	folders: Folders,
	{ server = 'builtin', workers = 6, ini }: WebServerOptions,
	servers: RunningProcess[],
): Promise<string> {
	const port = await freePort();
	const iniFlags = Object.entries({ ...DEFAULT_INI, ...ini }).map((pair) => `-d${pair.join('=')}`);
	const startServer = server === 'fpm' ? startFpm : startBuiltin;

	await startServer({ ...folders, port, workers, iniFlags }, servers);

	return `${LOOPBACK}:${port}`;
}
