// The Vite plugins with which a project is compiled for `chisel serve`.

import { isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AstroConfig } from 'astro';
import { isFile } from '../engine/files.ts';
import { sourceFile } from './build-target.ts';
import { ASTRO_MODULES } from './internals.ts';
import type { Compile } from './modes/compile.ts';
import { libraryModule, type VitePlugin } from './virtual-modules.ts';

const LIVE_CONTENT = '\0chisel:live-content';

/** Makes the plugins. */
export function compilePlugins(config: AstroConfig, compile: Compile): VitePlugin[] {
	return [
		findLivePages(config, compile),
		liveContent(config, compile),
		findImports(config, compile),
	];
}

/** Notes the bundled files that the project's fingerprint does not cover. */
function findImports({ root }: AstroConfig, compile: Compile): VitePlugin {
	const covered = [fileURLToPath(root), join(import.meta.dirname, '../')];

	return {
		name: 'chisel:imports',
		buildEnd() {
			[...this.getModuleIds()]
				.filter((id) => isAbsolute(id))
				.map((id) => resolve(id.replace(/\?.*/, '')))
				.filter((file) => !file.includes(`${sep}node_modules${sep}`) && isFile(file))
				.filter((file) => !covered.some((folder) => file.startsWith(folder)))
				.forEach((file) => compile.imports.add(file));
		},
	};
}

/**
 * Finds the prerendered pages that read only through `chisel-wp/content`, by what they import. Astro
 * has by then decided which bundle holds each page, so if there are any, the compile starts again.
 */
function findLivePages({ root }: AstroConfig, compile: Compile): VitePlugin {
	return {
		name: 'chisel:live-pages',
		applyToEnvironment: ({ name }) => name === 'prerender',
		async buildEnd() {
			const idOf = async (name: string): Promise<string> =>
				(await this.resolve(name, fileURLToPath(new URL('package.json', root))))?.id ?? name;
			const [content, cache] = await Promise.all([
				idOf('chisel-wp/content'),
				idOf('chisel-wp/cache'),
			]);

			/** Gives all that a module imports, at any depth. */
			const importsOf = (module: string): Set<string> => {
				const imported = new Set([module]);

				// A set's loop also meets what is added on the way.
				for (const id of imported) {
					const { importedIds = [], dynamicallyImportedIds = [] } = this.getModuleInfo(id) ?? {};

					[...importedIds, ...dynamicallyImportedIds].forEach((each) => imported.add(each));
				}

				return imported;
			};
			const reads = (imports: Set<string>): boolean =>
				imports.has(content) || imports.has(ASTRO_MODULES.content);
			const found = [];

			// That module imports Astro's `sequence`, Chisel's own middleware, and then any other.
			compile.hasMiddleware =
				(this.getModuleInfo(ASTRO_MODULES.middleware)?.importedIds.length ?? 0) > 2;

			for (const page of compile.prerendered) {
				const imports = importsOf(await idOf(fileURLToPath(new URL(page, root))));

				compile.readsContent ||= reads(imports) || reads(importsOf(ASTRO_MODULES.middleware));

				if (imports.has(content) && !imports.has(ASTRO_MODULES.content) && !imports.has(cache)) {
					found.push(page);
				}
			}

			if (found.length > 0 && !compile.livePages) {
				compile.livePages = found;
				throw new Error('The compile starts again, with more pages in the server’s bundle.');
			}
		},
	};
}

/** Puts `live-collections.ts` in the place of `astro:content`, in the server's bundle. */
function liveContent(config: AstroConfig, compile: Compile): VitePlugin {
	const configFile = sourceFile(config, 'content.config');

	return {
		name: 'chisel:live-collections',
		enforce: 'pre',
		applyToEnvironment: ({ name }) => name === 'ssr' && configFile !== undefined,
		resolveId: {
			order: 'pre',
			filter: { id: /^astro(?::content|\/loaders)$/ },
			handler(id, importer) {
				if (compile.collections.length === 0 || importer === LIVE_CONTENT) {
					return undefined;
				}

				// The content config may import Astro's loaders, which need too much of Astro to be bundled.
				return id === 'astro:content' ? LIVE_CONTENT : { id, external: true };
			},
		},
		load: {
			filter: { id: /^.chisel:live-content$/ },
			handler: () => `
				import * as astro from 'astro:content';
				import { liveCollections } from ${libraryModule('astro/live-collections.js')};

				export * from 'astro:content';
				export const { getCollection, getEntries, getEntry } = liveCollections(
					astro,
					() => import(${JSON.stringify(configFile)}),
					${JSON.stringify(compile.collections)},
				);`,
		},
	};
}
