import type { Element } from 'domhandler';
import { plainText } from './dom.ts';

/** Gives each heading an id. The plugin's Table of contents block must compute the same ids. */
export function anchorHeadings(elements: Element[]): void {
	const taken = new Set(elements.map(({ attribs }) => attribs.id));

	for (const heading of elements) {
		if (!/^h[1-6]$/.test(heading.name) || heading.attribs.id) {
			continue;
		}

		const words = plainText(heading)
			.toLowerCase()
			.match(/[\p{L}\p{N}\p{M}]+/gu);
		const stem = words?.join('-') ?? 'section';
		let id = stem;

		for (let suffix = 2; taken.has(id); suffix++) {
			id = `${stem}-${suffix}`;
		}

		taken.add(id);
		heading.attribs.id = id;
	}
}
