// This file is JavaScript because bin/install.js imports it before Node 24 is installed.
import { execFileSync } from 'node:child_process';

/** @typedef {{ name?: string, version?: string, resolved?: string, inBundle?: boolean }} Locked */

/**
 * Gives a lock file in which each package has the URL of its tarball in the user's registry. The
 * committed file names no registry, so npm would first fetch every package's metadata, which takes
 * longer than the tarballs do. npm still checks each tarball against its hash.
 *
 * @param {string} text
 * @returns {string}
 */
export function withTarballUrls(text) {
	const setting = execFileSync('npm', ['config', 'get', 'registry'], { encoding: 'utf8' });
	const registry = setting.trim().replace(/\/$/, '');

	/** @type {unknown} */
	const parsed = JSON.parse(text);
	const lock = /** @type {{ packages: Record<string, Locked> }} */ (parsed);

	for (const [path, locked] of Object.entries(lock.packages)) {
		const name = locked.name ?? path.split('node_modules/').at(-1) ?? '';

		if (path.includes('node_modules/') && locked.version && !locked.inBundle) {
			locked.resolved ??= `${registry}/${name}/-/${name.split('/').at(-1)}-${locked.version}.tgz`;
		}
	}

	return JSON.stringify(lock);
}
