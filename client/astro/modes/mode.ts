import type { AstroConfig, AstroIntegration, IntegrationResolvedRoute } from 'astro';
import type { PlannedSite } from '../../engine/pipeline.ts';
import type { Project } from '../../engine/project.ts';
import type { Log } from '../../log.ts';
import type { Settings } from '../../settings/settings.ts';
import type { Source } from '../../sources/source.ts';
import type { SourceScan } from '../source-scan.ts';

/** Everything that a mode is given, once Astro has read its config and routes. */
export interface Setup {
	settings: Settings;
	project: Project;
	config: AstroConfig;
	/** All of Astro's routes. Under `astro dev`, the list follows the project's files. */
	routes: IntegrationResolvedRoute[];
	scan: SourceScan;
	sources: Source[];
	log: Log;
}

/** The part of the integration that differs between a build, the dev server and `chisel serve`. */
export interface Mode {
	plannedSite(): Promise<PlannedSite>;
	/** Is told of each own page that belongs in the sitemap, as the page renders. */
	listOwnPage?(path: string): void;
	hooks: Pick<
		AstroIntegration['hooks'],
		| 'astro:config:done'
		| 'astro:build:start'
		| 'astro:build:done'
		| 'astro:server:setup'
		| 'astro:server:done'
	>;
}
