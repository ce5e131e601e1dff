import type { Element } from 'domhandler';
import { removeElement, textContent } from 'domutils';
import { rewriteCssValue } from '../css/urls.ts';
import type { Links } from '../links/links.ts';
import { elementsIn, parse, removeAttributes, serialize, setChildren, unwrap } from './dom.ts';
import { rewriteImage, rewriteSrcset } from './images.ts';

const LINK_ATTRIBUTES = /^(?:href|xlink:href|action|formaction|cite|longdesc)$/;
const FILE_ATTRIBUTES = /^(?:src|poster|data|background)$/;
const DATA_ATTRIBUTES = /^(?:data-|content$|value$)/;
/** Matches the elements whose `src` or `data` may be a page rather than a file. */
const FRAMES = /^(?:iframe|embed|object)$/;
/**
 * Matches a string in data that is certainly a URL. A bare path could mean anything, so a path
 * counts only below `wp-content`.
 */
const DATA_URL = /^(?:(?:https?:)?\/\/|(?:\/\S*)?\/wp-content\/)\S+$/i;

/** Rewrites every URL that one element holds. */
export async function rewriteUrls(element: Element, links: Links): Promise<void> {
	const { name, attribs } = element;

	for (const [attribute, value] of Object.entries(attribs)) {
		const rewritten = rewriteAttribute(name, attribute, value, links);

		if (rewritten) {
			const url = await rewritten;

			if (url === null) {
				dropUrl(element, attribute);
			} else {
				attribs[attribute] = url;
			}
		}
	}

	if (name === 'img') {
		await rewriteImage(element, links);
	} else if (name === 'script' && attribs.type?.endsWith('json')) {
		const json = await rewriteJson(textContent(element), links);

		setChildren(element, [json.replaceAll('<', '\\u003c')]);
	}
}

/** Rewrites the URLs in a piece of HTML. HTML with no URL to rewrite comes back untouched. */
export async function rewriteFragment(html: string, links: Links): Promise<string> {
	if (!/<[a-z][^>]*=/i.test(html)) {
		return html;
	}

	const document = parse(html);
	const before = serialize(document);

	await Promise.all(elementsIn(document).map((element) => rewriteUrls(element, links)));

	const after = serialize(document);

	return after === before ? html : after;
}

/**
 * Rewrites each string that is a URL or HTML, at any depth. A URL of something that the public site
 * lacks becomes `''`.
 */
export async function rewriteData(value: unknown, links: Links): Promise<unknown> {
	if (typeof value === 'string') {
		if (!DATA_URL.test(value)) {
			return rewriteFragment(value, links);
		}

		return (await links.link(value)) ?? '';
	}

	if (typeof value !== 'object' || value === null) {
		return value;
	}

	const values = await Promise.all(Object.values(value).map((each) => rewriteData(each, links)));

	if (Array.isArray(value)) {
		return values;
	}

	return Object.fromEntries(Object.keys(value).map((key, index) => [key, values[index]]));
}

/**
 * Rewrites the URLs in one attribute. Most attributes hold no URL, and give `undefined` to save a
 * promise.
 */
function rewriteAttribute(
	element: string,
	attribute: string,
	value: string,
	links: Links,
): Promise<string | null> | undefined {
	if (attribute === 'class' || (element === 'img' && /^src(?:set)?$/.test(attribute))) {
		return undefined;
	}

	if (attribute === 'style') {
		if (!/url\(|image-set\(/i.test(value)) {
			return undefined;
		}

		return rewriteCssValue(value, links);
	}

	if (attribute.endsWith('srcset')) {
		return rewriteSrcset(value, links);
	}

	if (LINK_ATTRIBUTES.test(attribute)) {
		return links.link(value);
	}

	if (FILE_ATTRIBUTES.test(attribute)) {
		return FRAMES.test(element) ? links.link(value) : links.file(value);
	}

	if (!DATA_ATTRIBUTES.test(attribute)) {
		return undefined;
	}

	if (DATA_URL.test(value)) {
		return links.link(value);
	}

	return /^[[{]/.test(value) ? rewriteJson(value, links) : undefined;
}

async function rewriteJson(json: string, links: Links): Promise<string> {
	let value: unknown;

	try {
		value = JSON.parse(json);
	} catch {
		return json;
	}

	const rewritten = JSON.stringify(await rewriteData(value, links));

	return rewritten === JSON.stringify(value) ? json : rewritten;
}

/**
 * Removes a URL of something that the public site lacks. A link keeps its words, and a frame is
 * removed.
 */
function dropUrl(element: Element, attribute: string): void {
	if (element.name === 'a' && attribute === 'href') {
		removeAttributes(element, 'href', 'target', 'rel', 'download');

		if (Object.keys(element.attribs).length === 0) {
			unwrap(element);
		}
	} else if (/^(?:href|src|data)$/.test(attribute)) {
		removeElement(element);
	} else {
		removeAttributes(element, attribute);
	}
}
