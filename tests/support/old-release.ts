/** The code of an earlier release, taken from git's history and built with its own dependencies. */
import { cp, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cached } from '../../tools/cache.ts';
import { withTarballUrls } from '../../tools/lock-file.js';
import { root, TSC } from '../../tools/paths.ts';
import { run } from '../../tools/processes.ts';

const COMMITS = {
	'0.1.0': '821c5e79f5216dd73770cc9a5b75ed1c8c50b42b',
	'0.2.0': 'c681d317004182abf3c46285fe02daeeb5545d45',
};

export type Release = keyof typeof COMMITS;

/** Makes sure that the clone has a commit. A shallow clone fetches it from its origin. */
async function ensureCommit(commit: string): Promise<void> {
	const git = (...args: string[]) =>
		run('git', args, { cwd: root, env: { GIT_TERMINAL_PROMPT: '0' } });

	try {
		await git('cat-file', '-e', commit).catch(() => git('fetch', 'origin', commit));
	} catch (cause) {
		throw new Error(
			`The upgrade test needs commit ${commit}, which is not here and could not be fetched. Run the tests in a clone with the full history.`,
			{ cause },
		);
	}
}

/** Gives a folder that holds the release: `plugin/` less its scripts, `site/`, and the built library. */
export function oldRelease(version: Release): Promise<string> {
	return cached(`release-${version}`, async (cwd) => {
		const archive = join(cwd, 'release.tar');
		const manifest = join(cwd, 'package.json');

		await ensureCommit(COMMITS[version]);
		await run('git', ['archive', `--output=${archive}`, COMMITS[version]], { cwd: root });
		await run('tar', ['-xf', archive], { cwd });
		await rm(archive);

		// Today's compiler builds the library, so most of its development tools are not installed.
		const fields = JSON.parse(await readFile(manifest, 'utf8'));
		const lock = join(cwd, 'package-lock.json');

		fields.devDependencies = { astro: fields.devDependencies.astro };
		delete fields.workspaces;
		await writeFile(manifest, JSON.stringify(fields));
		await writeFile(lock, withTarballUrls(await readFile(lock, 'utf8')));

		await run('npm', ['install', '--ignore-scripts', '--prefer-offline', '--no-audit'], { cwd });
		await run(
			process.execPath,
			[join(root, TSC), '-p', 'client', '--noCheck', '--types', 'astro'],
			{ cwd },
		);
		await cp(join(cwd, 'client/astro'), join(cwd, 'dist/astro'), {
			recursive: true,
			filter: (file) => !file.endsWith('.ts'),
		});
	});
}
