import type { Entry } from '../prepare/content.ts';
import { PATHS } from './paths.ts';

/** An item, or the name of a listing. */
type Owner = Entry | string;

/** Chisel's folders and routes, and its files, which no folder may be named after. */
const CHISELS_OWN = new RegExp(
	'^/(?:preview|_chisel|_astro|pagefind|api/(?:rebuild|regenerate|health|preview)' +
		'|_redirects|\\.htaccess|404\\.html|chisel\\.json|robots\\.txt|feed\\.(?:xml|json)' +
		'|sitemap(?:-\\d+)?\\.xml)/|/index\\.html/',
);

export function nameOf(owner: Owner): string {
	return typeof owner === 'string' ? owner : `${owner.type} "${owner.titleText}" (ID ${owner.id})`;
}

/** Whether Chisel itself answers at this path or below it. */
export function isChisels(path: string): boolean {
	return CHISELS_OWN.test(path.endsWith('/') ? path : `${path}/`);
}

/** Who has which path. The first to ask keeps it, so callers ask in order of rank. */
export class Claims {
	readonly warnings: string[] = [];
	readonly #owners = new Map<string, Owner>();

	constructor(search: boolean) {
		if (search) {
			this.#owners.set(PATHS.search, 'search page');
		}
	}

	has(path: string): boolean {
		return this.#owners.has(path);
	}

	take(path: string, claimant: Owner): boolean {
		const owner = isChisels(path) ? 'Chisel client itself' : this.#owners.get(path);

		if (owner === undefined) {
			this.#owners.set(path, claimant);

			return true;
		}

		this.warnings.push(
			`The ${nameOf(owner)} and the ${nameOf(claimant)} both want ${path}. ` +
				'The first keeps it. Change a slug in WordPress to give each its own path.',
		);

		return false;
	}
}
