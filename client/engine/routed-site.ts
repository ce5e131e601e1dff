import { RedirectTable } from '../plan/redirects/table.ts';
import { LinkIndex } from '../prepare/links/link-index.ts';
import type { PlannedSite } from './pipeline.ts';
import type { Project } from './project.ts';
import type { RoutedSite } from './router.ts';
import { itemLinksOf, siteLinksOf } from './routing-data.ts';

/** Gives the router's view of a planned site, whose files `hasFile` tells of. */
export function routedSite(
	{ content, plan }: PlannedSite,
	{ base, trailingSlash }: Project,
	hasFile: RoutedSite['hasFile'],
): RoutedSite {
	const { site, authors, wordpressHome } = siteLinksOf(content);
	const { ask } = new LinkIndex(site, itemLinksOf(content), authors);

	return {
		base,
		trailingSlash,
		wordpressHome,
		hasFile,
		ask,
		redirects: new RedirectTable(plan.redirects(), base),
	};
}
