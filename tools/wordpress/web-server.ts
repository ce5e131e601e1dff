import { join } from 'node:path';
import { freePort, LOOPBACK } from '../ports.ts';
import { start, type RunningProcess } from '../processes.ts';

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

/** Serves the WordPress at `base` under the document root, on a free loopback port. */
export async function startWebServer(
	documentRoot: string,
	base: string,
	ini: Ini,
): Promise<{ server: RunningProcess; host: string }> {
	const host = `${LOOPBACK}:${await freePort()}`;
	const settings = Object.entries({ ...DEFAULT_INI, ...ini }).map((pair) => `-d${pair.join('=')}`);
	const router = join(import.meta.dirname, 'router.php');

	const server = start('php', [...settings, '-S', host, '-t', documentRoot, router], {
		// WordPress makes requests to itself, so one worker would wait for ever.
		env: { PHP_CLI_SERVER_WORKERS: '6', WORDPRESS_BASE: base },
	});

	await server.until(() => server.output().includes(`${host}) started`));

	return { server, host };
}
