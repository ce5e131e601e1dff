import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unfitAstro } from '../astro/astro-version.ts';
import { shared } from '../astro/bridge.ts';
import { IncrementalBuild } from '../build/incremental.ts';
import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { PATHS } from '../urls/paths.ts';

/**
 * Files that mark a folder as a build's output. Some are written first and some last, so the output
 * of a failed build is recognised too.
 */
const SIGNS_OF_A_BUILD = [PATHS.manifest, '_astro', '.prerender', `client${PATHS.manifest}`];

/**
 * Runs `chisel build`, which renders only what has changed. Where that could give other files, it runs
 * Astro's build, with progress and totals in place of a line for each page.
 */
export async function build(settings: Settings, out: string | undefined, log: Log): Promise<void> {
	const outDir = out === undefined ? undefined : resolve(out);

	if (outDir && holdsOtherFiles(outDir)) {
		throw new Error(
			`A build empties its folder, and ${outDir} holds files that are not a build's. ` +
				'Choose an empty or new folder.',
		);
	}

	process.env.NODE_ENV ??= 'production';

	const unfit = unfitAstro();

	if (unfit) {
		log.warn(`${unfit}\nUntil then, Astro's own build renders every page.`);
	} else {
		const reason = await new IncrementalBuild(settings, log).run(outDir);

		if (reason === undefined) {
			return;
		}

		log.info(`Astro renders every page, because ${reason}.`);
	}

	shared.log = log;
	await (await import('astro')).build({ root: settings.root, outDir, logLevel: 'warn' });

	if (!shared.bridge) {
		throw new Error("Astro's config lacks the chisel() integration, so WordPress was not read.");
	}
}

function holdsOtherFiles(folder: string): boolean {
	return (
		existsSync(folder) &&
		readdirSync(folder).some((name) => name !== '.git') &&
		!SIGNS_OF_A_BUILD.some((name) => existsSync(join(folder, name)))
	);
}
