import type { Content } from '../../prepare/content.ts';
import { decodePath, hrefOf, type SiteAddress } from '../../urls/encoding.ts';
import { PATHS, withoutSlash } from '../../urls/paths.ts';
import type { SiteStructure } from '../structure/structure.ts';
import type { ResolvedRedirect } from './configured.ts';
import type { Redirect } from './redirect.ts';
import { RedirectTable } from './table.ts';
import * as wordpress from './wordpress.ts';

/** Gives the site's own spelling of a path at which it has a page or a file. */
export type FindLive = (path: string) => string | undefined;

/** More hops than this are taken for a loop. Browsers give up at about twenty. */
const MOST_HOPS = 12;

/**
 * Lists all of a site's redirects. The first that matches wins, and a host with room for only some
 * gets the first. None starts at a live path, because some hosts would prefer it to the page.
 */
export function mergeRedirects(
	content: Content,
	structure: SiteStructure,
	configured: ResolvedRedirect[],
	findLive: FindLive,
	address: SiteAddress,
): Redirect[] {
	const { site } = content;
	const { rules, itemRedirects } = structure;
	const redirected = new Set(
		[...configured, ...itemRedirects].map(({ from }) => withoutSlash(from)),
	);
	const isAnswered = (path: string): boolean =>
		findLive(path) !== undefined || redirected.has(withoutSlash(path)) || rules.takes(path);

	function respell({ from, to, toPath, status = 301 }: ResolvedRedirect): Redirect {
		const live = toPath !== null && to.startsWith('/') ? findLive(toPath) : undefined;

		return { from, status, to: live ? to.replace(/^[^?#]*/, () => hrefOf(live, address)) : to };
	}

	// Such a redirect is unforced: it gives way to a rule, which some hosts would try later.
	const moves = (list: wordpress.Move[]): Redirect[] =>
		list
			.filter(({ from, to, query }) => isAnswered(to) && (query || !rules.takes(from)))
			.map((move) => ({ ...move, to: hrefOf(findLive(move.to) ?? move.to, address), status: 301 }));

	const all = [
		...configured.map(respell),
		...moves(wordpress.subscriptions(structure, site)),
		...wordpress.pluginFeeds(site).filter(({ from, regex }) => regex || !rules.takes(from)),
		...rules.forced,
		// An item that leads to something that the public site lacks leads there in WordPress.
		...itemRedirects.map((item) =>
			item.toPath === null || isAnswered(item.toPath)
				? respell(item)
				: { from: item.from, to: item.url, status: item.status ?? 301 },
		),
		...moves(wordpress.plainPermalinks(site, structure)),
		// This comes after the redirects of queries, which start at the root too.
		...moves([{ from: PATHS.home, to: structure.languages[0].homePath }]).map((root) => ({
			...root,
			status: 302,
		})),
		...moves(wordpress.languageFolders(structure)),
		...moves(wordpress.formerPaths(site, structure)),
		...wordpress.uploads(content, structure, address),
		...moves(structure.languages.flatMap(wordpress.listingAddresses)),
		...moves(wordpress.outsideDefaultFolder(structure)),
		...wordpress.wordpressFolders(site),
		...rules.fallbacks,
	].filter(({ from, regex, query, matchSlash }) => {
		const live = regex || query ? undefined : findLive(from);

		return live === undefined || (matchSlash && live !== from);
	});

	return reachable(all, address.base, findLive);
}

/** Leaves out the plain redirects that an earlier one hides, and those that lead in a circle. */
function reachable(redirects: Redirect[], base: string, findLive: FindLive): Redirect[] {
	const table = new RedirectTable(redirects, base);

	function ends(start: string): boolean {
		let location = start;

		for (let hops = 0; hops < MOST_HOPS; hops++) {
			const [path = '', query] = location.replace(/#.*/, '').split('?');
			const decoded = path.startsWith(`${base}/`) && decodePath(path.slice(base.length));
			const hit = decoded && findLive(decoded) === undefined && table.find(decoded, query);

			if (!hit) {
				return true;
			}

			location = hit.location;
		}

		return false;
	}

	return redirects.filter(
		(redirect) =>
			redirect.regex ||
			redirect.status === 200 ||
			(table.find(redirect.from, redirect.query)?.redirect === redirect && ends(redirect.to)),
	);
}
