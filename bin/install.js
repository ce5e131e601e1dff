// Installs the npm packages if any is missing. It is JavaScript because Node 24, which runs the
// other scripts as TypeScript, is one of those packages.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @typedef {Record<string, { version: string, optional?: boolean }>} Packages */

/**
 * @param {string} lockfile
 * @returns {Packages}
 */
function packagesIn(lockfile) {
	/** @type {unknown} */
	const lock = existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')) : { packages: {} };

	return /** @type {{ packages: Packages }} */ (lock).packages;
}

const installed = packagesIn('node_modules/.package-lock.json');

const isComplete = Object.entries(packagesIn('package-lock.json')).every(
	([path, { version, optional }]) =>
		path === '' || optional || installed[path]?.version === version,
);

if (!isComplete || !existsSync('node_modules/node/bin/node')) {
	console.log('Installing npm packages. The first time takes a few minutes…');

	const flags = ['--no-save', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];

	process.exitCode = spawnSync('npm', ['install', ...flags], { stdio: 'inherit' }).status ?? 1;
}
