import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digest } from '../../digest.ts';
import { listFiles } from '../../engine/files.ts';
import type { PlannedSite } from '../../engine/pipeline.ts';
import type { Project } from '../../engine/project.ts';
import type { Mode, Setup } from './mode.ts';
import { loadFromStore } from './stored.ts';

/** `chisel serve` sets this to a folder, to get a bundle there instead of a site. */
export const COMPILE_VARIABLE = 'CHISEL_INTERNAL_COMPILE';

/** Names inside that folder. */
export const BUNDLE = {
	entry: 'server/entry.mjs',
	projectFiles: 'client',
	report: 'report-v1.json',
};

/** What a compile found out. */
export interface CompileReport {
	project: Project;
	/** The project's own output (pages, `public/`, bundled assets): path to digest. */
	projectFiles: Record<string, string>;
	hasOwnPages: boolean;
	/** The cursor of the content that its own pages read, if they read any. */
	ownPagesCursor?: string | null;
	/** The views import `astro:content`, whose WordPress items are then fixed in the bundle. */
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
					projectFiles: Object.fromEntries(
						listFiles(output).map((path) => [path, digest(readFileSync(join(output, path)))]),
					),
					hasOwnPages,
					ownPagesCursor: hasOwnPages ? read?.content.cursor : undefined,
					viewsReadCollections: read !== undefined && holdsCollections(folder),
				};

				writeFileSync(join(folder, BUNDLE.report), JSON.stringify(report));
			},
		},
	};
}

/** Astro adds this chunk only to a server bundle that imports `astro:content`. */
function holdsCollections(folder: string): boolean {
	return listFiles(join(folder, dirname(BUNDLE.entry))).some((path) =>
		path.includes('data-layer-content'),
	);
}
