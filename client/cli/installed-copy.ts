import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Log } from '../log.ts';

interface Manifest {
	dependencies?: Record<string, string>;
}

interface Lockfile {
	packages?: Record<string, { integrity?: string }>;
}

/** Gives the path of the site's tarball of Chisel, if another one is what npm installed. */
function replacedTarball(root: string): string | undefined {
	const readJson = (name: string): unknown => JSON.parse(readFileSync(join(root, name), 'utf8'));

	try {
		const wanted = (readJson('package.json') as Manifest).dependencies?.['chisel-wp'];
		const path = /^file:(.+\.tgz)$/.exec(wanted ?? '')?.[1];
		const { packages } = readJson('node_modules/.package-lock.json') as Lockfile;
		const installed = packages?.['node_modules/chisel-wp']?.integrity;

		if (!path || !installed?.startsWith('sha512-')) return undefined;

		const hash = createHash('sha512').update(readFileSync(resolve(root, path)));

		return installed.includes(hash.digest('base64')) ? undefined : path;
	} catch {
		// Another package manager installed it, or the tarball was not deployed with the site.
		return undefined;
	}
}

/**
 * Warns when the site's tarball of Chisel has been replaced but not installed. A plain
 * `npm install` trusts the lock file, and keeps the old code without a word.
 */
export function warnOfReplacedTarball(root: string, log: Log): void {
	const path = replacedTarball(root);

	if (path) {
		log.warn(
			`${path} has changed since it was installed, so the old code still runs. Install it: npm install "file:${path}"`,
		);
	}
}
