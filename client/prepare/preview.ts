import { digest } from '../digest.ts';
import type { Snapshot } from '../store/snapshot.ts';
import type { Item, Site } from '../wordpress/schema.ts';
import type { Body, Content, Entry } from './content.ts';
import { prepareStylesheets } from './css/stylesheets.ts';
import { prepareItem } from './item.ts';
import { WordPressAddresses } from './links/addresses.ts';
import type { AddressOptions } from './links/addresses.ts';
import { LinkIndex } from './links/link-index.ts';
import type { LinkableItem, LinkableSite } from './links/link-index.ts';
import { Links } from './links/links.ts';
import type { PrepareContext } from './links/links.ts';
import { remoteMedia, withLocalFonts } from './media/media.ts';

interface PreviewOptions extends AddressOptions {
	/** Whether the site has a search page. The default is `true`. */
	search?: boolean;
	fonts?: Content['fonts'];
}

/**
 * Everything that preparing a preview needs to know of the site. The data is plain JSON, so that it
 * can go into a bundle.
 */
export interface PreviewContext {
	options: PreviewOptions;
	site: LinkableSite & Pick<Site, 'addresses' | 'css'>;
	items: LinkableItem[];
}

/** Takes from a snapshot what preparing a preview needs. */
export function previewContext(snapshot: Snapshot, options: PreviewOptions): PreviewContext {
	const { wordpressUrl, origin, base, mediaHosts, search, fonts } = options;
	const { addresses, css, types, taxonomies, redirects, postsPage } = snapshot.site;

	return {
		options: { wordpressUrl, origin, base, mediaHosts, search, fonts },
		site: { addresses, css, types, taxonomies, redirects, postsPage },
		items: Array.from(snapshot.keys.values(), ({ id, type, slug, path }) => ({
			id,
			type,
			slug,
			path,
		})),
	};
}

/** Prepares an item as for the live page, but with its media left at WordPress and its CSS inline. */
export async function preparePreview(
	item: Item,
	{ options, site, items }: PreviewContext,
): Promise<{ entry: Entry; body: Body }> {
	const addresses = new WordPressAddresses(site.addresses, options);
	const itemsById = new Map([...items, item].map((linkable) => [linkable.id, linkable]));
	const context: PrepareContext = {
		addresses,
		base: options.base,
		search: options.search ?? true,
		ask: new LinkIndex(site, itemsById, item.author ? [item.author] : []).ask,
		media: withLocalFonts(remoteMedia(addresses, null), (url) => {
			const path = options.fonts?.[url];

			return Promise.resolve(path ? options.base + path : url);
		}),
		warn: () => undefined,
	};

	const { entry, body, needs } = await prepareItem(item, context);
	const sheets = await prepareStylesheets(site.css, new Links(context, '/'), needs);
	const css = [...sheets, body].map((sheet) => sheet.css).join('\n');

	return {
		entry: { ...entry, digest: digest(JSON.stringify([entry, body, css])) },
		body: { ...body, stylesheets: [], css },
	};
}
