import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { FileRoute } from '../plan/route.ts';
import { PATHS } from '../urls/paths.ts';

/**
 * The files that are lists of rules. Chisel appends its rules to the project's file of the same
 * name.
 */
const RULE_FILES: string[] = [PATHS.redirects, PATHS.htaccess];

/** Gives the file that holds a path: `/about/` is `/about/index.html`. */
export function fileOf(path: string): string {
	return path.endsWith('/') ? `${path}index.html` : path;
}

/** Tells whether there is a file at a path, which may be anything that a visitor has asked for. */
export function isFile(path: string): boolean {
	try {
		return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
	} catch {
		return false;
	}
}

/** Lists every file below a folder, as paths on the site. */
export function listFiles(folder: string): string[] {
	return readdirSync(folder, { recursive: true, withFileTypes: true })
		.filter((entry) => entry.isFile())
		.map((entry) => `/${relative(folder, join(entry.parentPath, entry.name))}`)
		.map((path) => path.replaceAll(sep, '/'));
}

/**
 * Gives the text to write for a file route. A file of the same name in the project's folder
 * replaces Chisel's text, unless the file is a list of rules.
 */
export function textOf(route: FileRoute, projectFolder: string): string {
	const projectFile = join(projectFolder, route.path);

	if (!existsSync(projectFile)) {
		return route.text();
	}

	const projectText = readFileSync(projectFile, 'utf8');

	if (!RULE_FILES.includes(route.path)) {
		return projectText;
	}

	return `${projectText}\n${route.text()}`;
}
