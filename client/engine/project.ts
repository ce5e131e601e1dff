import type { PlanOptions } from '../plan/route.ts';

/**
 * Describes an Astro project to the engine. The description is plain JSON, so that a bundle can
 * store it.
 */
export interface Project extends PlanOptions {
	hasViews: boolean;
	mediaHosts: string[];
}
