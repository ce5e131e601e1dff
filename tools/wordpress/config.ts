import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DATABASE_NAME } from './database.ts';

export type Constants = Record<string, string | number | boolean>;

/** A value as PHP source. */
export function phpLiteral(value: string | number | boolean): string {
	return typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : String(value);
}

/** Writes a wp-config.php for a WordPress that asks no outside host, and logs every notice. */
export async function writeConfig(dir: string, socket: string, extra: Constants): Promise<void> {
	const constants: Constants = {
		DB_HOST: `localhost:${socket}`,
		DB_NAME: DATABASE_NAME,
		DB_USER: 'root',
		DB_PASSWORD: '',
		DB_CHARSET: 'utf8mb4',
		DB_COLLATE: '',
		FS_METHOD: 'direct',
		WP_DEBUG: true,
		WP_DEBUG_DISPLAY: false,
		WP_DISABLE_FATAL_ERROR_HANDLER: true,
		// Application passwords need this, or HTTPS.
		WP_ENVIRONMENT_TYPE: 'local',
		WP_HTTP_BLOCK_EXTERNAL: true,
		WP_ACCESSIBLE_HOSTS: '127.0.0.1,localhost',
		...extra,
	};

	const lines = [
		'<?php',
		...Object.entries(constants).map(
			([name, value]) => `define( ${phpLiteral(name)}, ${phpLiteral(value)} );`,
		),
		"$table_prefix = 'wp_';",
		"defined( 'ABSPATH' ) || define( 'ABSPATH', __DIR__ . '/' );",
		"require_once ABSPATH . 'wp-settings.php';",
	];

	await writeFile(join(dir, 'wp-config.php'), `${lines.join('\n')}\n`);
}
