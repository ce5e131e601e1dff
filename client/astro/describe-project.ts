import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { AstroConfig, IntegrationResolvedRoute } from 'astro';
import { listFiles } from '../engine/files.ts';
import type { Options } from '../engine/options.ts';
import type { Project } from '../engine/project.ts';
import { infoOf } from '../sources/source.ts';
import { asFolder, PATHS } from '../urls/paths.ts';
import { fileOf } from './virtual-modules.ts';

/** Sums up Astro's config, the project's routes and Chisel's options for the engine. */
export function describeProject(
	options: Options,
	config: AstroConfig,
	projectRoutes: IntegrationResolvedRoute[],
	blocks: string[],
	port: number,
): Project {
	const hasViews = options.view !== undefined;

	return {
		hasViews,
		origin: new URL(config.site ?? `http://localhost:${port}`).origin,
		base: `/${config.base}`.replace(/^\/+/, '/').replace(/\/$/, ''),
		search: hasViews && options.search,
		trailingSlash: config.trailingSlash,
		redirects: options.redirects,
		words: options.words,
		mediaHosts: options.mediaHosts,
		blocks,
		sources: options.sources.map(infoOf),
		fieldsFile: fileOf(options, 'fields', config),
		reserved: projectRoutes.flatMap(reservedPath),
		publicFiles: existsSync(config.publicDir) ? listFiles(fileURLToPath(config.publicDir)) : [],
	};
}

/** Gives the path that a route of the project takes from Chisel, if the route has a fixed one. */
function reservedPath({ pathname, type }: IntegrationResolvedRoute): string[] {
	if (pathname === undefined) {
		return [];
	}

	if (pathname === '/404') {
		return [PATHS.notFound];
	}

	return [type === 'endpoint' ? pathname : asFolder(pathname)];
}
