import { getElementsByTagName, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import type { Visitor } from './visitor.ts';

/** Where WordPress and SEO plugins have their sitemap, for when `robots.txt` names none. */
const USUAL = ['/wp-sitemap.xml', '/sitemap_index.xml', '/sitemap.xml', '/?sitemap=index'];
const MOST_FILES = 500;

/** Lists the addresses in WordPress's sitemaps, and reads no more files once it has `limit` of them. */
export async function sitemapAddresses(visitor: Visitor, limit: number): Promise<Set<string>> {
	const robots = await visitor.get('/robots.txt');
	const named = Array.from(robots.text.matchAll(/^sitemap:\s*(\S+)/gim), ([, url = '']) =>
		visitor.addressOf(url),
	);
	const files = new Set([...named.filter((file) => file !== undefined), ...USUAL]);
	const addresses = new Set<string>();

	// A set's loop also meets what is added on the way.
	for (const file of files) {
		const { location, isHtml, text } = await visitor.get(file);
		const document = parseDocument(isHtml ? '' : text, { xmlMode: true });
		const isIndex = getElementsByTagName('sitemapindex', document).length > 0;

		if (location?.startsWith('/')) {
			files.add(location);
		}

		for (const element of getElementsByTagName('loc', document)) {
			const address = visitor.addressOf(textContent(element).trim());

			if (address && (!isIndex || files.size < MOST_FILES)) {
				(isIndex ? files : addresses).add(address);
			}
		}

		if (addresses.size >= limit) {
			break;
		}
	}

	return addresses;
}
