import { hrefOf, type SiteAddress } from '../urls/encoding.ts';
import type { ListingPlace } from './outline.ts';
import type { Pagination } from './page.ts';

/** The links around `places[position]`. */
export function pagination(
	places: readonly ListingPlace[],
	position: number,
	address: SiteAddress,
): Pagination | null {
	const current = places[position];

	if (!current || places.length === 1) {
		return null;
	}

	const href = (place: ListingPlace | undefined): string | null =>
		place ? hrefOf(place.path, address) : null;
	const shown = [...new Set([0, position - 1, position, position + 1, places.length - 1])];
	const pages: Pagination['pages'] = [];

	for (const place of shown.flatMap((at) => places[at] ?? [])) {
		const before = pages.at(-1);

		if (before && place.number > before.number + 1) {
			pages.push(null);
		}

		pages.push({ number: place.number, href: hrefOf(place.path, address) });
	}

	return {
		current: current.number,
		previous: href(places[position - 1]),
		next: href(places[position + 1]),
		pages,
	};
}
