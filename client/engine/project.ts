import type { PlanOptions } from '../plan/route.ts';

/**
 * Describes an Astro project to the engine. The description is plain JSON, so that a bundle can
 * store it.
 */
export interface Project extends PlanOptions {
	hasViews: boolean;
	mediaHosts: string[];
	/** The blocks that the project swaps for components. */
	blocks?: string[];
	/** The absolute path of the file that declares the project's fields. */
	fieldsFile?: string | undefined;
}
