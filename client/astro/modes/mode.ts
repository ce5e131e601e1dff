import type { AstroConfig, AstroIntegration, IntegrationResolvedRoute } from 'astro';
import type { PlannedSite } from '../../engine/pipeline.ts';
import type { Project } from '../../engine/project.ts';
import type { Log } from '../../log.ts';
import type { Settings } from '../../settings/settings.ts';

/** Everything that a mode is given, once Astro has read its config and routes. */
export interface Setup {
	settings: Settings;
	project: Project;
	config: AstroConfig;
	projectRoutes: IntegrationResolvedRoute[];
	log: Log;
}

/** The part of the integration that differs between a build, the dev server and `chisel serve`. */
export interface Mode {
	plannedSite(): Promise<PlannedSite>;
	hooks: Pick<
		AstroIntegration['hooks'],
		'astro:build:start' | 'astro:build:done' | 'astro:server:setup' | 'astro:server:done'
	>;
}
