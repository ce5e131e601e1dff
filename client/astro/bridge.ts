import type { Log } from '../log.ts';
import type { PageRoute } from '../plan/route.ts';
import type { Content } from '../prepare/content.ts';

export type PlannedPage = Pick<PageRoute, 'path' | 'page'>;

/** What the integration offers to code that Astro bundles. */
export interface Bridge {
	content(): Promise<Content>;
	pages(): Promise<PlannedPage[]>;
	/** Astro's `base`, without a trailing slash. */
	base: string;
}

/**
 * Pages and loaders are bundled, and so get their own copy of every module. A global symbol is the
 * one thing that they share with the integration.
 */
const SHARED = Symbol.for('chisel-wp');

export const shared = ((globalThis as Record<symbol, unknown>)[SHARED] ??= {}) as {
	bridge?: Bridge;
	/** Set by `chisel build`, which silences Astro's line for each page but not Chisel's own. */
	log?: Log;
};

export function bridge(): Bridge {
	if (!shared.bridge) {
		throw new Error(
			"Chisel's integration is not running here. Add chisel() to `integrations` in Astro's " +
				'config, and prerender in the Node process that runs the build (no parallelPrerender).',
		);
	}

	return shared.bridge;
}
