import { resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { HookParameters } from 'astro';
import type { Options } from '../engine/options.ts';
import type { Settings } from '../settings/settings.ts';
import { adapter } from './adapter.ts';
import { buildFormat } from './astro-paths.ts';
import { shared } from './bridge.ts';
import { compilePlugins } from './compile-plugins.ts';
import { routesFor, storedRoute } from './routing.ts';
import { bundledCatalog, type BundledSite, fileOf, virtualModules } from './virtual-modules.ts';

/** How many pages Astro renders at once, so that one is written while the next is rendered. */
const BUILD_CONCURRENCY = 8;

/** Makes all of Chisel's changes to a project's Astro config. */
export function configure(
	{
		command,
		config,
		updateConfig,
		injectRoute,
		addMiddleware,
		addWatchFile,
	}: HookParameters<'astro:config:setup'>,
	{ siteUrl, dataDir }: Settings,
	options: Options,
	site: BundledSite,
): void {
	const { compile } = shared;
	const hasViews = options.view !== undefined;
	const onDemand = compile !== undefined || (command === 'dev' && hasViews);
	const fieldsFile = fileOf(options, 'fields', config);

	if (compile?.build) {
		const outDir = pathToFileURL(compile.folder + sep);

		compile.build.outDir = config.outDir;
		updateConfig({
			outDir,
			build: { client: new URL('client/', outDir), server: new URL('server/', outDir) },
		});
	} else if (compile && config.adapter) {
		throw new Error(
			`chisel serve is a server of its own, and cannot run with ${config.adapter.name}. ` +
				"Remove the adapter from Astro's config, or start the adapter's server instead.",
		);
	}

	if (siteUrl) {
		const { origin, pathname } = new URL(siteUrl);

		updateConfig({
			site: config.site ?? origin,
			base: config.base === '/' ? pathname : config.base,
		});
	}

	if (hasViews) {
		routesFor(config, onDemand).forEach(injectRoute);
		updateConfig({
			build: {
				format: buildFormat(config.trailingSlash),
				concurrency: Math.max(config.build.concurrency, BUILD_CONCURRENCY),
			},
		});
	}

	addMiddleware({ entrypoint: new URL('routes/middleware.js', import.meta.url), order: 'pre' });

	if (fieldsFile) {
		addWatchFile(fieldsFile);
	}

	if (command === 'build' && config.adapter) {
		updateConfig({ vite: { plugins: [bundledCatalog()] } });
	}

	if (onDemand && !config.adapter) {
		const chiselAdapter = adapter();

		updateConfig({ adapter: chiselAdapter, integrations: [chiselAdapter] });
	}

	if (compile) {
		injectRoute(storedRoute());
		updateConfig({
			image: {
				endpoint: { entrypoint: config.image.endpoint.entrypoint ?? 'astro/assets/endpoint/node' },
			},
			vite: { plugins: compilePlugins(config, compile) },
		});
	}

	// Keep Vite's watcher out of the data folder. A glob would misread backslashes and brackets in
	// the folder's path, so this is a function.
	const isData = (file: string): boolean => (resolve(file) + sep).startsWith(dataDir + sep);

	updateConfig({
		vite: {
			plugins: [virtualModules(config, options, site)],
			server: { watch: { ignored: [isData] } },
		},
	});
}
