import type { AstroAdapter, AstroIntegration, HookParameters } from 'astro';
import { shared } from './bridge.ts';
import { routeFile } from './routing.ts';

const ADAPTER: AstroAdapter = {
	name: 'chisel-wp/adapter',
	entrypointResolution: 'auto',
	serverEntrypoint: routeFile('no-server.js'),
	adapterFeatures: { buildOutput: 'server' },
	supportedAstroFeatures: {
		staticOutput: 'stable',
		hybridOutput: 'stable',
		serverOutput: 'stable',
		sharpImageService: 'stable',
		envGetSecret: 'stable',
	},
};

/**
 * Makes the adapter that lets Astro render routes on demand. The adapter brings no server, because
 * `chisel serve` is the server.
 */
export function adapter(): AstroIntegration {
	const entry = shared.compile && { serverEntrypoint: routeFile('server-entry.js') };

	return {
		name: ADAPTER.name,
		hooks: { 'astro:config:done': ({ setAdapter }) => setAdapter({ ...ADAPTER, ...entry }) },
	};
}

/**
 * Lets a project that is made for `chisel serve` be built as static files, without its on-demand
 * routes. Astro names those routes only after the hook in which an adapter is meant to be added.
 */
export function buildWithoutServer({
	config,
	setAdapter,
}: HookParameters<'astro:config:done'>): void {
	config.adapter = adapter();
	config.build.client = config.outDir;
	config.build.server = new URL('chisel-server/', config.cacheDir);
	setAdapter(ADAPTER);
}
