// A cursor is opaque to other programs. The library knows that one starts with the name of the
// database, and then that database's newest revision.

/** Tells whether two cursors come from the same database. */
export function isSameDatabase(one: string, other: string): boolean {
	return one.split('-')[0] === other.split('-')[0];
}

/** Tells whether the same database gave `other` at a later revision than `cursor`. */
export function isBehind(cursor: string, other: string): boolean {
	return (
		isSameDatabase(cursor, other) && Number(cursor.split('-')[1]) < Number(other.split('-')[1])
	);
}
