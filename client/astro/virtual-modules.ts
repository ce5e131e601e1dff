import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { AstroConfig } from 'astro';
import type { Options } from '../engine/options.ts';
import type { PlannedSite } from '../engine/pipeline.ts';
import { packCatalog } from '../plan/catalog/portable-catalog.ts';
import { ASTRO_FUNCTIONS } from './internals.ts';

/** A plugin of Vite, in Astro's version. */
export type VitePlugin = Extract<
	NonNullable<AstroConfig['vite']['plugins']>[number],
	{ name: string }
>;

/** What the modules of a server adapter's bundle are made from. */
export interface BundledSite {
	plannedSite: () => Promise<PlannedSite>;
	/** Tells whether anything but a preview's draft may need an item's content. */
	needsContent: () => boolean;
}

/** Gives the path of one of the library's modules, as a string of JavaScript. */
export function libraryModule(path: string): string {
	return JSON.stringify(fileURLToPath(new URL(`../${path}`, import.meta.url)));
}

/** Gives the absolute path of the file that an option of `chisel()` names. */
export function fileOf(
	options: Options,
	name: 'view' | 'fields',
	{ root }: AstroConfig,
): string | undefined {
	const file = options[name] && fileURLToPath(new URL(options[name], root));

	if (file !== undefined && !existsSync(file)) {
		throw new Error(`The "${name}" option of chisel() names ${file}, which does not exist.`);
	}

	return file;
}

/** Makes the Vite plugin through which Chisel's routes import the project's files and the site's data. */
export function virtualModules(
	config: AstroConfig,
	options: Options,
	site: BundledSite,
): VitePlugin {
	const defaultOf = (file: string | undefined): string =>
		file ? `export { default } from ${JSON.stringify(file)};` : 'export default {};';
	const json = (data: unknown): string => `JSON.parse(${JSON.stringify(JSON.stringify(data))})`;
	const [view, fields] = [fileOf(options, 'view', config), fileOf(options, 'fields', config)];

	const modules: Record<string, () => string | Promise<string>> = {
		view: () => defaultOf(view),
		fields: () => defaultOf(fields),
		'preview-data': async () => `export default ${json((await site.plannedSite()).previewData())};`,
		catalog: async () => `
			import { shared } from ${libraryModule('astro/bridge.js')};
			import { unpackCatalog } from ${libraryModule('plan/catalog/portable-catalog.js')};

			const catalog = unpackCatalog(${json(packCatalog((await site.plannedSite()).plan.catalog(), site.needsContent()))});

			shared.ask ??= catalog.ask;
			export default catalog;`,
		'astro-functions': astroFunctionsModule,
	};

	return {
		name: 'chisel',
		resolveId: { filter: { id: /^virtual:chisel\// }, handler: (id) => `\0${id}` },
		load: {
			filter: { id: /^.virtual:chisel\// },
			handler: (id) => modules[id.slice(id.indexOf('/') + 1)]?.(),
		},
	};
}

/** Makes the plugin that lets `chisel-wp/content` answer on an adapter's host, from the bundle. */
export function bundledCatalog(): VitePlugin {
	const content = JSON.parse(libraryModule('content.js')) as string;

	return {
		name: 'chisel:bundled-catalog',
		applyToEnvironment: ({ name }) => name === 'ssr',
		transform: {
			filter: { id: /content\.js$/ },
			handler: (code, id) =>
				id === content.replaceAll('\\', '/')
					? `import 'virtual:chisel/catalog';\n${code}`
					: undefined,
		},
	};
}

/** Writes the module that imports Astro's unexported functions, by the paths of their files. */
function astroFunctionsModule(): string {
	const imports = Object.entries(ASTRO_FUNCTIONS).map(([path, names]) => {
		const file = fileURLToPath(new URL(`dist/${path}`, import.meta.resolve('astro/package.json')));

		return `import { ${names.join()} } from ${JSON.stringify(file)};`;
	});

	return `${imports.join('\n')}\nexport default { ${Object.values(ASTRO_FUNCTIONS).join()} };`;
}
