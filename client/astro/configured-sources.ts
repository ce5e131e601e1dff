import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../log.ts';
import type { Source } from '../sources/source.ts';
import { shared } from './bridge.ts';

/** Gives a project's sources. They are functions, so the only way to get them is to run Astro's config. */
export async function configuredSources(root: string): Promise<Source[]> {
	const file = ['mjs', 'js', 'ts', 'mts']
		.map((ending) => join(root, `astro.config.${ending}`))
		.find((each) => existsSync(each));

	try {
		// As Astro does, this falls back on Vite for the TypeScript and the imports that Node cannot load.
		await (file && import(pathToFileURL(file).href).catch(() => importWithVite(file, root)));
	} catch (cause) {
		throw new Error(`Astro's config cannot be loaded: ${messageOf(cause)}`, { cause });
	}

	return shared.sources ?? [];
}

async function importWithVite(file: string, root: string): Promise<void> {
	const astrosVite = createRequire(import.meta.resolve('astro/package.json')).resolve('vite');
	const vite = (await import(pathToFileURL(astrosVite).href)) as {
		runnerImport(id: string, config: object): Promise<unknown>;
	};

	await vite.runnerImport(file, { root, logLevel: 'silent' });
}
