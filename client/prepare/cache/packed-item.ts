import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { digest } from '../../digest.ts';
import type { Item } from '../../wordpress/schema.ts';
import { assetPath } from '../asset-folder.ts';
import type { Body, Entry } from '../content.ts';
import { sheetsFor } from '../css/stylesheets.ts';
import { prepareItem } from '../item.ts';
import { recordLookups } from './lookups.ts';
import type { Resources, Recorded } from './lookups.ts';
import type { PreparedStyles } from './styles-cache.ts';

interface Result {
	/** The digest of the stored item that was prepared. */
	itemDigest: string;
	/** The `stylesDigest` of the styles with which the item was prepared. */
	stylesDigest: string;
	entry: Entry;
	/** The indexes of the item's stylesheets among the site's stylesheets. */
	sheets: number[];
}

/** A prepared item, small enough for a whole site of them to stay in memory. */
export interface PackedItem extends Recorded<Result> {
	/**
	 * The compressed body: a line of JSON and then the HTML, which is kept out of the JSON to save
	 * escaping.
	 */
	body: Uint8Array;
}

/** Prepares a stored item, records its look-ups and compresses its body. */
export async function packItem(
	{ item, digest: itemDigest }: { item: Item; digest: string },
	resources: Resources,
	{ result: styles }: PreparedStyles,
): Promise<PackedItem> {
	const recorded = await recordLookups(resources, (context) => prepareItem(item, context));
	const { html, ...rest } = recorded.result.body;
	const sheets = sheetsFor(styles.sheets, recorded.result.needs);
	const stylesheets = sheets.map(({ asset }) => resources.base + assetPath(asset));
	const body = Buffer.from(`${JSON.stringify({ ...rest, stylesheets })}\n${html}`);

	const result: Result = {
		itemDigest,
		stylesDigest: styles.stylesDigest,
		entry: {
			...recorded.result.entry,
			digest: digest(JSON.stringify(recorded.result.entry) + digest(body)),
		},
		sheets: sheets.map((sheet) => styles.sheets.indexOf(sheet)),
	};

	// Copy both parts. The parser's strings are slices that would keep the whole item in memory, and
	// zlib's buffer is larger than its content.
	return {
		...(JSON.parse(JSON.stringify({ ...recorded, result })) as Recorded<Result>),
		body: new Uint8Array(deflateRawSync(body, { level: 1 })),
	};
}

/** Decompresses a packed item's body. */
export function bodyOf({ body }: PackedItem): Body {
	const bytes = inflateRawSync(body);
	const end = bytes.indexOf('\n');
	const rest = JSON.parse(bytes.toString('utf8', 0, end)) as Omit<Body, 'html'>;

	return { html: bytes.toString('utf8', end + 1), ...rest };
}
