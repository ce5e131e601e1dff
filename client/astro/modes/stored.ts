import { type PlannedSite, Pipeline } from '../../engine/pipeline.ts';
import type { Setup } from './mode.ts';

/** Loads once, if asked at all, from the store if there is one, and leaves nothing open. */
export function loadFromStore({ settings, project, log }: Setup): () => Promise<PlannedSite> {
	let loading: Promise<PlannedSite> | undefined;

	function load(): Promise<PlannedSite> {
		const pipeline = new Pipeline(settings, project, log);

		return pipeline.load({ maxAge: Infinity }).finally(() => pipeline.close());
	}

	return () => (loading ??= load());
}
