import { list, type Root } from 'postcss';
import type { PrepareContext } from '../links/links.ts';
import { parseCss } from './syntax.ts';
import { rewriteDeclarations } from './urls.ts';

/**
 * Matches the font services whose terms or URLs do not allow a copy, so that a page links to them.
 */
const LINKED_SERVICES =
	/^(?:use\.typekit\.net|(?:use|kit|pro)\.fontawesome\.com|api\.fontshare\.com|fonts\.cdnfonts\.com|cloud\.typography\.com|fast\.fonts\.net)$/;

/** Tells whether a stylesheet is a font service's, and so does no harm outside the content. */
export function isFontStylesheet(url: URL, { addresses }: PrepareContext): boolean {
	return addresses.isFontService(url) || LINKED_SERVICES.test(url.hostname);
}

/**
 * Copies the fonts of a font service's stylesheet to the site, and gives their `@font-face` rules.
 * Gives `null` if the page has to link to the service.
 */
export async function copyFonts(url: URL, context: PrepareContext): Promise<Root | null> {
	const { addresses, media } = context;
	const css = addresses.isFontService(url) ? await context.fetchStylesheet(url.href) : null;

	if (css === null) {
		return null;
	}

	const root = parseCss(css);

	async function file(href: string): Promise<string> {
		const font = URL.parse(href, url.href);

		return font && addresses.isFontService(font) ? media.file(font.href) : href;
	}

	keepWoff2(root);
	await rewriteDeclarations(root, { file, image: () => Promise.resolve(null) });

	return root;
}

/**
 * Drops the older formats of each font that comes as WOFF2. No browser would load them, and an icon
 * font's are several megabytes.
 */
export function keepWoff2(root: Root): void {
	root.walkAtRules('font-face', (face) => {
		const sources = (face.nodes ?? [])
			.filter((node) => node.type === 'decl')
			.filter(({ prop }) => prop === 'src');
		const used = sources.at(-1);

		if (used && /woff2/i.test(used.value)) {
			used.value = list
				.comma(used.value)
				.filter((source) => /^local\(|woff2/i.test(source))
				.join(',');
			sources.slice(0, -1).forEach((source) => source.remove());
		}
	});
}
