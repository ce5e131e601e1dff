import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { FileRoute } from '../plan/route.ts';

/** Tells whether there is a file at a path, which may be anything that a visitor has asked for. */
export function isFile(path: string): boolean {
	try {
		return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
	} catch {
		return false;
	}
}

/** Gives the size of a file in bytes, or nothing if there is no such file. */
export function sizeOf(file: string): number | undefined {
	return statSync(file, { throwIfNoEntry: false })?.size;
}

/** Lists every file below a folder, as paths on the site. */
export function listFiles(folder: string): string[] {
	return readdirSync(folder, { recursive: true, withFileTypes: true })
		.filter((entry) => entry.isFile())
		.map((entry) => `/${relative(folder, join(entry.parentPath, entry.name))}`)
		.map((path) => path.replaceAll(sep, '/'));
}

/** Reads a file of the project's `public/` folder, if there is one. */
export function readOwn(path: string, projectFolder: string): string | undefined {
	const file = join(projectFolder, path);

	return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}

/** Gives the text to write for a file route, taking in any file of that name in the project's folder. */
export function textOf(route: FileRoute, projectFolder: string): string {
	return route.text(readOwn(route.path, projectFolder));
}
