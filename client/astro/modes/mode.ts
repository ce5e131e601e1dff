import type { AstroConfig, AstroIntegration, IntegrationResolvedRoute } from 'astro';
import type { Log } from '../../log.ts';
import type { Settings } from '../../settings/settings.ts';
import type { Edition } from '../pipeline.ts';
import type { Project } from '../project.ts';

/** What is known once Astro has read its config and routes. */
export interface Setup {
	settings: Settings;
	project: Project;
	config: AstroConfig;
	ownRoutes: IntegrationResolvedRoute[];
	log: Log;
}

/** The part of the integration that differs between a build, the dev server and `chisel serve`. */
export interface Mode {
	edition(): Promise<Edition>;
	hooks: Pick<
		AstroIntegration['hooks'],
		'astro:build:start' | 'astro:build:done' | 'astro:server:setup' | 'astro:server:done'
	>;
}
