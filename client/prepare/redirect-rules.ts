import pMap from 'p-map';
import { count } from '../log.ts';
import type { Site } from '../wordpress/schema.ts';
import type { Links, PrepareContext } from './links/links.ts';

const MOST_NAMED = 5;
const AT_ONCE = { concurrency: 8 };

/** Points the targets of WordPress's redirect rules at the public site. */
export async function prepareRules(
	{ redirectRules, redirectsLeftOut = [] }: Site,
	links: Links,
	context: PrepareContext,
): Promise<Site['redirectRules']> {
	for (const { from, reason } of redirectsLeftOut.slice(0, MOST_NAMED)) {
		links.warn(`the redirect from ${JSON.stringify(from)} is left out. ${reason}`);
	}

	if (redirectsLeftOut.length > MOST_NAMED) {
		const more = count(redirectsLeftOut.length - MOST_NAMED, 'more redirect');

		links.warn(`${more} cannot be followed either. WordPress's Site Health lists them.`);
	}

	async function targetOf(to: string, isPattern = false): Promise<string> {
		const url = /^https?:/i.test(to) ? to : links.home + to.replace(/^\/+/, '');

		if (!isPattern) {
			return (await links.link(url)) ?? url;
		}

		// Only the start of a pattern's target is known. It gets the site's `base` when it is complete.
		const path = url === to ? context.addresses.locate(url, links.home)?.path : null;

		return path ? path + (/[?#].*/.exec(to)?.[0] ?? '') : to;
	}

	return (
		redirectRules &&
		pMap(
			redirectRules,
			async (rule) => {
				// PHP also writes a group as `\1` or `${1}`, which a URL parser would spoil.
				const to = rule.regex ? rule.to?.replace(/\\(\d)|\$\{(\d)\}/g, '$$$1$2') : rule.to;

				return { ...rule, to: to ? await targetOf(to, rule.regex) : null };
			},
			AT_ONCE,
		)
	);
}
