import { type Element, isTag, isText, type ParentNode } from 'domhandler';
import { parseSrcset } from 'srcset';
import { elementsIn, parse } from '../prepare/html/dom.ts';

/** What the audit reads from a page, whether WordPress's or the site's. URLs are as written. */
export interface PageFacts {
	/** The links that a visitor can follow, with the page's feeds and its short link. */
	links: string[];
	/** The images, stylesheets, audio and video. */
	files: string[];
	canonical: string | undefined;
	isNoindex: boolean;
	bodyClasses: string[];
	/** All of the page's text, as `comparable` spells it. */
	text: string;
	/** The paragraphs of the post itself, where the theme marks them as such. */
	paragraphs: string[];
	/** The `action` of each form in the post that is not for a search or a password. */
	forms: string[];
	/** How many forms Chisel's script sends. */
	sentForms: number;
	hasCommentForm: boolean;
}

const INLINE =
	/^(?:a|abbr|b|bdi|cite|code|del|em|i|ins|kbd|mark|q|s|small|span|strong|sub|sup|time|u|var)$/;
const NOT_TEXT = /^(?:script|style|template|head|svg)$/;

/** Matches what is no part of a post's prose, or changes shape on a static site. */
const NOT_PROSE = /^(?:form|nav|button|select|textarea|noscript|audio|video|object|iframe)$/;
const WIDGET =
	/^(?:comment-respond|wp-calendar-table|post-nav-links|page-links|castos-player|chisel-form-link)$/;

/** Reads a page. */
export function factsOf(html: string): PageFacts {
	const document = parse(html);
	const all = elementsIn(document);
	const named = (...names: string[]): Element[] => all.filter(({ name }) => names.includes(name));
	const related = (rel: RegExp): Element[] =>
		named('link').filter(({ attribs }) => rel.test(attribs.rel ?? ''));
	const hrefs = (elements: Element[]): string[] =>
		elements.flatMap(({ attribs }) => attribs.href || []);
	const content = all.find((element) =>
		hasClass(element, /^(?:entry-content|wp-block-post-content)$/),
	);
	const feeds = related(/^alternate$/).filter(({ attribs }) => /rss|atom/.test(attribs.type ?? ''));

	return {
		links: hrefs([...named('a'), ...feeds, ...related(/^shortlink$/)]),
		files: [
			...hrefs(related(/^stylesheet$/)),
			...named('img', 'source', 'audio', 'video').flatMap(({ attribs: { src, srcset } }) => [
				...(src ? [src] : []),
				...(srcset ? parseSrcset(srcset).map(({ url }) => url) : []),
			]),
		],
		canonical: hrefs(related(/^canonical$/))[0],
		isNoindex: named('meta').some(
			({ attribs: { name = '', content = '' } }) =>
				/^robots$/i.test(name) && /\b(?:noindex|none)\b/i.test(content),
		),
		bodyClasses: named('body')[0]?.attribs.class?.split(/\s+/) ?? [],
		text: comparable(blocksOf(document, () => false).join('')),
		paragraphs: content ? paragraphsOf(content) : [],
		forms: (content ? elementsIn(content) : [])
			.filter(needsServer)
			.map(({ attribs }) => attribs.action ?? ''),
		sentForms: named('form').filter(({ attribs }) => 'data-chisel-endpoint' in attribs).length,
		hasCommentForm:
			named('form').some(isCommentForm) ||
			named('a').some(({ attribs }) => attribs.href?.endsWith('chisel=form#respond')),
	};
}

/** Lists the paragraphs, headings, cells and other runs of prose below a node. */
export function paragraphsOf(node: ParentNode): string[] {
	return blocksOf(node, (element) => NOT_PROSE.test(element.name) || hasClass(element, WIDGET))
		.map((text) => text.replace(/\s+/g, ' ').trim())
		.filter(Boolean);
}

/** Reduces a text to its letters and digits, since typography and spacing differ between themes. */
export function comparable(text: string): string {
	return text
		.normalize('NFKC')
		.toLowerCase()
		.replace(/[^\p{L}\p{N}]/gu, '');
}

function blocksOf(root: ParentNode, isSkipped: (element: Element) => boolean): string[] {
	const blocks = [''];

	// A stack and no recursion, since markup may be nested thousands deep. `null` ends a block.
	const stack: (ParentNode['children'][number] | null)[] = root.children.toReversed();

	for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
		if (node && isText(node)) {
			blocks.push((blocks.pop() ?? '') + node.data);
		} else if (!node || (isTag(node) && !INLINE.test(node.name))) {
			blocks.push('');
		}

		if (node && isTag(node) && !NOT_TEXT.test(node.name) && !isSkipped(node)) {
			stack.push(...(INLINE.test(node.name) ? [] : [null]));
			node.children.toReversed().forEach((child) => stack.push(child));
		}
	}

	return blocks;
}

function hasClass({ attribs }: Element, pattern: RegExp): boolean {
	return attribs.class?.split(/\s+/).some((name) => pattern.test(name)) ?? false;
}

function isCommentForm({ attribs }: Element): boolean {
	return attribs.action?.includes('wp-comments-post.php') ?? false;
}

function needsServer(element: Element): boolean {
	return (
		element.name === 'form' &&
		!isCommentForm(element) &&
		!elementsIn(element).some(
			({ attribs }) => attribs.name === 's' || attribs.name === 'post_password',
		)
	);
}
