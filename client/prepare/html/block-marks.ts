// Finds the blocks that a site may swap for components. The plugin puts each between two comments.
// Those comments stay in the document while it is prepared, and then become offsets into its HTML.

import { type ChildNode, Comment, type Document, type Element, isComment } from 'domhandler';
import { append, filter, findOne, prepend, removeElement } from 'domutils';
import type { BlockSource } from '../../wordpress/schema.ts';
import type { BlockRange } from '../content.ts';
import type { Links } from '../links/links.ts';
import { readBlock } from './block-attributes.ts';
import { classesOf, withClass } from './dom.ts';
import { rewriteData } from './urls.ts';

const OPENING = 'chisel:block';
const CLOSING = '/chisel:block';

/** Matches a comment that `numberMarks` has renamed. No text in WordPress holds a null character. */
const NUMBERED = /<!--\0(\/?)(\d+)-->/g;

/** What the closing comment says. It is empty for a block that is only marked as another's inner block. */
export type BlockData = Partial<Pick<BlockRange, 'name' | 'attributes'>>;

/** What is known of the blocks that a site may swap. */
export interface BlockRules {
	/** The blocks that the site swaps and WordPress does not mark. */
	unmarked: string[];
	sources: Partial<Record<string, Record<string, BlockSource>>>;
}

/** Tells whether a node is one of the plugin's comments. */
export function isBlockMark(node: ChildNode): node is Comment {
	return isComment(node) && (node.data === OPENING || node.data.startsWith(CLOSING));
}

/** Marks blocks that WordPress has not, as far as their classes tell where they are. */
export function markByClass(document: Document, names: string[]): void {
	const isBlock = (element: Element): boolean =>
		!element.attribs.class?.includes('__') &&
		(element.name === 'p' || classesOf(element).some((name) => name.startsWith('wp-block-')));

	function mark(first: ChildNode, last: ChildNode, data: BlockData): void {
		prepend(first, new Comment(OPENING));
		append(last, new Comment(CLOSING + JSON.stringify(data)));
	}

	for (const name of names) {
		const className = `wp-block-${name.replace(/^core\//, '').replace('/', '-')}`;

		for (const element of withClass(document, className)) {
			const siblings = findOne(isBlock, element.children)?.parent?.children;

			if (siblings) {
				mark(siblings[0] as ChildNode, siblings.at(-1) as ChildNode, {});
			}

			mark(element, element, { name, attributes: {} });
		}
	}
}

/**
 * Numbers each pair of comments, and gives what each says. Comments that are not siblings are
 * removed, because swapping what is between them would leave broken HTML.
 */
export function numberMarks(document: Document): BlockData[] {
	const marks = filter(isBlockMark, document).filter(isComment);
	const blocks: BlockData[] = [];

	for (const siblings of Map.groupBy(marks, ({ parent }) => parent).values()) {
		const open: Comment[] = [];

		for (const comment of siblings) {
			if (comment.data === OPENING) {
				open.push(comment);
				continue;
			}

			const opening = open.pop();

			if (opening) {
				const number = blocks.push(dataOf(comment)) - 1;

				opening.data = `\0${number}`;
				comment.data = `\0/${number}`;
			}
		}
	}

	marks.filter(isBlockMark).forEach(removeElement);

	return blocks;
}

function dataOf({ data }: Comment): BlockData {
	try {
		const { name, attributes } = JSON.parse(data.slice(CLOSING.length)) as BlockData;

		return typeof name === 'string' ? { name, attributes } : {};
	} catch {
		return {};
	}
}

/** Takes the numbered comments out of some HTML, and lists the blocks by where they start. */
export async function extractBlocks(
	marked: string,
	data: BlockData[],
	{ sources }: BlockRules,
	links: Links,
): Promise<{ html: string; blocks: BlockRange[] }> {
	const found: (Pick<BlockRange, 'start' | 'end' | 'inner'> & BlockData)[] = [];
	const open: typeof found = [];
	let removed = 0;

	const html = marked.replace(NUMBERED, (comment, closes: string, number: string, at: number) => {
		const offset = at - removed;
		const closed = closes ? open.pop() : undefined;
		const parent = open.at(-1);

		if (closed) {
			closed.end = offset;
		} else {
			const block = { start: offset, end: offset, ...data[Number(number)] };

			found.push(block);
			open.push(block);
		}

		if (parent) {
			parent.inner = [parent.inner?.[0] ?? offset, offset];
		}

		removed += comment.length;

		return '';
	});

	const blocks: BlockRange[] = [];

	for (const { name, attributes, ...range } of found) {
		if (name) {
			const [from, to] = range.inner ?? [range.end, range.end];
			const own = readBlock(
				html.slice(range.start, from) + html.slice(to, range.end),
				sources[name],
			);
			const given = (await rewriteData(attributes, links)) as BlockRange['attributes'];

			blocks.push({ ...range, name, ...own, attributes: { ...given, ...own.attributes } });
		}
	}

	return { html, blocks };
}
