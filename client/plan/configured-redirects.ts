import { hrefOf, unescapePath, type SiteAddress } from '../urls/encoding.ts';
import { withSlash } from '../urls/paths.ts';

/** A redirect whose target is ready for a `Location` header. */
export interface Move {
	from: string;
	to: string;
	/** The decoded path that `to` leads to, when that is on this site. */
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

function moveOf(from: string, to: string, address: SiteAddress): Move {
	const url = new URL(to, address.origin);
	const source = withSlash(unescapePath(from));

	if (isPath(to)) {
		const toPath = withSlash(unescapePath(url.pathname));

		return { from: source, to: hrefOf(toPath, address) + url.search + url.hash, toPath };
	}

	const ours = url.href.startsWith(`${address.origin}${address.base}/`);
	const toPath = ours ? withSlash(unescapePath(url.pathname.slice(address.base.length))) : null;

	return { from: source, to: url.href, toPath };
}

/** Whether following `moves` from `start` comes back to it. */
function loops(start: Move, moves: ReadonlyMap<string, Move>): boolean {
	const seen = new Set<Move>();
	let move: Move | undefined = start;

	while (move && !seen.has(move)) {
		seen.add(move);
		move = move.toPath === null ? undefined : moves.get(move.toPath);
	}

	return move === start;
}

/** Reads the list in the site's config, and throws with all of its faults at once. */
export function configuredRedirects(list: Record<string, string>, address: SiteAddress): Move[] {
	const moves = new Map<string, Move>();
	const faults: string[] = [];

	for (const [from, to] of Object.entries(list)) {
		const fault = faultOf(from, to);

		if (fault) {
			faults.push(`${JSON.stringify(from)}: ${fault}`);
			continue;
		}

		const move = moveOf(from, to, address);

		if (moves.has(move.from) && moves.get(move.from)?.to !== move.to) {
			faults.push(`${JSON.stringify(from)}: it is listed twice, with different new addresses`);
		}

		moves.set(move.from, move);
	}

	for (const move of moves.values()) {
		if (loops(move, moves)) {
			faults.push(`${JSON.stringify(move.from)}: it leads back to itself`);
		}
	}

	if (faults.length > 0) {
		throw new Error(
			`Mend the "redirects" option of chisel() in your Astro config:\n- ${faults.join('\n- ')}`,
		);
	}

	return [...moves.values()];
}
