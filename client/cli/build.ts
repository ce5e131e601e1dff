import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build as astroBuild } from 'astro';
import { shared } from '../astro/bridge.ts';
import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { PATHS } from '../urls/paths.ts';

/**
 * Files that mark a folder as a build's output. Some are written first and some last, so the output
 * of a failed build is recognised too.
 */
const SIGNS_OF_A_BUILD = [PATHS.manifest, '_astro', '.prerender', `client${PATHS.manifest}`];

/**
 * Runs `chisel build`: Astro's build, with progress and totals in place of a line for each page.
 */
export async function build(settings: Settings, out: string | undefined, log: Log): Promise<void> {
	const outDir = out === undefined ? undefined : resolve(out);

	if (outDir && holdsOtherFiles(outDir)) {
		throw new Error(
			`A build empties its folder, and ${outDir} holds files that are not a build's. ` +
				'Choose an empty or new folder.',
		);
	}

	shared.log = log;
	await astroBuild({ root: settings.root, outDir, logLevel: 'warn' });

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
