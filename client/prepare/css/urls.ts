import type { Root } from 'postcss';
import parseValue from 'postcss-value-parser';
import type { Node } from 'postcss-value-parser';
import type { Links } from '../links/links.ts';

/** The part of `Links` that says where a stylesheet's files are served from. */
type Files = Pick<Links, 'file' | 'image'>;

/** Rewrites the URLs in every declaration of a stylesheet. */
export async function rewriteDeclarations(root: Root, links: Files): Promise<void> {
	const rewrites: Promise<unknown>[] = [];

	root.walkDecls((node) => {
		if (/url\(|image-set\(/i.test(node.value)) {
			rewrites.push(rewriteCssValue(node.value, links).then((value) => (node.value = value)));
		}
	});
	await Promise.all(rewrites);
}

/** Rewrites the URLs in a CSS value, or in a whole `style` attribute. */
export async function rewriteCssValue(value: string, links: Files): Promise<string> {
	const parsed = parseValue(value);
	const urls: Node[] = [];

	parsed.walk((node) => {
		if (node.type === 'function' && /^url$/i.test(node.value)) {
			urls.push(...node.nodes.slice(0, 1));
		} else if (node.type === 'function' && /image-set$/i.test(node.value)) {
			urls.push(...node.nodes.filter(({ type }) => type === 'string'));
		}
	});

	await Promise.all(
		urls.map(async (node) => {
			const url = node.value.replace(/\\([^\da-f])/gi, '$1');
			// Use the widest WebP copy of a photo, which is far smaller than the camera's original.
			const image = /\.(?:jpe?g|png)$/i.test(url) ? await links.image(url) : null;
			const candidate = image?.candidates.findLast(({ width }) => width === image.size?.width);
			const rewritten = candidate?.url ?? (await links.file(url));

			if (rewritten !== url) {
				node.value = rewritten.replace(
					/["'()\\]/g,
					(mark) => `%${mark.charCodeAt(0).toString(16)}`,
				);
			}
		}),
	);

	return parseValue.stringify(parsed.nodes);
}
