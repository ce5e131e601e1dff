import { digest } from '../digest.ts';
import { type Log, messageOf } from '../log.ts';
import type { Snapshot } from '../store/snapshot.ts';
import type { TrailingSlash } from '../urls/paths.ts';
import { type Logins, serverAuthorization } from '../wordpress/logins.ts';
import { request } from '../wordpress/request.ts';
import type { PreviewItem, Site } from '../wordpress/schema.ts';
import type { WordOverrides } from '../words/words.ts';
import type { Content, Entry, StoredBody } from './content.ts';
import { prepareStylesheets } from './css/stylesheets.ts';
import { blockRulesOf, type WordRules, wordRulesOf } from './declarations.ts';
import type { FieldSchemas } from './fields.ts';
import type { BlockRules } from './html/block-marks.ts';
import { prepareItem } from './item.ts';
import { WordPressAddresses } from './links/addresses.ts';
import type { AddressOptions } from './links/addresses.ts';
import { linkableItem, linkableSite, LinkIndex } from './links/link-index.ts';
import type { LinkableItem, LinkableSite } from './links/link-index.ts';
import { Links } from './links/links.ts';
import type { PrepareContext } from './links/links.ts';
import { remoteMedia, withLocalFonts } from './media/media.ts';

/** A person is waiting for a preview, so a stylesheet gets one short try. */
const STYLESHEET_REQUEST = { timeoutMs: 5000, retries: 0, redirect: 'manual' } as const;

interface PreviewOptions extends AddressOptions {
	/** Whether the site has a search page. The default is `true`. */
	search?: boolean;
	trailingSlash?: TrailingSlash;
	fonts?: Content['fonts'];
	/** The blocks that the project swaps for components. */
	blocks?: string[];
	words?: WordOverrides;
}

/**
 * Everything that preparing a preview needs to know of the site. The data is plain JSON, so that it
 * can go into a bundle.
 */
export interface PreviewContext {
	options: PreviewOptions;
	site: LinkableSite & Pick<Site, 'addresses' | 'css'>;
	items: LinkableItem[];
	blocks: BlockRules;
	words: WordRules;
}

/** Takes from a snapshot what preparing a preview needs. */
export function previewContext(snapshot: Snapshot, options: PreviewOptions): PreviewContext {
	const { wordpressUrl, origin, base, mediaHosts, search, trailingSlash, fonts } = options;
	const { addresses, css } = snapshot.site;

	return {
		options: { wordpressUrl, origin, base, mediaHosts, search, trailingSlash, fonts },
		site: { addresses, css, ...linkableSite(snapshot.site) },
		items: Array.from(snapshot.keys.values(), linkableItem),
		blocks: blockRulesOf(options.blocks ?? [], snapshot.site),
		words: wordRulesOf(options.words, snapshot.site),
	};
}

/** Prepares an item as for the live page, but with its media left at WordPress and its CSS inline. */
export async function preparePreview(
	item: PreviewItem,
	{ options, site, items, blocks, words }: PreviewContext,
	log: Log,
	logins: Logins = {},
	fields: FieldSchemas = {},
): Promise<{ entry: Entry; body: StoredBody }> {
	const addresses = new WordPressAddresses(site.addresses, { ...options, ...logins });
	const itemsById = new Map([...items, item].map((linkable) => [linkable.id, linkable]));
	const context: PrepareContext = {
		addresses,
		base: options.base,
		search: options.search ?? true,
		trailingSlash: options.trailingSlash,
		ask: new LinkIndex(site, itemsById, item.author ? [item.author] : []).ask,
		media: withLocalFonts(remoteMedia(addresses, null), (url) => {
			const path = options.fonts?.[url];

			return Promise.resolve(path ? options.base + path : url);
		}),
		fetchStylesheet: (url) => fetchStylesheet(new URL(url), addresses, log),
		warn: () => undefined,
	};

	const texts = new Map(Object.entries(item.stylesheetText ?? {}));
	const source = { text: (hash: string) => Promise.resolve(texts.get(hash)) };
	const { entry, body, needs } = await prepareItem(item, source, context, {
		blocks,
		fields,
		fieldsDigest: '',
		words,
	});
	const sheets = await prepareStylesheets(site.css, new Links(context, '/'), needs);
	const css = [...sheets, body].map((sheet) => sheet.css).join('\n');

	return {
		entry: { ...entry, digest: digest(JSON.stringify([entry, body, css])) },
		body: { ...body, css },
	};
}

/** Fetches a stylesheet that a plugin imports. A preview links to a font service instead. */
async function fetchStylesheet(
	url: URL,
	addresses: WordPressAddresses,
	log: Log,
): Promise<string | null> {
	const source = !addresses.isFontService(url) && addresses.downloadUrl(url);

	if (!source) {
		return null;
	}

	try {
		const headers = serverAuthorization(addresses.loginsFor(source));

		return await request(source, { ...STYLESHEET_REQUEST, headers }, async (response) => {
			const text = await response.text();

			if (!response.ok || !response.headers.get('content-type')?.includes('css')) {
				throw new Error(`it answered ${response.status}, with no stylesheet`);
			}

			return text;
		});
	} catch (error) {
		log.warn(`A preview lacks the stylesheet ${url.href}: ${messageOf(error)}.`);
		return null;
	}
}
