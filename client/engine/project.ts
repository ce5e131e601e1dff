import type { PlanOptions } from '../plan/route.ts';
import type { SourceInfo } from '../sources/source.ts';

/**
 * Describes an Astro project to the engine. The description is plain JSON, so that a bundle can
 * store it.
 */
export interface Project extends PlanOptions {
	hasViews: boolean;
	mediaHosts: string[];
	/** The blocks that the project swaps for components. */
	blocks?: string[];
	sources?: SourceInfo[];
	/** The absolute path of the file that declares the project's fields. */
	fieldsFile?: string | undefined;
}
