import { readFileSync } from 'node:fs';
import { FITTING_ASTROS, NEWEST_FITTING_ASTRO } from './internals.ts';

/** Says that the installed Astro is not known to fit, and which to install. Gives nothing if it fits. */
export function unfitAstro(): string | undefined {
	const manifest = readFileSync(new URL(import.meta.resolve('astro/package.json')), 'utf8');
	const { version } = JSON.parse(manifest) as { version: string };

	if (FITTING_ASTROS.includes(version)) {
		return undefined;
	}

	return (
		`Astro ${version} is not known to fit this version of Chisel. Install Astro ` +
		`${NEWEST_FITTING_ASTRO} in the site: npm install --save-exact astro@${NEWEST_FITTING_ASTRO}`
	);
}
