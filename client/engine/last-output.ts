// Notes where the site was last built or served, so that `chisel audit` finds it without Astro.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from './project.ts';

const FILE = 'output-v1.json';

/** The folder that holds the site, with the project that it was made from. */
export interface LastOutput {
	folder: string;
	/** The project's `public/` folder, or `null` if `chisel serve` answers for the site. */
	publicFolder: string | null;
	project: Project;
}

/** Notes an output in the data folder. */
export function noteOutput(dataDir: string, output: LastOutput): void {
	mkdirSync(dataDir, { recursive: true });
	writeFileSync(join(dataDir, FILE), JSON.stringify(output));
}

/** Gives the output that was last noted, if its folder is still there. */
export function lastOutput(dataDir: string): LastOutput | undefined {
	try {
		const output = JSON.parse(readFileSync(join(dataDir, FILE), 'utf8')) as LastOutput;

		return existsSync(output.folder) ? output : undefined;
	} catch {
		return undefined;
	}
}
