import { fileURLToPath } from 'node:url';
import { count } from '../../log.ts';
import { completeOutput } from '../output.ts';
import { type Edition, Pipeline } from '../pipeline.ts';
import type { Mode, Setup } from './mode.ts';

/** `astro build`, which always asks WordPress for changes. */
export function buildMode({ settings, project, config, log }: Setup): Mode {
	const pipeline = new Pipeline(settings, project, log);
	const started = performance.now();
	const loading = pipeline.load({ maxAge: 0 });

	// It loads while Astro sets up, and a failure is reported by the first hook that waits for it.
	loading.catch(() => undefined);

	if (!config.site && project.hasViews) {
		log.warn(`CHISEL_SITE is not set, so canonical URLs and feeds say ${project.origin}.`);
	}

	function totals({ content }: Edition, pages: number): string {
		const seconds = ((performance.now() - started) / 1000).toFixed(1);
		const made = `${count(pages, 'page')} and ${count(content.assets().size, 'asset')}`;

		return `Built ${made} from ${count(content.entries.size, 'item')} in ${seconds} s.`;
	}

	return {
		edition: () => loading,
		hooks: {
			// Astro empties the output folder next, so this is the last moment to fail without loss.
			'astro:build:start': async () => {
				await loading;
			},
			'astro:build:done': async ({ dir, pages }) => {
				const edition = await loading;
				const previews = project.hasViews && config.adapter !== undefined;

				await completeOutput(fileURLToPath(dir), edition, { search: project.search, previews });
				await pipeline.cleanUp(edition);
				await pipeline.close();
				log.info(totals(edition, pages.length));
			},
		},
	};
}
