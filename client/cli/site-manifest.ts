// Writes the files that tell npm and pnpm what a new site needs.

import { NEWEST_FITTING_ASTRO } from '../astro/internals.ts';
import { isTooOld, type Machine, OLDEST_NODE } from './node-version.ts';
import { TARBALL_NAME } from './pack.ts';

/**
 * Where a new site keeps its copy of this package. With that copy, the site installs without a
 * registry that has Chisel.
 */
export const TARBALL = `vendor/${TARBALL_NAME}`;

/** pnpm ignores `allowScripts`. Version 10 reads the first of these lists, and later ones the second. */
export const PNPM_WORKSPACE = `# Lets pnpm run these packages' install scripts. With npm, you can delete this file.
packages: []
onlyBuiltDependencies: [esbuild, node]
allowBuilds: { esbuild: true, node: true }
`;

/** The parts of a site's `package.json` that name its packages. */
export interface SiteManifest {
	dependencies: Record<string, string>;
	devDependencies?: Record<string, string>;
	[field: string]: unknown;
}

/** Gives a new site's `package.json`. The site brings a Node along only if the machine's is too old. */
export function siteManifest(name: string, machine: Machine): SiteManifest {
	const bringsNode = isTooOld(machine.node) && !machine.hasMusl;

	return {
		name,
		private: true,
		type: 'module',
		// Hosts choose their Node by this field.
		...(!bringsNode && { engines: { node: `>=${OLDEST_NODE}` } }),
		scripts: {
			dev: 'astro dev',
			build: 'chisel build',
			start: 'chisel serve',
			check: 'astro check',
			chisel: 'chisel',
		},
		dependencies: { astro: NEWEST_FITTING_ASTRO, 'chisel-wp': `file:${TARBALL}` },
		devDependencies: {
			'@astrojs/check': '^0.9.12',
			...(bringsNode && { node: '^24.21.0' }),
			typescript: '^5.9.3',
		},
		allowScripts: { esbuild: true, ...(bringsNode && { node: true }) },
	};
}
