import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { FileRoute } from '../plan/route.ts';
import { PATHS } from '../urls/paths.ts';

/** Lists of rules, where the project's own come first and Chisel's follow. */
const RULE_FILES: string[] = [PATHS.redirects, PATHS.htaccess];

/** The file that holds a route: `/about/` is `/about/index.html`. */
export function fileOf(path: string): string {
	return path.endsWith('/') ? `${path}index.html` : path;
}

/** Every file below a folder, as a path on the site. */
export function listFiles(folder: string): string[] {
	return readdirSync(folder, { recursive: true, withFileTypes: true })
		.filter((entry) => entry.isFile())
		.map((entry) => `/${relative(folder, join(entry.parentPath, entry.name))}`)
		.map((path) => path.replaceAll(sep, '/'));
}

/** A file route's text, given the folder of the project's own output. The project's file wins. */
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
