import { mkdir, rename, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { completeOutput } from '../../engine/complete-output.ts';
import { fileOf } from '../../engine/files.ts';
import { type PlannedSite, Pipeline } from '../../engine/pipeline.ts';
import { count } from '../../log.ts';
import { TEMPORARY_PATHS } from '../static-paths.ts';
import type { Mode, Setup } from './mode.ts';

/** Runs Chisel under `astro build`. A build always asks WordPress for changes. */
export function buildMode({ settings, project, config, log }: Setup): Mode {
	const pipeline = new Pipeline(settings, project, log);
	const started = performance.now();
	const loading = pipeline.load({ maxAge: 0 });

	// The content loads while Astro sets up. The first hook that awaits the content reports a
	// failure.
	loading.catch(() => undefined);

	if (!config.site && project.hasViews) {
		log.warn(`CHISEL_SITE is not set, so canonical URLs and feeds say ${project.origin}.`);
	}

	function totals({ content }: PlannedSite, pages: number): string {
		const seconds = ((performance.now() - started) / 1000).toFixed(1);
		const made = `${count(pages, 'page')} and ${count(content.assets().size, 'asset')}`;

		return `Built ${made} from ${count(content.entries.size, 'item')} in ${seconds} s.`;
	}

	return {
		plannedSite: () => loading,
		hooks: {
			// Astro empties the output folder after this hook, so a failure here keeps the last build.
			'astro:build:start': async () => {
				await loading;
			},
			'astro:build:done': async ({ dir, pages }) => {
				const planned = await loading;
				const folder = fileURLToPath(dir);
				const previews = project.hasViews && config.adapter !== undefined;

				await moveFromTemporaryPaths(folder, planned);
				await completeOutput(folder, planned, { search: project.search, previews });
				await pipeline.cleanUp(planned);
				await pipeline.close();
				log.info(totals(planned, pages.length));
			},
		},
	};
}

/** Moves the pages that Astro built at a temporary path to their real one. */
async function moveFromTemporaryPaths(folder: string, { plan }: PlannedSite): Promise<void> {
	for (const [path, temporaryPath] of Object.entries(TEMPORARY_PATHS)) {
		if (plan.routes.has(path)) {
			await mkdir(join(folder, path), { recursive: true });
			await rename(join(folder, fileOf(temporaryPath)), join(folder, fileOf(path)));
			await rmdir(join(folder, temporaryPath));
		}
	}
}
