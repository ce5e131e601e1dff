import type { PlannedSite } from '../../engine/pipeline.ts';
import type { Setup } from './mode.ts';

/**
 * Gives a function that loads the site on its first call, and then closes the pipeline. WordPress
 * is asked only if nothing is stored.
 */
export function loadFromStore({ settings, project, log }: Setup): () => Promise<PlannedSite> {
	let loading: Promise<PlannedSite> | undefined;

	async function load(): Promise<PlannedSite> {
		const { Pipeline } = await import('../../engine/pipeline.ts');
		const pipeline = new Pipeline(settings, project, log);

		return pipeline.load({ maxAge: Infinity }).finally(() => pipeline.close());
	}

	return () => (loading ??= load());
}
