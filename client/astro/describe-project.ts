import type { AstroConfig, IntegrationResolvedRoute } from 'astro';
import type { Options } from '../engine/options.ts';
import type { Project } from '../engine/project.ts';
import { asFolder, PATHS } from '../urls/paths.ts';

export function describeProject(
	options: Options,
	config: AstroConfig,
	projectRoutes: IntegrationResolvedRoute[],
	port: number,
): Project {
	const hasViews = options.view !== undefined;

	return {
		hasViews,
		origin: new URL(config.site ?? `http://localhost:${port}`).origin,
		base: `/${config.base}`.replace(/^\/+/, '/').replace(/\/$/, ''),
		search: hasViews && options.search,
		redirects: options.redirects,
		mediaHosts: options.mediaHosts,
		reserved: projectRoutes.flatMap(reservedPath),
	};
}

function reservedPath({ pathname, type }: IntegrationResolvedRoute): string[] {
	if (pathname === undefined) {
		return [];
	}

	if (pathname === '/404') {
		return [PATHS.notFound];
	}

	return [type === 'endpoint' ? pathname : asFolder(pathname)];
}
