import type { AstroIntegration } from 'astro';
import { routeFile } from './routing.ts';

/**
 * Makes the adapter that lets Astro render Chisel's route on demand. The adapter brings no server,
 * because `chisel serve` is the server.
 */
export function adapter(): AstroIntegration {
	const name = 'chisel-wp/adapter';

	return {
		name,
		hooks: {
			'astro:config:done': ({ setAdapter }) => {
				setAdapter({
					name,
					entrypointResolution: 'auto',
					serverEntrypoint: routeFile('server-entry.js'),
					adapterFeatures: { buildOutput: 'server' },
					supportedAstroFeatures: {
						staticOutput: 'stable',
						hybridOutput: 'stable',
						serverOutput: 'stable',
						sharpImageService: 'stable',
					},
				});
			},
		},
	};
}
