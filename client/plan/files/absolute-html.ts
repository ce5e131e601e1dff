import render from 'dom-serializer';
import { findAll, removeElement } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { parseSrcset, stringifySrcset } from 'srcset';

const URL_ATTRIBUTES = ['href', 'src', 'poster', 'cite', 'data', 'action'];

/**
 * Makes every URL in a page's HTML absolute, for HTML that is shown elsewhere, such as in a feed.
 * No script runs there, so scripts are left out, and so are the forms that wait for one.
 */
export function absoluteHtml(html: string, pageUrl: string): string {
	const document = parseDocument(html);
	const resolve = (url: string): string =>
		URL.canParse(url) ? url : (URL.parse(url, pageUrl)?.href ?? url);

	findAll(
		({ name, attribs }) => name === 'script' || (name === 'form' && 'hidden' in attribs),
		document.children,
	).forEach(removeElement);

	for (const { attribs } of findAll(() => true, document.children)) {
		for (const name of URL_ATTRIBUTES) {
			if (attribs[name]) {
				attribs[name] = resolve(attribs[name]);
			}
		}

		if (attribs.srcset) {
			attribs.srcset = stringifySrcset(
				parseSrcset(attribs.srcset).map((candidate) => ({
					...candidate,
					url: resolve(candidate.url),
				})),
			);
		}
	}

	return render(document, { encodeEntities: 'utf8' });
}
