// A typed field may stand for something that JSON cannot hold, or that is only known later. Until
// then, a mark is in its place.

/** What a mark stands for. */
export type MarkKind = 'picture' | 'pictures' | 'card' | 'cards' | 'date';

interface Mark {
	$chisel: MarkKind;
	value: unknown;
}

/** Makes a mark. */
export function mark(kind: MarkKind, value: unknown): Mark {
	return { $chisel: kind, value };
}

/** Tells whether a value is a mark. */
export function isMark(value: unknown): value is Mark {
	return typeof value === 'object' && value !== null && '$chisel' in value;
}
