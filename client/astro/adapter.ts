import type { AstroIntegration } from 'astro';
import { routeFile } from './routing.ts';

/** Lets Astro render Chisel's route on demand. It brings no server: `chisel serve` is that. */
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
