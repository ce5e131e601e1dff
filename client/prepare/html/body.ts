import { isComment, isDirective } from 'domhandler';
import type { Element } from 'domhandler';
import { filter, removeElement, textContent } from 'domutils';
import type { Words } from '../../words/words.ts';
import type { BuiltInSheet } from '../css/built-in-sheets.ts';
import type { Links } from '../links/links.ts';
import { anchorHeadings } from './anchors.ts';
import { type BlockData, isBlockMark, markByClass, numberMarks } from './block-marks.ts';
import { elementsIn, parse, serialize, setChildren } from './dom.ts';
import { applyFallbacks } from './fallbacks/apply.ts';
import { FALLBACK_CLASS } from './fallbacks/fallback.ts';
import { adaptForms } from './forms.ts';
import { highlight } from './highlight.ts';
import { setLoading } from './images.ts';
import { rewriteUrls } from './urls.ts';

const CLASSIC = /(?:^|\s)(?:wp-caption|gallery|wp-video|wp-audio-shortcode)(?:\s|$)/;
const ALIGNED = /(?:^|\s)align(?:left|right|center)(?:\s|$)/;

interface BodyOptions {
	hasFeaturedImage: boolean;
	prepareStyle: (css: string) => Promise<string>;
	unmarkedBlocks: string[];
	words: Words;
	/** The URL at which WordPress shows the item, with any form that only works there. */
	pageInWordPress: string;
}

/**
 * Turns an item's content into the public site's HTML, and names the built-in stylesheets that the
 * HTML needs. The HTML still holds the numbered comments of its `marks`.
 */
export async function prepareBody(
	content: string,
	links: Links,
	{ hasFeaturedImage, prepareStyle, unmarkedBlocks, words, pageInWordPress }: BodyOptions,
): Promise<{ html: string; elements: Element[]; sheets: BuiltInSheet[]; marks: BlockData[] }> {
	const document = parse(content);

	// Remove HTML comments, which can hold WordPress's address and notes that were never meant for
	// visitors.
	if (content.includes('<!') || content.includes('<?')) {
		filter((node) => isComment(node) || isDirective(node), document)
			.filter((node) => !isBlockMark(node))
			.forEach(removeElement);
	}

	applyFallbacks(document, links, words);

	const linkForms = adaptForms(document, links, words, pageInWordPress);
	markByClass(document, unmarkedBlocks);

	const elements = elementsIn(document);
	const named = (name: string): Element[] => elements.filter((element) => element.name === name);
	const sheets: BuiltInSheet[] = elements.some(isClassic) ? ['classic'] : [];

	anchorHeadings(elements);
	await Promise.all(elements.map((element) => rewriteUrls(element, links)));
	if (linkForms()) {
		sheets.push('forms');
	}

	named('img').forEach((img, index) => setLoading(img, index === 0 && !hasFeaturedImage));

	for (const style of named('style')) {
		setChildren(style, [await prepareStyle(textContent(style))]);
	}

	if ((await Promise.all(named('pre').map(highlight))).includes(true)) {
		sheets.push('code');
	}

	if (elements.some(({ attribs }) => attribs.class?.includes(FALLBACK_CLASS))) {
		sheets.push('fallbacks');
	}

	const marks = unmarkedBlocks.length > 0 || content.includes('<!') ? numberMarks(document) : [];

	return { html: serialize(document), elements, sheets, marks };
}

function isClassic({ attribs: { class: classes = '' } }: Element): boolean {
	return CLASSIC.test(classes) || (ALIGNED.test(classes) && !classes.includes('wp-block-'));
}
