import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export type Constants = Record<string, string | number | boolean>;

/** The constants that keep WordPress from asking any host but loopback. */
export const OFFLINE: Constants = {
	WP_HTTP_BLOCK_EXTERNAL: true,
	WP_ACCESSIBLE_HOSTS: '127.0.0.1,localhost',
};

/** A must-use plugin that goes with `OFFLINE`. */
export const OFFLINE_PLUGIN = join(import.meta.dirname, 'offline.php');

const DEFAULTS: Constants = {
	DB_HOST: 'localhost',
	DB_NAME: 'wordpress',
	DB_USER: 'root',
	DB_PASSWORD: '',
	DB_CHARSET: 'utf8mb4',
	DB_COLLATE: '',
	FS_METHOD: 'direct',
	WP_DEBUG: true,
	WP_DEBUG_DISPLAY: false,
	WP_DISABLE_FATAL_ERROR_HANDLER: true,
	// Application passwords need a local environment or HTTPS.
	WP_ENVIRONMENT_TYPE: 'local',
};

function phpLiteral(value: string | number | boolean): string {
	return typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : String(value);
}

/** Writes a wp-config.php for development. */
export async function writeConfig(dir: string, constants: Constants): Promise<void> {
	const lines = [
		'<?php',
		// Each definition is conditional, because Playground defines some of the constants itself.
		...Object.entries({ ...DEFAULTS, ...constants }).map(
			([name, value]) => `defined( '${name}' ) || define( '${name}', ${phpLiteral(value)} );`,
		),
		"$table_prefix = 'wp_';",
		"defined( 'ABSPATH' ) || define( 'ABSPATH', __DIR__ . '/' );",
		"require_once ABSPATH . 'wp-settings.php';",
	];

	await writeFile(join(dir, 'wp-config.php'), `${lines.join('\n')}\n`);
}
