// Compiles the project in a child process, so that the memory of the build is freed when the build
// ends.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'astro';
import { shared } from '../astro/bridge.ts';
import type { BuildTarget } from '../astro/build-target.ts';
import { BUNDLE } from '../astro/bundle-parts.ts';
import type { Compile } from '../astro/modes/compile.ts';
import { messageOf } from '../log.ts';
import { watchOutsideReads } from '../outside-reads.ts';
import { COMPILE_VARIABLE } from '../settings/compile-variable.ts';
import { loadSettings } from '../settings/settings.ts';
import { findProjectPackages } from './project-packages.ts';

const root = process.cwd();
const folder = process.env[COMPILE_VARIABLE] ?? '';

/** The live pages that an earlier compile of the same code has found. */
const known = JSON.parse(process.argv[2] ?? 'null') as string[] | null;

const isForBuild = process.argv[3] === 'build';

/** Tells `chisel build` of the project, and ends the process if a compile is of no use to it. */
function onTarget(target: BuildTarget): Promise<void> {
	return new Promise((resolve) =>
		process.send?.(target, () => (target.needsAstro ? process.exit(1) : resolve())),
	);
}

async function compile(livePages: string[] | undefined): Promise<Compile> {
	const state: Compile = {
		folder,
		livePages,
		prerendered: [],
		collections: [],
		imports: new Set(),
		...(isForBuild && { build: { onTarget } }),
	};

	shared.compile = state;

	try {
		await build(
			isForBuild ? { root, logLevel: 'warn' } : { root, outDir: folder, logLevel: 'error' },
		);
	} catch (error) {
		if (state.livePages === livePages) {
			throw error;
		}

		// Tells the server that what has been printed so far is no fault.
		process.stderr.write('\f');

		return compile(state.livePages);
	}

	return state;
}

process.on('disconnect', () => process.exit(1));

try {
	findProjectPackages(loadSettings(root));

	const hasReadOutside = watchOutsideReads();
	const { report } = await compile(known ?? undefined);

	if (report) {
		writeFileSync(
			join(folder, BUNDLE.report),
			JSON.stringify({ ...report(), readsOutside: hasReadOutside() }),
		);
	}

	process.exit(0);
} catch (error) {
	console.error(messageOf(error));
	process.exit(1);
}
