/** Cuts a text to a length, at a word if it can. */
export function shorten(text: string, length: number): string {
	if (text.length <= length) {
		return text;
	}

	const start = text.slice(0, length - 1).replace(/\s+\S{0,30}$|[\uD800-\uDBFF]$/, '');

	return `${start}…`;
}
