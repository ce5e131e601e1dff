import { isTag, isText } from 'domhandler';
import type { ChildNode, Element } from 'domhandler';
import type { HighlighterCore, RegexEngine } from 'shiki/core';
import { classesOf, create, hasClass, setChildren } from './dom.ts';

const MAX_CHARACTERS = 50_000;
const MAX_LINE_CHARACTERS = 2000;
const THEME = 'css-variables';
const PLAIN = 'var(--code-foreground)';

/** Maps the language names of other highlighters to Shiki's names. */
const ALIASES = new Map([
	['markup', 'html'],
	['clike', 'c'],
	['htaccess', 'apache'],
	['apacheconf', 'apache'],
	['golang', 'go'],
]);

/**
 * Holds a separate highlighter for each language. Grammars in one highlighter embed each other, so
 * the output would depend on which languages were loaded before.
 */
const highlighters = new Map<string, Promise<HighlighterCore>>();
let engine: RegexEngine | undefined;

/** Highlights a `<pre>` by its language class, and tells whether it did. */
export async function highlight(pre: Element): Promise<boolean> {
	const code = pre.children.filter(isTag).find(({ name }) => name === 'code') ?? pre;
	const name = [...classesOf(pre), ...classesOf(code)]
		.map((className) => /^lang(?:uage)?-(.+)/.exec(className)?.[1]?.toLowerCase())
		.find(Boolean);
	const text = name && codeTextOf(code);

	// Leave a block with colours that the editor chose, since the highlighting might not be readable
	// on them.
	if (!text || hasClass(pre, 'has-background') || hasClass(pre, 'has-text-color')) {
		return false;
	}

	const lang = ALIASES.get(name) ?? name;
	const highlighter = await highlighterFor(lang);

	if (!highlighter) {
		return false;
	}

	const lines = highlighter.codeToTokensBase(text, {
		lang,
		theme: THEME,
		tokenizeMaxLineLength: MAX_LINE_CHARACTERS,
		// No time limit is set, because a busy machine would then give different HTML.
		tokenizeTimeLimit: 0,
	});

	setChildren(
		code,
		lines.flatMap((tokens, index): (ChildNode | string)[] => [
			index > 0 ? '\n' : '',
			...tokens.map(({ content, color = PLAIN }) =>
				color === PLAIN ? content : create('span', { style: `color:${color}` }, [content]),
			),
		]),
	);
	pre.attribs.class = [...classesOf(pre), 'shiki'].join(' ');
	pre.attribs.tabindex ??= '0';

	return true;
}

/**
 * Gives the text of a code element. Gives `null` for code that is too long, or has links or
 * emphasis that highlighting would lose.
 */
function codeTextOf(code: Element): string | null {
	let text = '';

	for (const node of code.children) {
		if (isText(node)) {
			text += node.data;
		} else if (isTag(node) && node.name === 'br') {
			text += '\n';
		} else {
			return null;
		}
	}

	return text.length <= MAX_CHARACTERS ? text : null;
}

async function highlighterFor(lang: string): Promise<HighlighterCore | null> {
	const { bundledLanguages } = await import('shiki/langs');

	if (!Object.hasOwn(bundledLanguages, lang)) {
		return null;
	}

	const { createCssVariablesTheme, createHighlighterCore } = await import('shiki/core');
	const { createJavaScriptRegexEngine } = await import('shiki/engine/javascript');

	const highlighter =
		highlighters.get(lang) ??
		createHighlighterCore({
			engine: (engine ??= createJavaScriptRegexEngine({ forgiving: true })),
			langs: [bundledLanguages[lang as keyof typeof bundledLanguages]],
			themes: [createCssVariablesTheme({ name: THEME, variablePrefix: '--code-' })],
			warnings: false,
		});

	highlighters.set(lang, highlighter);
	return highlighter;
}
