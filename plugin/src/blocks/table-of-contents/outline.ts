export interface Heading {
	level: number;
	text: string;
}

export interface Section extends Heading {
	children: Section[];
}

/** Puts each heading under the nearest one before it that has a lower level. */
export function outline(headings: Heading[]): Section[] {
	const top: Section[] = [];

	for (const heading of headings) {
		let siblings = top;

		for (let last = top.at(-1); last && last.level < heading.level; last = siblings.at(-1)) {
			siblings = last.children;
		}

		siblings.push({ ...heading, children: [] });
	}

	return top;
}
