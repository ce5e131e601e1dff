import { exec } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { VERSION } from '../version.ts';

/** The folder of the copy of this package that is running. */
export const PACKAGE_DIR = fileURLToPath(new URL('../..', import.meta.url));

/** The name that `npm pack` gives this package's tarball. */
export const TARBALL_NAME = `chisel-wp-${VERSION}.tgz`;

const CONTENTS = ['bin/chisel.js', 'dist', 'site', 'LICENSE', 'README.md'];

/** The fields of package.json that make sense only beside the source code. */
const CHECKOUT_FIELDS = [
	'allowScripts',
	'devDependencies',
	'onDemandDependencies',
	'overrides',
	'scripts',
	'workspaces',
];

/** Matches the files that working in a checkout leaves in site/. */
const LOCAL_FILE = /^(\.astro|\.chisel|dist|node_modules|\.env(?!\.example$).*|.*\.test\.ts)$/;

/** Tells whether a file or folder within site/ belongs to the starter. */
export function isStarterFile(path: string): boolean {
	return !LOCAL_FILE.test(basename(path));
}

/** Copies the running package into a folder, without the scripts and tools that need a checkout. */
export async function copyPackage(dir: string): Promise<void> {
	const manifest = JSON.parse(await readFile(join(PACKAGE_DIR, 'package.json'), 'utf8')) as object;
	const fields = Object.entries(manifest).filter(([name]) => !CHECKOUT_FIELDS.includes(name));

	for (const name of CONTENTS.filter((each) => existsSync(join(PACKAGE_DIR, each)))) {
		const filter = name === 'site' ? isStarterFile : undefined;

		await cp(join(PACKAGE_DIR, name), join(dir, name), { recursive: true, filter });
	}

	await writeFile(
		join(dir, 'package.json'),
		JSON.stringify(Object.fromEntries(fields), null, '\t'),
	);
}

/** Packs the running package as an npm tarball. */
export async function pack(): Promise<Buffer> {
	const dir = await mkdtemp(join(tmpdir(), 'chisel-pack-'));

	try {
		await copyPackage(dir);
		await promisify(exec)('npm pack --loglevel=error', { cwd: dir });

		return await readFile(join(dir, TARBALL_NAME));
	} finally {
		await rm(dir, { recursive: true, force: true });
	}
}
