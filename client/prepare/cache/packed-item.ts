import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { digest } from '../../digest.ts';
import type { Snapshot } from '../../store/snapshot.ts';
import type { Item } from '../../wordpress/schema.ts';
import { assetPath } from '../asset-folder.ts';
import type { Entry, StoredBody } from '../content.ts';
import { sheetsFor } from '../css/stylesheets.ts';
import type { ItemRules } from '../declarations.ts';
import { unsentFields } from '../fields.ts';
import { prepareItem } from '../item.ts';
import type { StylesheetSource } from '../plugin-styles.ts';
import { type Kept, type KeptBytes, readKept } from './kept-bytes.ts';
import { recordLookups } from './lookups.ts';
import type { Resources, WithLookups } from './lookups.ts';
import type { PluginStylesCache, SheetUse } from './plugin-styles-cache.ts';
import type { PreparedStyles } from './styles-cache.ts';

interface Result {
	/** The digest of the stored item that was prepared. */
	itemDigest: string;
	/** The `stylesDigest` of the styles with which the item was prepared. */
	stylesDigest: string;
	entry: Entry;
	/** The indexes of the item's stylesheets among the site's stylesheets. */
	sheets: number[];
	/** The files of plugins' stylesheets that the item links to. */
	sharedSheets?: SheetUse[];
	/** The `mediaStamp` of the stored item that was prepared. */
	mediaStamp?: string;
	/** The declared fields that WordPress did not send with the item. */
	unsentFields?: string[];
}

/** The stylesheets and the rules with which items are prepared. */
export interface ItemStyles {
	rules: ItemRules;
	site: PreparedStyles;
	plugins: PluginStylesCache;
	settingsDigest: string;
}

/** A prepared item, small enough for a whole site of them to stay in memory. */
export interface PackedItem extends WithLookups<Result> {
	/**
	 * The compressed body: a line of JSON and then the HTML, which is kept out of the JSON to save
	 * escaping.
	 */
	body: Kept;
}

/** Prepares a stored item, records its look-ups and compresses its body. */
export async function packItem(
	{ item, digest: itemDigest }: { item: Item; digest: string },
	snapshot: Snapshot,
	resources: Resources,
	{ site: { result: styles }, plugins, rules, settingsDigest }: ItemStyles,
	bodies: KeptBytes,
): Promise<PackedItem> {
	const sharedSheets: SheetUse[] = [];
	let isWhole = true;

	const source: StylesheetSource = {
		async text(hash) {
			const text = await plugins.text(hash, snapshot);

			isWhole &&= text !== undefined;
			return text;
		},
		async share(bundle) {
			const { result } = await plugins.share(bundle, settingsDigest, resources);

			sharedSheets.push([result.key, result.digest]);
			return { ...result, href: result.asset && resources.base + assetPath(result.asset) };
		},
	};

	const recorded = await recordLookups(resources, (context) =>
		prepareItem(item, source, context, rules),
	);
	const { entry } = recorded.result;
	const { html, comments, ...rest } = recorded.result.body;
	const sheets = sheetsFor(styles.sheets, recorded.result.needs);
	const stylesheets = [
		...sheets.map(({ asset }) => resources.base + assetPath(asset)),
		...rest.stylesheets,
	];
	const body = Buffer.from(`${JSON.stringify({ ...rest, stylesheets, comments })}\n${html}`);
	const contentDigest =
		comments && digest(JSON.stringify([{ ...entry, comments: null }, rest, stylesheets]) + html);

	const schema = rules.fields[item.type];

	const result: Result = {
		// A store that an older library filled lacks the texts, and may get them with the same item.
		itemDigest: isWhole ? itemDigest : '',
		stylesDigest: styles.stylesDigest,
		entry: { ...entry, digest: digest(JSON.stringify(entry) + digest(body)), contentDigest },
		sheets: sheets.map((sheet) => styles.sheets.indexOf(sheet)),
		...(sharedSheets.length > 0 && { sharedSheets: sharedSheets.sort() }),
		mediaStamp: item.mediaStamp,
		...(schema && { unsentFields: unsentFields(item, schema) }),
	};

	// The parser's strings are slices that would keep the whole item in memory, so they are copied.
	return {
		...(JSON.parse(JSON.stringify({ ...recorded, result })) as WithLookups<Result>),
		body: bodies.keep(deflateRawSync(body, { level: 1 })),
	};
}

/** Decompresses a packed item's body. */
export function bodyOf({ body }: PackedItem): StoredBody {
	const bytes = inflateRawSync(readKept(body));
	const end = bytes.indexOf('\n');
	const rest = JSON.parse(bytes.toString('utf8', 0, end)) as Omit<StoredBody, 'html'>;

	return { html: bytes.toString('utf8', end + 1), ...rest };
}
