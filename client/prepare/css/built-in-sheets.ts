import { CAROUSEL_STYLES } from '../html/fallbacks/carousels.ts';
import { ELEMENTOR_STYLES } from '../html/fallbacks/elementor.ts';
import { KADENCE_STYLES } from '../html/fallbacks/kadence.ts';
import { PANEL_STYLES } from '../html/fallbacks/panels.ts';
import { FORM_STYLES } from '../html/forms.ts';
import type { Palette } from './colors.ts';
import { WRAPPER } from './scope.ts';

/** The name of one of Chisel's stylesheets that only some pages need. */
export type BuiltInSheet = keyof typeof BUILT_IN_SHEETS;

/**
 * Chisel's stylesheets for classic content, highlighted code, forms and plugins' widgets, before scoping.
 * The code colours have a contrast of 4.5 or more on their background.
 */
export const BUILT_IN_SHEETS = {
	classic: `
		:where(.alignleft) { float: left; margin: 0.3em 1.5em 1em 0 }
		:where(.alignright) { float: right; margin: 0.3em 0 1em 1.5em }
		:where(.aligncenter) { margin-inline: auto }
		:where(img.aligncenter) { display: block }
		:where(.wp-caption, .wp-video, .wp-audio-shortcode) { max-width: 100% }
		:where(.wp-caption img, .gallery-item img) { display: block; max-width: 100%; height: auto; margin-inline: auto }
		:where(.wp-video video) { width: 100%; height: auto }
		:where(.wp-caption-text) { margin: 0.5em 0 0; font-size: 0.85em }
		:where(.gallery) { display: grid; gap: 1em; grid-template-columns: repeat(var(--columns, 3), minmax(0, 1fr)) }
		${[1, 2, 4, 5, 6, 7, 8, 9].map((n) => `:where(.gallery-columns-${n}) { --columns: ${n} }`).join('')}
		.gallery .gallery-item.gallery-item { float: none; width: auto !important; margin: 0; text-align: center }
		.gallery > br { display: none }
		:where(.gallery-icon) { margin: 0 }`,
	code: `
		:root {
			--code-background: light-dark(#f5f6f8, #171a21);
			--code-foreground: light-dark(#20242c, #e3e6ed);
			--code-token-comment: light-dark(#5c6470, #9aa3b2);
			--code-token-keyword: light-dark(#a3226b, #ff93c6);
			--code-token-string: light-dark(#19692c, #97dba0);
			--code-token-string-expression: var(--code-token-string);
			--code-token-constant: light-dark(#0b57b0, #8ac2ff);
			--code-token-function: light-dark(#6639ba, #cdb0ff);
			--code-token-parameter: light-dark(#8a4600, #ffbf80);
			--code-token-punctuation: light-dark(#474e5a, #b9c0cc);
			--code-token-link: var(--code-token-constant);
			--code-token-inserted: var(--code-token-string);
			--code-token-deleted: light-dark(#b3202c, #ff9c9c);
			--code-token-changed: var(--code-token-parameter);
		}
		pre.shiki { color-scheme: inherit; color: var(--code-foreground); background: var(--code-background); overflow-x: auto }
		:where(pre.shiki) { padding: 1em }
		pre.shiki code { color: inherit; background: none }`,
	forms: FORM_STYLES,
	fallbacks: PANEL_STYLES + CAROUSEL_STYLES + ELEMENTOR_STYLES + KADENCE_STYLES,
};

/** Writes the stylesheet that every item needs ahead of the theme's rules, before scoping. */
export function baseSheet({ scheme, text }: Palette): string {
	// Classic content sets its backgrounds in `style` attributes.
	const inline = ['background:#', 'background: #', 'background-color:#', 'background-color: #'];
	const filled = ['.has-background', ...inline.map((start) => `[style*="${start}"]`)].join();
	const painted = `${filled}, .has-text-color, .wp-block-cover`;
	const button = '.wp-element-button, .wp-block-button__link';
	// The ring keeps a black button visible on a black page, and cannot be seen on a page of the
	// theme's scheme.
	const ring = `0 0 0 1px ${scheme === 'light' ? '#fff6' : '#0006'}`;

	return `
		:where(${filled}, .wp-block-cover) { color-scheme: ${scheme} }
		:where(:is(${filled}):not(.wp-block-button__link, ${WRAPPER} :is(${painted}) *)) { color: ${text} }
		:where(:is(${painted}) :is(a, h1, h2, h3, h4, h5, h6):not(${button})) { color: inherit }
		:is(a, button):where(:is(${button}):not(:is(${painted}), :is(${painted}) *)) { box-shadow: ${ring} }
		img[sizes^="auto,"] { contain-intrinsic-size: 3000px 1500px }
		.wp-block-tab-panel + .wp-block-tab-panel { margin-block-start: 2em }
		.wp-block-accordion-item > summary { list-style: none; cursor: pointer }
		.wp-block-accordion-item > summary::-webkit-details-marker { display: none }
		.wp-block-accordion-item > summary > * { margin-block: 0 }
		.wp-block-accordion-item[open] > summary .wp-block-accordion-heading__toggle-icon { transform: rotate(45deg) }`;
}
