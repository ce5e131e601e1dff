import { hrefOf, unescapePath, type SiteAddress } from '../../urls/encoding.ts';
import { withSlash } from '../../urls/paths.ts';

/** A redirect whose target is ready for a `Location` header. */
export interface ResolvedRedirect {
	from: string;
	to: string;
	/** The default is 301. */
	status?: 301 | 302;
	/** The decoded path that `to` leads to, or `null` if `to` leads off this site. */
	toPath: string | null;
}

function isPath(text: string): boolean {
	return /^\/(?!\/)/.test(text) && !/[\p{Cc}\\]|\/\.\.?(?:\/|$)/u.test(unescapePath(text));
}

function faultOf(from: string, to: unknown): string | null {
	if (!isPath(from)) {
		return 'the old address must be a path, such as "/old/"';
	}

	if (/[?#]/.test(from)) {
		return 'the old address cannot hold "?" or "#", since hosts match only the path';
	}

	if (/\*|\/:|\[.*\]/.test(from)) {
		return 'patterns are not supported, so list each path';
	}

	if (typeof to !== 'string' || !(isPath(to) || (/^https?:\/\//i.test(to) && URL.canParse(to)))) {
		return 'the new address must be a path, such as "/new/", or an http(s) URL';
	}

	return null;
}

function resolveRedirect(from: string, to: string, address: SiteAddress): ResolvedRedirect {
	const url = new URL(to, address.origin);
	const fromPath = withSlash(unescapePath(from));

	if (isPath(to)) {
		const toPath = withSlash(unescapePath(url.pathname));

		return { from: fromPath, to: hrefOf(toPath, address) + url.search + url.hash, toPath };
	}

	if (!url.href.startsWith(`${address.origin}${address.base}/`)) {
		return { from: fromPath, to: url.href, toPath: null };
	}

	const toPath = withSlash(unescapePath(url.pathname.slice(address.base.length)));

	return { from: fromPath, to: url.href, toPath };
}

/** Tells whether following the redirects from `start` leads back to `start`. */
export function loops(
	start: ResolvedRedirect,
	redirects: ReadonlyMap<string, ResolvedRedirect>,
): boolean {
	const seen = new Set<ResolvedRedirect>();
	let redirect: ResolvedRedirect | undefined = start;

	while (redirect && !seen.has(redirect)) {
		seen.add(redirect);
		redirect = redirect.toPath === null ? undefined : redirects.get(redirect.toPath);
	}

	return redirect === start;
}

/**
 * Reads the `redirects` option, and throws one error that lists every fault. A path may be written
 * as it reads, or percent-encoded.
 */
export function configuredRedirects(
	list: Record<string, string>,
	address: SiteAddress,
): ResolvedRedirect[] {
	const redirects = new Map<string, ResolvedRedirect>();
	const faults: string[] = [];

	for (const [from, to] of Object.entries(list)) {
		const fault = faultOf(from, to);

		if (fault) {
			faults.push(`${JSON.stringify(from)}: ${fault}`);
			continue;
		}

		const redirect = resolveRedirect(from, to, address);

		if (redirects.has(redirect.from) && redirects.get(redirect.from)?.to !== redirect.to) {
			faults.push(`${JSON.stringify(from)}: it is listed twice, with different new addresses`);
		}

		redirects.set(redirect.from, redirect);
	}

	for (const redirect of redirects.values()) {
		if (loops(redirect, redirects)) {
			faults.push(`${JSON.stringify(redirect.from)}: it leads back to itself`);
		}
	}

	if (faults.length > 0) {
		throw new Error(
			`Mend the "redirects" option of chisel() in your Astro config:\n- ${faults.join('\n- ')}`,
		);
	}

	return [...redirects.values()];
}
