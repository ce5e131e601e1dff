import { join } from 'node:path';
import { root } from '../paths.ts';
import { start, type ProcessOptions } from '../processes.ts';
import { startWordPress } from '../wordpress/native.ts';

/** Runs PHPUnit on a WordPress of its own. Gives the exit code. */
export async function phpunit(args: string[], options: ProcessOptions): Promise<number> {
	const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
	const env = { WORDPRESS_DIR: wp.dir, WORDPRESS_HOST: new URL(wp.url).host };
	const command = ['-dmemory_limit=1G', join(root, 'vendor/bin/phpunit'), ...args];

	try {
		const code = await start('php', command, { cwd: root, env, ...options }).exited;
		if (code !== 0 && wp.phpLog()) console.error(`PHP's log ends:\n${wp.phpLog().slice(-4000)}`);

		return code;
	} finally {
		await wp.stop();
	}
}
