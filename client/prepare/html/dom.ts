import { render } from 'dom-serializer';
import { Element, hasChildren, isTag, isText, Text } from 'domhandler';
import type { AnyNode, ChildNode, Document, ParentNode } from 'domhandler';
import { append, appendChild, findAll, removeElement, replaceElement } from 'domutils';
import { parseDocument } from 'htmlparser2';

const BREAKING = /^(?:p|div|br|li|h[1-6]|blockquote|figcaption|t[dh]|d[dt]|pre)$/;
const UNSEEN = /^(?:script|style)$/;

/**
 * Parses HTML. The parser balances the tags, so that content cannot close the elements around it.
 */
export function parse(html: string): Document {
	return parseDocument(html);
}

/** Writes a node's children as HTML. */
export function serialize(node: ParentNode): string {
	return render(node.children, { encodeEntities: 'utf8', emptyAttrs: true });
}

/**
 * Lists the elements below a node, in document order. The list is a copy, so the caller may change
 * the tree while going through the list.
 */
export function elementsIn(node: ParentNode): Element[] {
	return findAll(() => true, node.children);
}

/** Lists an element's classes. */
export function classesOf(element: Element): string[] {
	return element.attribs.class?.split(/\s+/).filter(Boolean) ?? [];
}

/** Tells whether an element has a class. */
export function hasClass(element: Element, name: string): boolean {
	return element.attribs.class?.includes(name) === true && classesOf(element).includes(name);
}

/** Adds a class, unless the element has it. */
export function addClass(element: Element, name: string): void {
	element.attribs.class = [...new Set([...classesOf(element), name])].join(' ');
}

/** Adds declarations to the end of an element's `style` attribute. */
export function addStyle({ attribs }: Element, declarations: string): void {
	attribs.style = attribs.style
		? `${attribs.style.replace(/;?\s*$/, '')};${declarations}`
		: declarations;
}

/** Removes the classes that match a pattern. */
export function removeClasses(element: Element, pattern: RegExp): void {
	if (element.attribs.class) {
		element.attribs.class = classesOf(element)
			.filter((name) => !pattern.test(name))
			.join(' ');
	}
}

/** Removes attributes by name. */
export function removeAttributes(element: Element, ...names: string[]): void {
	for (const name of names) {
		Reflect.deleteProperty(element.attribs, name);
	}
}

/** Finds the elements with a class, below a node. */
export function withClass(node: ParentNode, name: string): Element[] {
	return findAll((element) => hasClass(element, name), node.children);
}

/** Finds the direct children that have a class. */
export function childrenWith(parent: Element | undefined, name: string): Element[] {
	return parent?.children.filter(isTag).filter((child) => hasClass(child, name)) ?? [];
}

/** Finds the elements with a tag name, below a node. */
export function withName(node: ParentNode, name: string): Element[] {
	return findAll((element) => element.name === name, node.children);
}

/** Lists a node's ancestors, nearest first. */
export function ancestorsOf(node: ChildNode): Element[] {
	const ancestors = [];

	for (let parent = node.parent; parent && isTag(parent); parent = parent.parent) {
		ancestors.push(parent);
	}

	return ancestors;
}

/** Makes an element. */
export function create(
	name: string,
	attributes: Record<string, string>,
	children: (ChildNode | string)[],
): Element {
	const element = new Element(name, attributes);

	setChildren(element, children);
	return element;
}

/** Replaces an element's children. A string becomes a text node. */
export function setChildren(element: Element, children: (ChildNode | string)[]): void {
	element.children = [];

	for (const child of children) {
		appendChild(element, typeof child === 'string' ? new Text(child) : child);
	}
}

/** Puts `wrapper` in an element's place, with the element inside. */
export function wrap(element: Element, wrapper: Element): void {
	replaceElement(element, wrapper);
	element.parent = element.prev = element.next = null;
	appendChild(wrapper, element);
}

/** Replaces an element with its children. */
export function unwrap(element: Element): void {
	for (const child of element.children.toReversed()) {
		append(element, child);
	}

	removeElement(element);
}

/**
 * Gives the text of a node, on one line. The function does not recurse, because unclosed tags can
 * nest very deep.
 */
export function plainText(root: ParentNode): string {
	const rest: (AnyNode | string)[] = [root];
	let text = '';

	for (let node = rest.pop(); node !== undefined; node = rest.pop()) {
		if (typeof node === 'string' || isText(node)) {
			text += typeof node === 'string' ? node : node.data;
		} else if (hasChildren(node)) {
			const name = isTag(node) ? node.name : '';
			const gap = BREAKING.test(name) ? ' ' : '';

			rest.push(gap, ...(UNSEEN.test(name) ? [] : node.children.toReversed()), gap);
		}
	}

	return text.replace(/[ \t\r\n]+/g, ' ').trim();
}
