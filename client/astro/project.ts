import type { AstroConfig, IntegrationResolvedRoute } from 'astro';
import { z } from 'zod';
import type { PlanOptions } from '../plan/route.ts';
import { asFolder, PATHS } from '../urls/paths.ts';

const optionsSchema = z.strictObject({
	/**
	 * The component that renders each `page` of the plan, such as `./src/views/View.astro`.
	 * Without it Chisel adds no pages, and content comes through the loader alone.
	 */
	view: z.string().optional(),
	/** Build `/search/` and its index. Default: `true`. */
	search: z.boolean().default(true),
	/** Old paths, each with its new path or URL. */
	redirects: z.record(z.string(), z.string()).default({}),
	/** Other hosts that old posts have media on, such as `old.example.com`. */
	mediaHosts: z.array(z.string()).default([]),
});

export type ChiselOptions = z.input<typeof optionsSchema>;
type Options = z.output<typeof optionsSchema>;

/** All that Chisel needs to know of an Astro project. Plain JSON. */
export interface Project extends PlanOptions {
	hasViews: boolean;
	mediaHosts: string[];
}

export function parseOptions(options: ChiselOptions): Options {
	const { data, error } = optionsSchema.safeParse(options);

	if (!data) {
		throw new Error(`Mend the options of chisel() in Astro's config:\n${z.prettifyError(error)}`);
	}

	return data;
}

export function describeProject(
	options: Options,
	config: AstroConfig,
	ownRoutes: IntegrationResolvedRoute[],
	port: number,
): Project {
	const hasViews = options.view !== undefined;

	return {
		hasViews,
		origin: new URL(config.site ?? `http://localhost:${port}`).origin,
		base: `/${config.base}`.replace(/^\/+/, '/').replace(/\/$/, ''),
		search: hasViews && options.search,
		redirects: options.redirects,
		mediaHosts: options.mediaHosts,
		reserved: ownRoutes.flatMap(reservedPath),
	};
}

function reservedPath({ pathname, type }: IntegrationResolvedRoute): string[] {
	if (pathname === undefined) {
		return [];
	}

	if (pathname === '/404') {
		return [PATHS.notFound];
	}

	return [type === 'endpoint' ? pathname : asFolder(pathname)];
}
