import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digest } from '../../digest.ts';
import { listFiles } from '../../engine/files.ts';
import type { PlannedSite } from '../../engine/pipeline.ts';
import type { Project } from '../../engine/project.ts';
import type { Mode, Setup } from './mode.ts';
import { loadFromStore } from './stored.ts';

/** The names of the parts of a bundle's folder. */
export const BUNDLE = {
	entry: 'server/entry.mjs',
	projectFiles: 'client',
	report: 'report-v1.json',
};

/**
 * Describes a compiled project to `chisel serve`. The report is written into the bundle as JSON.
 */
export interface CompileReport {
	project: Project;
	/**
	 * The digest of each file that the project itself built (own pages, `public/`, bundled assets),
	 * by path.
	 */
	projectFiles: Record<string, string>;
	/** The digest of each file of the views' code, by which a damaged bundle is noticed. */
	serverFiles: Record<string, string>;
	hasOwnPages: boolean;
	/**
	 * The cursor of the content that the project's own pages read. Missing if they read no content.
	 */
	ownPagesCursor?: string | null;
	/**
	 * Whether the views import `astro:content`, whose WordPress items are then frozen in the bundle.
	 */
	viewsReadCollections: boolean;
}

/** Compiles Chisel's views into a server bundle, and prerenders only the project's own pages. */
export function compileMode(setup: Setup, folder: string): Mode {
	const stored = loadFromStore(setup);
	const onDemand = setup.projectRoutes.find(
		(route) => route.type !== 'redirect' && !route.isPrerendered,
	);
	let read: PlannedSite | undefined;

	if (onDemand) {
		throw new Error(
			`chisel serve publishes static files, but ${onDemand.entrypoint} is not prerendered. ` +
				'Prerender it, or deploy with an Astro adapter instead.',
		);
	}

	return {
		plannedSite: async () => (read = await stored()),
		hooks: {
			'astro:build:done': ({ dir }) => {
				const output = fileURLToPath(dir);
				const hasOwnPages = setup.projectRoutes.length > 0;
				const report: CompileReport = {
					project: setup.project,
					projectFiles: digestsIn(output),
					serverFiles: digestsIn(join(folder, dirname(BUNDLE.entry))),
					hasOwnPages,
					ownPagesCursor: hasOwnPages ? read?.content.cursor : undefined,
					viewsReadCollections: read !== undefined && holdsCollections(folder),
				};

				writeFileSync(join(folder, BUNDLE.report), JSON.stringify(report));
			},
		},
	};
}

/** Gives the digest of each file below a folder, by path. */
export function digestsIn(folder: string): Record<string, string> {
	return Object.fromEntries(
		listFiles(folder).map((path) => [path, digest(readFileSync(join(folder, path)))]),
	);
}

/** Tells whether a bundle imports `astro:content`, by a chunk that Astro adds only in that case. */
function holdsCollections(folder: string): boolean {
	return listFiles(join(folder, dirname(BUNDLE.entry))).some((path) =>
		path.includes('data-layer-content'),
	);
}
