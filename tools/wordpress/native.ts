/** A throwaway WordPress on native PHP and MariaDB, for the tests and the benchmark. */
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { root } from '../paths.ts';
import { run, type RunningProcess } from '../processes.ts';
import { OFFLINE, writeConfig, type Constants } from './config.ts';
import { startDatabase } from './database.ts';
import { restClient, type RestClient } from './rest.ts';
import { runPhp } from './run-php.ts';
import { cloneTemplate, installedTemplate } from './template.ts';
import { startWebServer, type WebServerOptions } from './web-server.ts';
import { takeWorkFolder } from './work-folder.ts';

export interface WordPressOptions extends WebServerOptions {
	/** Constants to define in wp-config.php. */
	constants?: Constants;
	/** The folder to install in, such as `cms`. */
	subfolder?: string;
	/** A network of sites in subdirectories, with Chisel active on all of them. */
	multisite?: boolean;
	/** The permalink structure; `''` is Plain. */
	permalinks?: string;
	/** With `false`, Chisel is not even installed. */
	plugin?: boolean;
	/** Whether MariaDB answers a repeated query from its cache, which halves its work. Few hosts do that. */
	queryCache?: boolean;
}

export interface WordPress extends RestClient {
	/** WordPress's address, with no trailing slash. */
	url: string;
	dir: string;
	/** Runs PHP, logged out, with `$args` and `$wpdb` set. Gives what the code returns; a WP_Error throws. */
	php: <Result = unknown>(code: string, args?: unknown) => Promise<Result>;
	/** Adds or replaces a must-use plugin. */
	muPlugin: (name: string, code: string) => void;
	/** Runs WP-CLI. Gives its standard output, or throws with all that it printed. */
	cli: (...args: string[]) => Promise<string>;
	/** Reads PHP's log, which holds every notice and error so far. */
	phpLog: () => string;
	stop: () => Promise<void>;
}

const SET_ADDRESS = `
	update_option( 'siteurl', $args );
	update_option( 'home', $args );`;

const MAKE_NETWORK = `
	require_once ABSPATH . 'wp-admin/includes/upgrade.php';
	foreach ( $wpdb->tables( 'ms_global' ) as $table => $name ) {
		$wpdb->$table = $name;
	}
	install_network();
	populate_network( 1, $args['host'], 'admin@example.com', 'Test Network', $args['path'] );`;

const SET_PERMALINKS = `
	$GLOBALS['wp_rewrite']->set_permalink_structure( $args );
	delete_option( 'rewrite_rules' );`;

const ACTIVATE = `
	require_once ABSPATH . 'wp-admin/includes/plugin.php';
	$error = activate_plugin( 'chisel/chisel.php', '', is_multisite() );
	if ( $error ) {
		throw new Exception( $error->get_error_message() );
	}`;

export async function startWordPress(options: WordPressOptions = {}): Promise<WordPress> {
	const { subfolder = '', permalinks = '/%postname%/', plugin = true } = options;

	const template = await installedTemplate();
	const folder = takeWorkFolder();
	const servers: RunningProcess[] = [];

	const base = posix.join('/', subfolder).replace(/\/$/, '');
	const { documentRoot } = folder;
	const dir = join(documentRoot, base);
	const dataDir = join(folder.path, 'database');
	const socket = join(folder.path, 'db.sock');
	const log = join(folder.path, 'php.log');

	const configure = (constants?: Constants): Promise<void> =>
		writeConfig(dir, {
			...OFFLINE,
			DB_HOST: `localhost:${socket}`,
			WP_DEBUG_LOG: log,
			...constants,
		});

	async function stop(): Promise<void> {
		await Promise.all(servers.map((server) => server.stop('SIGKILL')));
		await folder.giveBack();
	}

	try {
		cloneTemplate(template, dir, dataDir);
		writeFileSync(log, '');
		servers.push(await startDatabase(dataDir, socket, options));

		const host = await startWebServer(
			{ workDir: folder.path, documentRoot, base },
			{ ...options, ini: { error_log: log, ...options.ini } },
			servers,
		);

		const url = `http://${host}${base}`;
		const phpLog = (): string => readFileSync(log, 'utf8');
		const php = <Result>(code: string, args?: unknown): Promise<Result> =>
			runPhp({ url, dir, phpLog }, code, args) as Promise<Result>;

		// Cron is off during set-up, since it would call the template's address.
		await configure({ DISABLE_WP_CRON: true });
		await php(SET_ADDRESS, url);

		let constants = options.constants;

		if (options.multisite) {
			const path = `${base}/`;
			await php(MAKE_NETWORK, { host, path });
			constants = { ...networkConstants(host, path), ...constants };
		}

		await configure({ ...constants, DISABLE_WP_CRON: true });
		await php(SET_PERMALINKS, permalinks);

		if (plugin) {
			symlinkSync(join(root, 'plugin'), join(dir, 'wp-content/plugins/chisel'));
			await php(ACTIVATE);
		}

		await configure(constants);

		return {
			...restClient(url, php),
			url,
			dir,
			php,
			phpLog,
			stop,
			muPlugin: (name, code) => writeMuPlugin(dir, name, code),
			cli: (...args) => runCli(dir, url, args),
		};
	} catch (error) {
		await stop();
		throw error;
	}
}

function networkConstants(host: string, path: string): Constants {
	return {
		MULTISITE: true,
		SUBDOMAIN_INSTALL: false,
		DOMAIN_CURRENT_SITE: host,
		PATH_CURRENT_SITE: path,
		SITE_ID_CURRENT_SITE: 1,
		BLOG_ID_CURRENT_SITE: 1,
	};
}

function writeMuPlugin(dir: string, name: string, code: string): void {
	const file = join(dir, 'wp-content/mu-plugins', name.replace(/(\.php)?$/, '.php'));

	writeFileSync(file, `<?php ${code.replace(/^\s*<\?php/, '')}`);
}

function runCli(dir: string, url: string, args: string[]): Promise<string> {
	const wp = join(root, 'vendor/bin/wp');

	return run(wp, [`--path=${dir}`, `--url=${url}`, ...args], { env: { WP_CLI_ALLOW_ROOT: '1' } });
}
