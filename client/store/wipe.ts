import { count } from '../log.ts';
import { WordPressError } from '../wordpress/wordpress.ts';

/** Losing fewer items than this is no wipe, unless nothing at all is left. */
const FEWEST = 3;

/**
 * Thrown when WordPress has another database than before, which lacks most of the site. The message
 * is safe in public.
 */
export class WipeError extends WordPressError {
	constructor(lost: number, before: number) {
		super(
			`WordPress lacks ${lost.toLocaleString('en')} of the site's ${count(before, 'item')}, and has ` +
				'another database than before, as after a fresh install. So the site is kept as it was. ' +
				'Restore the database, or confirm the removal: on the Chisel screen in WordPress, or with ' +
				'"chisel sync --confirm-removal".',
		);
	}
}

/** Throws if going from `before` items to `after` would lose most of the site. */
export function refuseWipe({
	before,
	lost,
	after,
}: Record<'before' | 'lost' | 'after', number>): void {
	if (2 * lost > before && (lost >= FEWEST || after === 0)) {
		throw new WipeError(lost, before);
	}
}
