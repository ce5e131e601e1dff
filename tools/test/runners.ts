import { join } from 'node:path';
import { root } from '../paths.ts';
import { start, type ProcessOptions } from '../processes.ts';
import { startWordPress } from '../wordpress/native.ts';

export interface Run {
	ok: boolean;
	code: number;
	output: string;
}

async function finish(command: string, args: string[], options?: ProcessOptions): Promise<Run> {
	const child = start(command, args, { cwd: root, ...options });
	const code = await child.exited;

	return { ok: code === 0, code, output: child.output() };
}

/** Runs a program of node_modules or vendor, named by its path, in the checkout. */
export function runTool([tool = '', ...args]: string[], options?: ProcessOptions): Promise<Run> {
	return finish(join(root, tool), args, options);
}

export function vitest(args: string[], options?: ProcessOptions): Promise<Run> {
	return runTool(['node_modules/.bin/vitest', 'run', ...args], options);
}

/** Runs PHPUnit on a WordPress of its own. */
export async function phpunit(args: string[], options?: ProcessOptions): Promise<Run> {
	const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
	const command = ['-dopcache.enable_cli=1', 'vendor/bin/phpunit', ...args];
	const env = { WORDPRESS_DIR: wp.dir, WORDPRESS_HOST: new URL(wp.url).host };

	try {
		const run = await finish('php', command, { env, ...options });

		// WordPress sends a fatal error to its log, and nowhere else.
		if (!run.ok && wp.phpLog()) console.error(`PHP's log ends:\n${wp.phpLog().slice(-4000)}`);

		return run;
	} finally {
		await wp.stop();
	}
}
