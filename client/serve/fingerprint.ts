import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeDigest } from '../code-digest.ts';
import { digest } from '../digest.ts';
import type { Settings } from '../settings/settings.ts';

const GENERATED = /^(node_modules|dist|\..*)$/;

/**
 * Matches the files at the top of a project that shape a build. Logs and the like must not cause a
 * compile.
 */
const CONFIG_FILE = /^\.env|\.(c?m?[jt]s|json|ya?ml|lock)$/;

/**
 * Hashes everything that shapes a bundle: the project's code, Chisel's code and the site's address.
 */
export function fingerprint({ root, dataDir, siteUrl, port }: Settings): string {
	const top = readdirSync(root, { withFileTypes: true });
	const folders = top
		.filter((entry) => entry.isDirectory() && !GENERATED.test(entry.name))
		.map((entry) => join(root, entry.name));
	const files = [
		...top.filter(({ name }) => CONFIG_FILE.test(name)).map(({ name }) => join(root, name)),
		...folders.flatMap((folder) => walk(folder, dataDir)),
	];

	const stamps = files.sort().map((file) => {
		const stats = statSync(file, { throwIfNoEntry: false });

		return [file, stats?.size, stats?.mtimeMs];
	});

	return digest(JSON.stringify([siteUrl ?? port, stamps, codeDigest()]));
}

function walk(folder: string, dataDir: string): string[] {
	if (folder === dataDir) {
		return [];
	}

	return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
		entry.isDirectory() ? walk(join(folder, entry.name), dataDir) : [join(folder, entry.name)],
	);
}
