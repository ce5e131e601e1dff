/** Runs commands as a user would: on the machine's own Node, with nothing that `npm test` has set. */
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { cached } from '../../tools/cache.ts';
import { temporaryFolder } from '../../tools/leftovers.ts';
import { root } from '../../tools/paths.ts';
import { run, start } from '../../tools/processes.ts';

const SET_BY_TESTS =
	/^(npm_(package|lifecycle|command|execpath|node_execpath|config_(local_prefix|workspaces|user_agent))|NODE(_ENV|_COMPILE_CACHE)?$|VITEST|(MODE|DEV|PROD|SSR|BASE_URL|CI)$)/;

const USER_ENV = {
	...Object.fromEntries(
		Object.keys(process.env)
			.filter((name) => SET_BY_TESTS.test(name))
			.map((name) => [name, undefined]),
	),
	PATH: process.env
		.PATH!.split(delimiter)
		.filter((dir) => !dir.includes('node_modules'))
		.join(delimiter),
	NO_COLOR: '1',
	// npm unpacks with less CPU time on one thread.
	UV_THREADPOOL_SIZE: '1',
	npm_config_prefer_offline: 'true',
	npm_config_fund: 'false',
	npm_config_audit: 'false',
	npm_config_update_notifier: 'false',
	// This answers the question that npx asks before it installs a package.
	npm_config_yes: 'true',
};

/** Starts lines of shell, which stop at the first that fails. */
export function startShell(cwd: string, lines: string, env: NodeJS.ProcessEnv = {}) {
	return start('bash', ['-ec', lines], { cwd, env: { ...USER_ENV, ...env } });
}

/** Runs lines of shell. Gives all that they printed, or throws with it. */
export async function shell(cwd: string, lines: string, env?: NodeJS.ProcessEnv): Promise<string> {
	const child = startShell(cwd, lines, env);

	if ((await child.exited) !== 0) {
		throw new Error(`${lines}\nfailed:\n${child.output()}`);
	}

	return child.output();
}

/** Gives the environment in which a package manager, such as `npm@10.9.11`, comes first on the PATH. */
export async function usingPackageManager(spec: string) {
	const folder = await cached(spec, async (cwd) => {
		writeFileSync(join(cwd, 'package.json'), '{ "allowScripts": { "pnpm": true } }');
		await shell(cwd, `npm install ${spec}`);
	});

	return { PATH: join(folder, 'node_modules/.bin') + delimiter + USER_ENV.PATH };
}

/** Makes a clone with nothing installed, from the work tree as it is now, committed or not. */
export async function freshClone(): Promise<string> {
	const cwd = temporaryFolder('clone').path;
	const files = await run('git', ['ls-files', '-z', '-co', '--exclude-standard'], { cwd: root });

	for (const file of files.split('\0')) {
		if (file && existsSync(join(root, file))) cpSync(join(root, file), join(cwd, file));
	}

	await shell(
		cwd,
		`git init
		git add .
		git -c user.name=Test -c user.email=test@example.com commit --no-gpg-sign -m Snapshot`,
	);

	return cwd;
}
