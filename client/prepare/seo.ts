import type { Item } from '../wordpress/schema.ts';
import type { ListingSeo } from './content.ts';
import { rewriteJsonLd } from './json-ld.ts';
import type { Links, PrepareContext } from './links/links.ts';

/** Points an SEO plugin's values at the public site. */
export async function prepareSeo(
	{ jsonLd, ...seo }: Item['seo'],
	links: Links,
	context: PrepareContext,
): Promise<ListingSeo> {
	const share = seo.image ? await links.shareImage(seo.image) : null;

	return {
		...seo,
		canonical: seo.canonical && (await links.link(seo.canonical)),
		image: seo.image && (share?.src ?? (await links.file(seo.image))),
		...(share && { imageSize: { width: share.width, height: share.height } }),
		...(jsonLd?.length && { jsonLd: await rewriteJsonLd(jsonLd, links, context) }),
	};
}
