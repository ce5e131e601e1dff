// Tells `chisel build` where a project is built to, and whether it can be built one page at a time.

import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { AstroConfig } from 'astro';
import type { Project } from '../engine/project.ts';
import type { Setup } from './modes/mode.ts';
import { isOnDemand, isProjectRoute } from './routing.ts';

/** What `chisel build` needs of Astro's config. */
export interface BuildTarget {
	project: Project;
	outDir: string;
	publicDir: string;
	hasSite: boolean;
	/** Why only Astro's own build gives the right files, if that is so. */
	needsAstro?: string | undefined;
}

/** Describes the build of a project. `outDir` is the one that the project has chosen. */
export function buildTargetOf(setup: Setup, outDir: URL, livePages: string[]): BuildTarget {
	return {
		project: setup.project,
		outDir: fileURLToPath(outDir),
		publicDir: fileURLToPath(setup.config.publicDir),
		hasSite: Boolean(setup.config.site),
		needsAstro: reasonForAstro(setup, livePages),
	};
}

/** Finds a file of the project's source, whichever ending it has. */
export function sourceFile({ srcDir }: AstroConfig, name: string): string | undefined {
	return ['ts', 'mts', 'js', 'mjs']
		.map((ending) => fileURLToPath(new URL(`${name}.${ending}`, srcDir)))
		.find((file) => existsSync(file));
}

function reasonForAstro(
	{ project, config, routes, scan }: Setup,
	livePages: string[],
): string | undefined {
	const own = routes
		.filter(isProjectRoute)
		.filter(({ entrypoint }) => !livePages.includes(entrypoint));
	const reader = config.integrations.find(
		({ name, hooks }) =>
			name !== 'chisel' && (hooks['astro:build:done'] ?? hooks['astro:build:generated']),
	);
	const hasFile = (...names: string[]): boolean => names.some((name) => sourceFile(config, name));

	const reasons: [applies: unknown, reason: string][] = [
		[!project.hasViews, 'has no views'],
		[config.adapter?.name !== 'chisel-wp/adapter', 'has an adapter'],
		[
			config.output === 'server' || own.some(isOnDemand) || scan.hasServerIslands,
			'renders on demand',
		],
		[
			hasFile('middleware', 'middleware/index', 'fetch', 'actions', 'actions/index'),
			'has middleware or actions',
		],
		[hasFile('content.config'), 'has content collections'],
		[config.i18n ?? own.some(({ type }) => type === 'redirect'), "uses Astro's i18n or redirects"],
		[reader, `uses ${reader?.name}, which works on the finished pages`],
	];

	return reasons.find(([applies]) => applies)?.[1];
}

/** Gives the warning for a site whose address is not known. */
export function unknownSite({ origin }: Project): string {
	return `CHISEL_SITE is not set, so canonical URLs and feeds say ${origin}.`;
}
