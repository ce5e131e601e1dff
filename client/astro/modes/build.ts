import { mkdirSync, renameSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { completeOutput } from '../../engine/complete-output.ts';
import { finishBuild, totalsOf } from '../../engine/finish-build.ts';
import { type PlannedSite, Pipeline } from '../../engine/pipeline.ts';
import { refresh } from '../../engine/sources.ts';
import { PATHS, type TrailingSlash } from '../../urls/paths.ts';
import { buildWithoutServer } from '../adapter.ts';
import { builtFile } from '../astro-paths.ts';
import { unknownSite } from '../build-target.ts';
import { isOnDemand, isProjectRoute } from '../routing.ts';
import type { Mode, Setup } from './mode.ts';

/** Runs Chisel under `astro build`. A build always asks WordPress for changes. */
export function buildMode({ settings, project, config, routes, sources, log }: Setup): Mode {
	const hasAdapter = config.adapter !== undefined;
	const ownPages = new Set<string>();
	const pipeline = new Pipeline(settings, project, log);
	const started = performance.now();
	const loading = pipeline.load({
		maxAge: 0,
		refreshSources: (rebuild) => refresh(sources, settings, log, { rebuild }),
	});

	// The content loads while Astro sets up. The first hook that awaits the content reports a
	// failure.
	loading.catch(() => undefined);

	if (!config.site && project.hasViews) {
		log.warn(unknownSite(project));
	}

	return {
		plannedSite: () => loading,
		listOwnPage: (path) => ownPages.add(path),
		hooks: {
			'astro:config:done': (hook) => {
				const onDemand = routes.filter(isProjectRoute).filter(isOnDemand);

				if (onDemand.length > 0 && !hasAdapter && config.output === 'static') {
					buildWithoutServer(hook);
					log.warn(
						`A static build leaves out ${onDemand.map(({ entrypoint }) => entrypoint).join(', ')}. ` +
							'What is not prerendered needs "chisel serve", or an Astro adapter.',
					);
				}
			},
			// Astro empties the output folder after this hook, so a failure here keeps the last build.
			'astro:build:start': async () => {
				await loading;
			},
			'astro:build:done': async ({ dir, pages }) => {
				const loaded = await loading;
				const planned = pipeline.listOwnPages(ownPages)
					? { ...loaded, plan: pipeline.plan(loaded.content) }
					: loaded;
				const folder = fileURLToPath(dir);
				const previews = project.hasViews && hasAdapter;
				const publicFolder = fileURLToPath(config.publicDir);
				const build = {
					folder,
					publicFolder,
					project,
					isStaticSite: project.hasViews && !hasAdapter,
				};

				moveIntoPlace(folder, planned, project.trailingSlash);
				await completeOutput(folder, planned, { search: project.search, previews });
				await finishBuild(build, { pipeline, planned }, settings, log);
				await pipeline.close();
				log.info(`${totalsOf(planned, pages.length, (performance.now() - started) / 1000)}.`);
			},
		},
	};
}

/** Moves each page that Astro has not written to the page's own file. */
function moveIntoPlace(folder: string, { plan }: PlannedSite, trailingSlash?: TrailingSlash): void {
	const moves = [...plan.routes.values()]
		.filter(({ kind, path }) => kind === 'page' && path !== PATHS.notFound)
		.map(({ path, file }) => ({ from: builtFile(path, trailingSlash), to: file }))
		.filter(({ from, to }) => from !== to);
	const parked = (at: number): string => join(folder, `.moving-${at}`);

	// All pages leave first, because `/a.html/index.html` is in the way of its own file, `/a.html`.
	moves.forEach(({ from }, at) => renameSync(join(folder, from), parked(at)));

	for (const { from } of moves.toSorted((a, b) => b.from.length - a.from.length)) {
		try {
			rmdirSync(dirname(join(folder, from)));
		} catch {
			// The folder still holds the pages below this one.
		}
	}

	moves.forEach(({ to }, at) => {
		mkdirSync(dirname(join(folder, to)), { recursive: true });
		renameSync(parked(at), join(folder, to));
	});
}
