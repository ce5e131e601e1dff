import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { AstroConfig, InjectedRoute, IntegrationResolvedRoute } from 'astro';
import type { PreviewData } from '../engine/preview.ts';
import { PATHS } from '../urls/paths.ts';

const VIEW = 'virtual:chisel/view';
const PREVIEW_DATA = 'virtual:chisel/preview-data';

type VitePlugin = NonNullable<AstroConfig['vite']['plugins']>[number];

/** Gives the URL of a file in `routes/`. */
export function routeFile(name: string): URL {
	return new URL(`routes/${name}`, import.meta.url);
}

/**
 * Lists the routes that Chisel injects. A build prerenders the pages; `astro dev` and `chisel
 * serve` render them on demand.
 */
export function routesFor(config: AstroConfig, onDemand: boolean): InjectedRoute[] {
	if (onDemand) {
		const entrypoint = routeFile('on-demand/page.astro');

		return [{ pattern: '/[...path]', entrypoint, prerender: false }];
	}

	const page = { entrypoint: routeFile('static/page.astro'), prerender: true };
	const previews = [
		{
			pattern: PATHS.preview.slice(0, -1),
			entrypoint: routeFile('preview.astro'),
			prerender: false,
		},
		{ pattern: PATHS.previewApi, entrypoint: routeFile('preview-redirect.js'), prerender: false },
	];

	return [
		{ ...page, pattern: '/[...path]' },
		...(hasOwn404(config) ? [] : [{ ...page, pattern: '/404' }]),
		...(config.adapter ? previews : []),
	];
}

/**
 * Tells whether a route comes from the project or another integration, rather than from Chisel or
 * Astro.
 */
export function isProjectRoute({ origin, entrypoint }: IntegrationResolvedRoute): boolean {
	return (
		origin !== 'internal' && !/\/astro\/routes\/(static\/|on-demand\/|preview)/.test(entrypoint)
	);
}

/**
 * Makes the Vite plugin through which Chisel's routes import the project's view and the data for
 * previews.
 */
export function virtualModules(
	config: AstroConfig,
	view: string,
	previewData: () => Promise<PreviewData>,
): VitePlugin {
	const viewFile = fileURLToPath(new URL(view, config.root));

	if (!existsSync(viewFile)) {
		throw new Error(`The "view" option of chisel() names ${viewFile}, which does not exist.`);
	}

	const moduleCode: Record<string, () => string | Promise<string>> = {
		[`\0${VIEW}`]: () => `export { default } from ${JSON.stringify(viewFile)};`,
		[`\0${PREVIEW_DATA}`]: async () =>
			`export default JSON.parse(${JSON.stringify(JSON.stringify(await previewData()))});`,
	};

	return {
		name: 'chisel',
		resolveId: { filter: { id: /^virtual:chisel\// }, handler: (id) => `\0${id}` },
		load: { filter: { id: /^.virtual:chisel\// }, handler: (id) => moduleCode[id]?.() },
	};
}

function hasOwn404(config: AstroConfig): boolean {
	const pages = new URL('pages/', config.srcDir);

	return existsSync(pages) && readdirSync(pages).some((name) => name.startsWith('404.'));
}
