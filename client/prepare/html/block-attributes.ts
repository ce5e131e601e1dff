import { selectAll } from 'css-select';
import { type AnyNode, type Element, isTag, type ParentNode } from 'domhandler';
import { textContent } from 'domutils';
import type { BlockSource } from '../../wordpress/schema.ts';
import type { BlockRange } from '../content.ts';
import { parse, serialize } from './dom.ts';

type Sources = Record<string, BlockSource>;

/** Reads what a block's HTML says of the block. The HTML is without the inner blocks, as in the editor. */
export function readBlock(
	html: string,
	sources: Sources = {},
): Pick<BlockRange, 'attributes' | 'blockProps'> {
	const document = parse(html);

	return {
		attributes: attributesIn(document, sources),
		blockProps: { ...document.children.find(isTag)?.attribs },
	};
}

function attributesIn(root: ParentNode, sources: Sources): Record<string, unknown> {
	return Object.fromEntries(
		Object.entries(sources)
			.map(([name, source]) => [name, valueIn(root, source)] as const)
			.filter(([, value]) => value !== undefined),
	);
}

function valueIn(
	root: ParentNode,
	{ source, type, selector, attribute = '', query = {} }: BlockSource,
): unknown {
	const matches = selector ? select(selector, root) : [root];
	const [node] = matches;

	if (source === 'query') {
		return matches.map((each) => attributesIn(each, query));
	}

	if (!node) {
		return undefined;
	}

	const element = isTag(node) ? node : node.children.find(isTag);
	const value = element?.attribs[attribute];

	switch (source) {
		case 'attribute':
			if (type === 'boolean') {
				return value !== undefined;
			}

			return value && (type === 'number' || type === 'integer') ? Number(value) : value;
		case 'text':
			return textContent(node);
		case 'tag':
			return element?.name;
		case 'html':
		case 'rich-text':
		case 'raw':
			return serialize(node);
		default:
			return undefined;
	}
}

/** A selector that only a browser understands matches nothing. */
function select(selector: string, root: ParentNode): Element[] {
	try {
		return selectAll<AnyNode, Element>(selector, root);
	} catch {
		return [];
	}
}
