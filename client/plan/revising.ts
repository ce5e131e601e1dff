import type { Content, Entry } from '../prepare/content.ts';
import type { Items } from './catalog/items.ts';
import { lazy } from './lazy.ts';
import type { LazyFileRoute, LazyPageRoute } from './lazy-route.ts';
import type { Plan } from './route.ts';
import type { SiteStructure } from './structure/structure.ts';
import type { Versions } from './versions.ts';

/** Lists the items whose words are part of the structure or of other items' cards, where no route can trace them. */
function embeddedIn({ listings }: SiteStructure, items: Items): Set<number> {
	return new Set([
		...listings.flatMap(({ introduction }) => introduction?.id ?? []),
		...items.source.entries().flatMap((entry) => (entry.fields ? items.referredToBy(entry) : [])),
	]);
}

/**
 * Makes the function that moves a plan's routes on to newer content, and names those that may have
 * changed. It gives nothing, and moves nothing, if the site must be planned afresh.
 */
export function reviser(
	structure: SiteStructure,
	items: Items,
	versions: Versions,
): (next: Content) => Plan['revision'] {
	const embedded = lazy(() => embeddedIn(structure, items));

	return (next) => {
		const before = versions.content;
		const edited = versions.editedIn(next);

		if (!edited || !edited.isDisjointFrom(embedded())) {
			return undefined;
		}

		edited.forEach((id) =>
			items.referredToBy(next.entries.get(id) as Entry).forEach((each) => embedded().add(each)),
		);

		return { before, routes: versions.moveTo(next, edited) as (LazyPageRoute | LazyFileRoute)[] };
	};
}
