import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { digest } from '../digest.ts';
import type { Item } from '../wordpress/schema.ts';
import { assetPath } from './asset-folder.ts';
import type { Body, Entry } from './content.ts';
import { sheetsFor } from './css/stylesheets.ts';
import { prepareItem } from './item.ts';
import type { StylesWork } from './styles.ts';
import { record } from './work.ts';
import type { Resources, Work } from './work.ts';

interface Result {
	/** The digest of the item that it was made from. */
	source: string;
	/** That of the styles that it was made with. */
	context: string;
	entry: Entry;
	/** The places of its stylesheets among the site's. */
	sheets: number[];
}

/** A prepared item, small enough for a whole site of them to stay in memory. */
export interface PackedItem extends Work<Result> {
	/** Compressed: a line of JSON, and then the HTML, which is spared the escaping. */
	body: Uint8Array;
}

export async function packItem(
	{ item, digest: source }: { item: Item; digest: string },
	resources: Resources,
	{ result: styles }: StylesWork,
): Promise<PackedItem> {
	const work = await record(resources, (surroundings) => prepareItem(item, surroundings));
	const { html, ...rest } = work.result.body;
	const sheets = sheetsFor(styles.sheets, work.result.needs);
	const stylesheets = sheets.map(({ asset }) => resources.base + assetPath(asset));
	const body = Buffer.from(`${JSON.stringify({ ...rest, stylesheets })}\n${html}`);

	const result: Result = {
		source,
		context: styles.context,
		entry: {
			...work.result.entry,
			digest: digest(JSON.stringify(work.result.entry) + digest(body)),
		},
		sheets: sheets.map((sheet) => styles.sheets.indexOf(sheet)),
	};

	// Both are copied: the parser's strings are slices that would keep the whole item in memory,
	// and zlib's buffer is larger than its content.
	return {
		...(JSON.parse(JSON.stringify({ ...work, result })) as Work<Result>),
		body: new Uint8Array(deflateRawSync(body, { level: 1 })),
	};
}

export function bodyOf({ body }: PackedItem): Body {
	const bytes = inflateRawSync(body);
	const end = bytes.indexOf('\n');
	const rest = JSON.parse(bytes.toString('utf8', 0, end)) as Omit<Body, 'html'>;

	return { html: bytes.toString('utf8', end + 1), ...rest };
}
