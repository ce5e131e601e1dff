import { join } from 'node:path';
import { root } from '../tools/paths.ts';
import { start } from '../tools/processes.ts';
import { phpunit } from '../tools/test/phpunit.ts';

const [part, ...args] = process.argv.slice(2);

process.exitCode =
	part === 'php'
		? await phpunit(args, { stdio: 'inherit' })
		: await start(
				process.execPath,
				[join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...args],
				{
					cwd: root,
					stdio: 'inherit',
				},
			).exited;
