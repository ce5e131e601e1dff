import { join } from 'node:path';
import { root } from '../paths.ts';
import { start, type ProcessOptions } from '../processes.ts';
import { startWordPress } from '../wordpress/native.ts';

export interface Run {
	ok: boolean;
	output: string;
}

/** Runs a program of node_modules or vendor, named by its path, in the checkout. */
export async function runTool(
	[tool = '', ...args]: string[],
	options?: ProcessOptions,
): Promise<Run> {
	const child = start(join(root, tool), args, { cwd: root, ...options });

	return { ok: (await child.exited) === 0, output: child.output() };
}

export function vitest(args: string[], options?: ProcessOptions): Promise<Run> {
	return runTool(['node_modules/.bin/vitest', 'run', ...args], options);
}

/** Runs PHPUnit on a WordPress of its own. */
export async function phpunit(args: string[], options?: ProcessOptions): Promise<Run> {
	const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
	const env = { WORDPRESS_DIR: wp.dir, WORDPRESS_HOST: new URL(wp.url).host };

	try {
		const run = await runTool(['vendor/bin/phpunit', ...args], { env, ...options });

		// WordPress sends a fatal error to its log, and nowhere else.
		if (!run.ok && wp.phpLog()) console.error(`PHP's log ends:\n${wp.phpLog().slice(-4000)}`);

		return run;
	} finally {
		await wp.stop();
	}
}
