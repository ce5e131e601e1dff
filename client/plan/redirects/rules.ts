import type { PreparedSite } from '../../prepare/content.ts';
import { decodePath, type SiteAddress } from '../../urls/encoding.ts';
import { PATHS } from '../../urls/paths.ts';
import { getOrSet } from '../lazy.ts';
import { asRegExp, compile } from './pattern.ts';
import type { Redirect } from './redirect.ts';
import { RedirectTable } from './table.ts';

type Rule = NonNullable<PreparedSite['redirectRules']>[number];

/** The rules of WordPress's redirect plugins, ready for the plan. */
export interface Rules {
	/** The rules that win over a page. */
	forced: Redirect[];
	fallbacks: Redirect[];
	/** Tells whether a forced rule has taken a path, so that the site must have no page there. */
	takes(path: string): boolean;
	warnings: string[];
}

const NO_RULES: Rules = { forced: [], fallbacks: [], takes: () => false, warnings: [] };

/** The rules of each prepared site. A site may have thousands, and most edits leave them as they are. */
const known = new WeakMap<Rule[], Rules>();

/** Reads a site's rules. Editors make these, so a faulty one is left out with a warning. */
export function rulesOf({ redirectRules }: PreparedSite, address: SiteAddress): Rules {
	return redirectRules ? getOrSet(known, redirectRules, (all) => read(all, address)) : NO_RULES;
}

function read(rules: Rule[], address: SiteAddress): Rules {
	const forced: Redirect[] = [];
	const fallbacks: Redirect[] = [];
	const warnings: string[] = [];

	for (const rule of rules) {
		const redirect = redirectOf(rule, address);
		const fault = faultOf(redirect, rule);

		if (fault) {
			warnings.push(
				`WordPress's redirect from ${JSON.stringify(rule.from)} is left out: ${fault}.`,
			);
		} else {
			(redirect.isFallback ? fallbacks : forced).push(redirect);
		}
	}

	const table = new RedirectTable(forced, address.base);
	const answers = new Map<string, boolean>();
	const takes = (path: string): boolean => getOrSet(answers, path, () => !!table.find(path));

	return { forced, fallbacks, takes, warnings };
}

function redirectOf(rule: Rule, { origin }: SiteAddress): Redirect {
	const [, path = '', query] = /^([^?#]*)(?:\?([^#]+))?/s.exec(rule.from) ?? [];
	const to = rule.to ?? '';

	// The URL parser encodes spaces and drops line breaks, so a target is one word in a host's file.
	const url = to && !rule.regex ? URL.parse(to, origin) : null;
	const encoded = url?.origin === origin ? url.href.slice(origin.length) : url?.href;

	return {
		...(rule.regex ? { from: rule.from, regex: true } : { from: decodePath(path), query }),
		to: rule.regex ? to.replace(/[^!-~]+/g, encodeURIComponent) : (encoded ?? ''),
		status: rule.status,
		ignoresCase: !rule.matchCase,
		matchSlash: rule.matchSlash,
		dropsQuery: rule.dropsQuery,
		isFallback: rule.onlyIfMissing,
	};
}

function faultOf(redirect: Redirect, rule: Rule): string | undefined {
	if (rule.to && !redirect.to) {
		return 'its target is no URL';
	}

	if (!redirect.regex) {
		return undefined;
	}

	if (!asRegExp(redirect.from) && !compile(redirect.from)) {
		return 'its pattern uses syntax that only PHP knows';
	}

	// Such a rule sends WordPress's visitors to the public site. There it would leave no page at all.
	const table = new RedirectTable([{ ...redirect, to: '' }], '');
	const takesAll = [PATHS.home, '/any-page/'].every((path) => table.find(path));

	return takesAll && !redirect.isFallback ? 'it would take every page off the site' : undefined;
}
