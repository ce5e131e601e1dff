import type { Elsewhere } from '../../prepare/content.ts';
import { absolute, decodePath, type SiteAddress } from '../../urls/encoding.ts';
import { withSlash } from '../../urls/paths.ts';
import { loops, type ResolvedRedirect } from './configured.ts';

/** The redirect from the path of an item that has no page. */
export interface ItemRedirect extends ResolvedRedirect {
	/** The target as WordPress has it, for when the public site has nothing at `toPath`. */
	url: string;
}

/**
 * Lists the redirects of the items that stay in WordPress, or that WordPress redirects. Editors make
 * these, so a faulty one is left out with a warning and never stops a build.
 */
export function itemRedirects(
	elsewhere: readonly Elsewhere[],
	configured: readonly ResolvedRedirect[],
	address: SiteAddress,
): { redirects: ItemRedirect[]; warnings: string[] } {
	const redirects: ItemRedirect[] = [];
	const warnings: string[] = [];

	function leaveOut(from: string, url: string, reason: string): void {
		warnings.push(
			`WordPress's redirect from ${from} to ${JSON.stringify(url)} is left out: ${reason}.`,
		);
	}

	for (const item of elsewhere) {
		const redirect = resolve(item, address);

		if (redirect) {
			redirects.push(redirect);
		} else {
			leaveOut(item.path, item.url, 'that is not an http(s) URL');
		}
	}

	const all = new Map([...redirects, ...configured].map((redirect) => [redirect.from, redirect]));
	const looping = redirects.filter((redirect) => loops(redirect, all));

	looping.forEach(({ from, url }) => leaveOut(from, url, 'it leads back to itself'));

	return { redirects: redirects.filter((redirect) => !looping.includes(redirect)), warnings };
}

/** The URL parser encodes spaces and drops line breaks, so a target is one word in a host's file. */
function resolve(
	{ path, href, url, status }: Elsewhere,
	address: SiteAddress,
): ItemRedirect | null {
	const target = URL.parse(absolute(href, address));

	if (!target || !/^https?:$/.test(target.protocol)) {
		return null;
	}

	const redirect = { from: path, status, url: URL.parse(url)?.href ?? target.href };

	if (!`${target.origin}${target.pathname}/`.startsWith(`${address.origin}${address.base}/`)) {
		return { ...redirect, to: target.href, toPath: null };
	}

	return {
		...redirect,
		to: target.pathname.replace(/^\/+/, '/') + target.search + target.hash,
		toPath: withSlash(decodePath(target.pathname.slice(address.base.length))),
	};
}
