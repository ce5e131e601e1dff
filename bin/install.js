// Installs the npm packages if any is missing: those of the root, and those of each workspace that
// is named as an argument. It is JavaScript because the other scripts need Node 24, which this one
// installs where the machine's is older.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { withTarballUrls } from '../tools/lock-file.js';

/** npm reads this file in place of the lock file. It exists only during an install. */
const SHRINKWRAP = 'npm-shrinkwrap.json';

const NEEDED_NODE = 24;

/**
 * @typedef {object} LockEntry
 * @property {string} [version]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [devDependencies]
 */

/** @typedef {Record<string, LockEntry>} Packages */

/**
 * @param {string} lockfile
 * @returns {Packages}
 */
function packagesIn(lockfile) {
	/** @type {unknown} */
	const lock = existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')) : { packages: {} };

	return /** @type {{ packages: Packages }} */ (lock).packages;
}

/**
 * @param {string[]} flags
 * @returns {number}
 */
function install(flags) {
	return spawnSync('npm', ['install', ...flags], { stdio: 'inherit' }).status ?? 1;
}

/**
 * Installs in half the time, by sparing npm a request for each package's metadata.
 *
 * @param {string[]} flags
 * @returns {number}
 */
function installFromTarballs(flags) {
	// Ctrl-C ends npm. This process goes on, to remove the file.
	process.once('SIGINT', () => process.exit(130));

	try {
		writeFileSync(SHRINKWRAP, withTarballUrls(readFileSync('package-lock.json', 'utf8')));

		return install(flags);
	} finally {
		rmSync(SHRINKWRAP, { force: true });
	}
}

/**
 * Gives the workspace that holds a newer Node, if this one is too old.
 *
 * @returns {string[]}
 */
function nodeWorkspace() {
	if (parseInt(process.versions.node) >= NEEDED_NODE) {
		return [];
	}

	if (existsSync('/etc/alpine-release')) {
		console.error(`Install Node ${NEEDED_NODE} or later. The one from npm cannot run on Alpine.`);
		process.exit(1);
	}

	return ['tools/node'];
}

rmSync(SHRINKWRAP, { force: true });

const workspaces = [...process.argv.slice(2), ...nodeWorkspace()];
const locked = packagesIn('package-lock.json');
const installed = packagesIn('node_modules/.package-lock.json');

// The lock file lists the root under the empty path.
const isMissing = ['', ...workspaces]
	.flatMap((path) =>
		Object.keys({ ...locked[path]?.dependencies, ...locked[path]?.devDependencies }),
	)
	.some((name) => !installed[`node_modules/${name}`]);

const isOutdated = Object.entries(installed).some(
	([path, { version }]) => locked[path] && locked[path].version !== version,
);

const lacksNode = workspaces.includes('tools/node') && !existsSync('node_modules/node/bin/node');

if (isMissing || isOutdated || lacksNode) {
	console.log('Installing npm packages. The first time takes a minute or two…');

	const flags = ['--no-save', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];

	// A workspace that is installed already is kept up to date too.
	const selected = Object.keys(locked).filter(
		(path) => workspaces.includes(path) || (installed[path] && !path.includes('node_modules/')),
	);

	if (selected.length > 0) {
		flags.push('--workspaces', '--include-workspace-root');
		flags.push(...selected.map((path) => `--workspace=${path}`));
	}

	// A registry may keep its tarballs at other addresses than the usual ones. The pause lets Ctrl-C in.
	if (installFromTarballs(flags) !== 0) {
		setTimeout(() => (process.exitCode = install(flags)), 100);
	}
}
