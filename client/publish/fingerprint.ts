import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeDigest } from '../code-digest.ts';
import { digest } from '../digest.ts';
import type { Settings } from '../settings/settings.ts';
import { PATHS } from '../urls/paths.ts';

const GENERATED = /^(node_modules|dist|\..*)$/;

/**
 * Matches the files at the top of a project that shape a build. Logs and the like must not cause a
 * compile.
 */
const CONFIG_FILE = /^\.env|\.(c?m?[jt]s|json|ya?ml|lock)$/;
const CODE_FILE = /\.(astro|mdx|svelte|vue|[cm]?[jt]sx?)$/;
const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];

/**
 * Hashes everything that shapes a bundle: the project's files, the variables that they name, Chisel's code
 * and the site's address. Times of change are left out, because a host builds from a fresh clone.
 */
export function fingerprint({ root, dataDir, siteUrl, port }: Settings): string {
	const top = readdirSync(root, { withFileTypes: true }).filter((entry) =>
		entry.isFile() || entry.name.startsWith('.env')
			? CONFIG_FILE.test(entry.name)
			: !GENERATED.test(entry.name),
	);
	const skipped = new Set([dataDir, realpathSync(root)]);
	const files = top.flatMap(({ name }) => filesAt(join(root, name), skipped));
	const named = new Set<string>();

	const digests = [...files.sort(), ...lockFilesAbove(root)].map((file) => {
		const bytes = readFileSync(file);
		const code = CODE_FILE.test(file) ? bytes.toString() : '';

		code.match(/\b[A-Z][A-Z\d_]+\b/g)?.forEach((name) => named.add(name));

		return [file, digest(bytes)];
	});
	const variables = Object.entries(process.env).filter(
		([name]) => name.startsWith('PUBLIC_') || named.has(name),
	);

	return digest(JSON.stringify([siteUrl ?? port, digests, variables.sort(), codeDigest()]));
}

/** Lists the files at or below a path, apart from earlier builds. Links are followed, each folder once. */
function filesAt(path: string, skipped: Set<string>): string[] {
	const stats = statSync(path, { throwIfNoEntry: false });

	if (!stats?.isDirectory()) {
		return stats?.isFile() ? [path] : [];
	}

	const real = realpathSync(path);

	if (skipped.has(path) || skipped.has(real) || existsSync(join(path, PATHS.manifest))) {
		return [];
	}

	skipped.add(real);

	return readdirSync(path)
		.filter((name) => name !== 'node_modules' && name !== '.git')
		.flatMap((name) => filesAt(join(path, name), skipped));
}

/** Finds the lock files of a workspace that the project is part of. */
function lockFilesAbove(folder: string): string[] {
	const parent = dirname(folder);
	const found = LOCK_FILES.map((name) => join(parent, name)).filter((file) => existsSync(file));

	return parent === folder ? [] : [...found, ...lockFilesAbove(parent)];
}
