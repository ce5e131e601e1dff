import type { BlockRange, Body } from '../../prepare/content.ts';

/** The props of a component that stands in for a block. Its inner blocks are its slot. */
export interface BlockProps<Attributes = Record<string, unknown>> {
	attributes: Attributes;
	/** The whole block as WordPress renders it. */
	html: string;
	/** The HTML attributes of the block's outermost element, such as `id`, `class` and `style`. */
	blockProps: Record<string, string>;
}

/** A piece of an item's content: HTML, or a block to swap. */
export type Part = string | { name: string; props: BlockProps; inner: Part[] };

/** Cuts an item's HTML at the blocks that have one of these names, at any depth. */
export function splitBlocks({ html, blocks = [] }: Body<unknown>, names: string[]): Part[] {
	const swapped = blocks.filter(({ name }) => names.includes(name));
	let next = 0;

	function partOf({ name, attributes, blockProps, start, end, inner }: BlockRange): Part {
		const props = { attributes, blockProps, html: html.slice(start, end) };

		return { name, props, inner: inner ? partsOf(...inner) : [] };
	}

	function partsOf(from: number, to: number): Part[] {
		const parts: Part[] = [];
		let at = from;

		for (
			let block = swapped[next];
			block && block.start >= at && block.end <= to;
			block = swapped[next]
		) {
			next++;
			parts.push(html.slice(at, block.start), partOf(block));
			at = block.end;
		}

		return [...parts, html.slice(at, to)].filter((part) => part !== '');
	}

	return partsOf(0, html.length);
}
