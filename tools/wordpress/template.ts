/** WordPress is installed once for each version of its files, and cloned from then on. */
import { createHash } from 'node:crypto';
import {
	copyFileSync,
	cpSync,
	existsSync,
	linkSync,
	mkdirSync,
	readdirSync,
	statSync,
} from 'node:fs';
import { cp, readFile, rm } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { cached } from '../cache.ts';
import { temporaryFolder } from '../leftovers.ts';
import { run } from '../processes.ts';
import { OFFLINE, OFFLINE_PLUGIN, writeConfig } from './config.ts';
import { chosenCore, copyCore, coreVersion, npmCore } from './core.ts';
import { startDatabase } from './database.ts';

const INSTALL_SCRIPT = join(import.meta.dirname, 'install.php');

/** The folders that are large, and that nothing writes to. */
export const CORE_FOLDERS = ['wp-admin', 'wp-includes'];

let installed: Promise<string> | undefined;

function filesIn(dir: string): string[] {
	return readdirSync(dir, { recursive: true, withFileTypes: true })
		.filter((entry) => entry.isFile())
		.map((entry) => join(entry.parentPath, entry.name));
}

async function fingerprint(core: string): Promise<string> {
	const hash = createHash('sha256')
		.update(await readFile(INSTALL_SCRIPT))
		.update(await readFile(OFFLINE_PLUGIN));

	for (const file of filesIn(core)) {
		const { size, mtimeMs } = statSync(file);
		hash.update(`${file} ${size} ${mtimeMs}\n`);
	}

	return hash.digest('hex').slice(0, 12);
}

async function install(core: string, template: string): Promise<void> {
	const files = join(template, 'files');
	await copyCore(core, files);
	await cp(OFFLINE_PLUGIN, join(files, 'wp-content/mu-plugins/offline.php'));

	// A socket's path must be short, which the cache's may not be.
	const folder = temporaryFolder('install');
	const socket = join(folder.path, 'db.sock');
	const database = await startDatabase(join(template, 'database'), socket);

	try {
		await writeConfig(files, { ...OFFLINE, DB_HOST: `localhost:${socket}`, DISABLE_WP_CRON: true });
		await run('php', ['-d', 'memory_limit=512M', INSTALL_SCRIPT], { cwd: files });
		await rm(join(files, 'wp-config.php'));
	} finally {
		await database.stop();
		await folder.remove();
	}
}

async function findOrInstall(): Promise<string> {
	const core = chosenCore() ?? (await npmCore());
	const name = `installed-${coreVersion(core)}-${await fingerprint(core)}`;

	return cached(name, (template) => install(core, template));
}

/**
 * Gives the folder of an installed WordPress with no content, which holds its `files` and its
 * `database`.
 */
export function installedTemplate(): Promise<string> {
	return (installed ??= findOrInstall());
}

function linkOrCopy(from: string, to: string): void {
	try {
		linkSync(from, to);
	} catch {
		copyFileSync(from, to);
	}
}

function linkFolder(from: string, to: string): void {
	mkdirSync(to, { recursive: true });

	for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
		const original = join(entry.parentPath, entry.name);
		const target = join(to, relative(from, original));

		if (entry.isDirectory()) mkdirSync(target, { recursive: true });
		else linkOrCopy(original, target);
	}
}

/** Copies the template. The files of the core folders become hard links, unless they are there already. */
export function cloneTemplate(template: string, dir: string, dataDir: string): void {
	const files = join(template, 'files');
	mkdirSync(dir, { recursive: true });

	for (const name of readdirSync(files)) {
		if (!CORE_FOLDERS.includes(name)) {
			// The timestamps are kept, because OPcache does not cache a file that was just written.
			cpSync(join(files, name), join(dir, name), { recursive: true, preserveTimestamps: true });
		} else if (!existsSync(join(dir, name))) {
			linkFolder(join(files, name), join(dir, name));
		}
	}

	cpSync(join(template, 'database'), dataDir, { recursive: true });
}
