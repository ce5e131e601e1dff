import { hrefOf, type SiteAddress } from '../../urls/encoding.ts';
import type { Pagination } from '../page.ts';
import type { NumberedPath } from '../structure/listings.ts';

/**
 * Makes the pagination links of the page at `paths[position]`, or gives `null` for a listing of one
 * page.
 */
export function pagination(
	paths: readonly NumberedPath[],
	position: number,
	address: SiteAddress,
): Pagination | null {
	const current = paths[position];

	if (!current || paths.length === 1) {
		return null;
	}

	const href = (numbered: NumberedPath | undefined): string | null =>
		numbered ? hrefOf(numbered.path, address) : null;
	const shown = [...new Set([0, position - 1, position, position + 1, paths.length - 1])];
	const pages: Pagination['pages'] = [];

	for (const numbered of shown.flatMap((at) => paths[at] ?? [])) {
		const before = pages.at(-1);

		if (before && numbered.number > before.number + 1) {
			pages.push(null);
		}

		pages.push({ number: numbered.number, href: hrefOf(numbered.path, address) });
	}

	return {
		current: current.number,
		previous: href(paths[position - 1]),
		next: href(paths[position + 1]),
		pages,
	};
}
