import type { Root } from 'postcss';
import parse from 'postcss-safe-parser';

/** Parses CSS, forgiving mistakes as browsers do. No source map is read from the disk. */
export function parseCss(css: string): Root {
	return parse(css, { map: { prev: false } }) as Root;
}

/** Writes a stylesheet without its comments, safe inside a `<style>` element. */
export function writeCss(root: Root): string {
	root.walkComments((comment) => void comment.remove());

	// Escape `<` where it could end a `<style>` element. The escape means the same in CSS.
	return root.toString().replace(/<(?=\/style|!--)/gi, '\\3c ');
}
