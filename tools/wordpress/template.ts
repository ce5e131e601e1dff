/** WordPress is installed once for each version of its files, and cloned from then on. */
import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, linkSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { cp, readFile, rm } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { cached } from '../cache.ts';
import { temporaryFolder } from '../leftovers.ts';
import { run } from '../processes.ts';
import { OFFLINE, OFFLINE_PLUGIN, writeConfig } from './config.ts';
import { chosenCore, copyCore, coreVersion, npmCore } from './core.ts';
import { startDatabase } from './database.ts';

const INSTALL_SCRIPT = join(import.meta.dirname, 'install.php');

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

/**
 * Gives the folder of an installed WordPress with no content, which holds its `files` and its
 * `database`.
 */
export async function installedTemplate(): Promise<string> {
	const core = chosenCore() ?? (await npmCore());
	const name = `installed-${coreVersion(core)}-${await fingerprint(core)}`;

	return cached(name, (template) => install(core, template));
}

function linkOrCopy(from: string, to: string): void {
	try {
		linkSync(from, to);
	} catch {
		copyFileSync(from, to);
	}
}

function cloneFolder(from: string, to: string, place: (from: string, to: string) => void): void {
	mkdirSync(to, { recursive: true });

	for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
		const original = join(entry.parentPath, entry.name);
		const target = join(to, relative(from, original));

		if (entry.isDirectory()) mkdirSync(target, { recursive: true });
		else place(original, target);
	}
}

/**
 * Copies the template. wp-admin and wp-includes become hard links, since they are large and nothing
 * writes to them.
 */
export function cloneTemplate(template: string, dir: string, dataDir: string): void {
	const files = join(template, 'files');
	mkdirSync(dir, { recursive: true });

	for (const name of readdirSync(files)) {
		if (name === 'wp-admin' || name === 'wp-includes') {
			cloneFolder(join(files, name), join(dir, name), linkOrCopy);
		} else {
			// The timestamps are kept, because OPcache does not cache a file that was just written.
			cpSync(join(files, name), join(dir, name), { recursive: true, preserveTimestamps: true });
		}
	}

	cpSync(join(template, 'database'), dataDir, { recursive: true });
}
