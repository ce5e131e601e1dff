import { encodePath } from '../../urls/encoding.ts';
import type { Redirect } from '../redirects/redirect.ts';

/** A pattern in the syntax of `_redirects`, where `:name` is one segment and `*` is the rest. */
export interface Wildcard {
	from: string;
	to: string;
}

const LITERAL = /^(?:[^\\^$*+?()[\]{}|]|\\\W)*$/;
const ONE_SEGMENT = /^(?:\[\^\/\]|\\d|\\w|\[[\w\\-]+\])(?:[+*]|\{[\d,]+\})$/;
const THE_REST = /^\.[*+]\??$/;

/**
 * Translates a pattern that is made of whole segments, or gives `undefined`. The result may match
 * more than the pattern does, since a segment of digits becomes any segment.
 */
export function wildcardOf({ from, to }: Redirect): Wildcard | undefined {
	const [, body = '', end = ''] =
		/^\^?\/(.*?)((?:\/\?)?\$?)$/s.exec(from.replaceAll('\\/', '/')) ?? [];
	const segments = body.split(/\/\??(?![^[]*\])/);
	const groups: string[] = [];
	const parts: string[] = [];

	for (const [at, segment] of segments.entries()) {
		const inner = /^\((.*)\)$/s.exec(segment)?.[1];
		const name = `:p${String.fromCharCode(97 + at)}`;

		if (THE_REST.test(inner ?? segment) && at === segments.length - 1) {
			parts.push('*');
		} else if (ONE_SEGMENT.test(inner ?? segment) && at < 26) {
			parts.push(name);
		} else if (LITERAL.test(segment)) {
			parts.push(literalPath(segment.replace(/\\(.)/g, '$1')));
		} else {
			return undefined;
		}

		if (inner !== undefined) {
			groups.push(parts.at(-1) === '*' ? ':splat' : name);
		}
	}

	// What follows the match stays in the address, which a wildcard can do only after a slash.
	const isOpen = !end.endsWith('$') && parts.at(-1) !== '*';
	const path = `/${parts.join('/')}`;

	if (body === '' || /\$\d\w|\$0/.test(to)) {
		return undefined;
	}

	const target = to.replace(/\$(\d)/g, (_, group: string) => groups[+group - 1] ?? '');

	if (isOpen && path.endsWith('/')) {
		return { from: `${path}*`, to: target && `${target}:splat` };
	}

	return isOpen && end === '' ? undefined : { from: path, to: target };
}

/** Encodes a decoded path, along with `*` and `:`, which the hosts would read as a pattern. */
export function literalPath(path: string): string {
	return encodePath(path).replaceAll('*', '%2A').replaceAll(':', '%3A');
}

/** Tells whether a wildcard matches any of these decoded paths. */
export function matchesAny({ from }: Wildcard, paths: readonly string[]): boolean {
	const start = decodeURIComponent(from.replace(/[:*].*|\/$/s, ''));
	const source = from
		.replace(/[.+$()]/g, '\\$&')
		.replace(/:p\w/g, '[^/]+')
		.replace('*', '.*');
	const pattern = new RegExp(`^${source.replace(/\/$/, '')}/?$`);

	return paths.some((path) => path.startsWith(start) && pattern.test(encodePath(path)));
}
