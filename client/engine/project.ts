import type { PlanOptions } from '../plan/route.ts';

/** All that Chisel needs to know of an Astro project. Plain JSON. */
export interface Project extends PlanOptions {
	hasViews: boolean;
	mediaHosts: string[];
}
