import { render } from 'dom-serializer';
import { Element, hasChildren, isTag, isText, Text } from 'domhandler';
import type { AnyNode, ChildNode, Document, ParentNode } from 'domhandler';
import { append, appendChild, findAll, removeElement, replaceElement } from 'domutils';
import { parseDocument } from 'htmlparser2';

const BREAKING = /^(?:p|div|br|li|h[1-6]|blockquote|figcaption|t[dh]|d[dt]|pre)$/;
const UNSEEN = /^(?:script|style)$/;

/** Tags are balanced on the way, so that content cannot close the page's own elements. */
export function parse(html: string): Document {
	return parseDocument(html);
}

export function serialize(node: ParentNode): string {
	return render(node.children, { encodeEntities: 'utf8', emptyAttrs: true });
}

/** In document order. It is a list, so the tree may be changed while it is gone through. */
export function elementsIn(node: ParentNode): Element[] {
	return findAll(() => true, node.children);
}

export function classesOf(element: Element): string[] {
	return element.attribs.class?.split(/\s+/).filter(Boolean) ?? [];
}

export function hasClass(element: Element, name: string): boolean {
	return element.attribs.class?.includes(name) === true && classesOf(element).includes(name);
}

export function removeClasses(element: Element, pattern: RegExp): void {
	if (element.attribs.class) {
		element.attribs.class = classesOf(element)
			.filter((name) => !pattern.test(name))
			.join(' ');
	}
}

export function removeAttributes(element: Element, ...names: string[]): void {
	for (const name of names) {
		Reflect.deleteProperty(element.attribs, name);
	}
}

export function withClass(node: ParentNode, name: string): Element[] {
	return findAll((element) => hasClass(element, name), node.children);
}

export function withName(node: ParentNode, name: string): Element[] {
	return findAll((element) => element.name === name, node.children);
}

export function ancestorsOf(node: ChildNode): Element[] {
	const ancestors = [];

	for (let parent = node.parent; parent && isTag(parent); parent = parent.parent) {
		ancestors.push(parent);
	}

	return ancestors;
}

export function create(
	name: string,
	attributes: Record<string, string>,
	children: (ChildNode | string)[],
): Element {
	const element = new Element(name, attributes);

	setChildren(element, children);
	return element;
}

export function setChildren(element: Element, children: (ChildNode | string)[]): void {
	element.children = [];

	for (const child of children) {
		appendChild(element, typeof child === 'string' ? new Text(child) : child);
	}
}

export function wrap(element: Element, wrapper: Element): void {
	replaceElement(element, wrapper);
	element.parent = element.prev = element.next = null;
	appendChild(wrapper, element);
}

/** Puts an element's children in its place. */
export function unwrap(element: Element): void {
	for (const child of element.children.toReversed()) {
		append(element, child);
	}

	removeElement(element);
}

/** The words of a node, on one line. It does not recurse, since unclosed tags can nest very deep. */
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
