import { type Edition, Pipeline } from '../pipeline.ts';
import type { Setup } from './mode.ts';

/** Loads once, if asked at all, from the store if there is one, and leaves nothing open. */
export function storedEdition({ settings, project, log }: Setup): () => Promise<Edition> {
	let loading: Promise<Edition> | undefined;

	function load(): Promise<Edition> {
		const pipeline = new Pipeline(settings, project, log);

		return pipeline.load({ maxAge: Infinity }).finally(() => pipeline.close());
	}

	return () => (loading ??= load());
}
