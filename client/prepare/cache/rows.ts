// Reads and writes prepared items and styles in the format of `prepared-v1.sqlite`. That format
// calls the digest of a result's input `source`, and the digest of the styles `context`.

import type { CacheDatabase } from './database.ts';
import { type KeptBytes, readKept } from './kept-bytes.ts';
import type { WithLookups } from './lookups.ts';
import type { PackedItem } from './packed-item.ts';
import type { PreparedStyles } from './styles-cache.ts';

type Row<Rest> = WithLookups<Rest & { source: string; context: string }>;
type ItemRow = Row<Omit<PackedItem['result'], 'itemDigest' | 'stylesDigest'>>;
type StylesRow = Row<Pick<PreparedStyles['result'], 'sheets'>>;

/** Gives every stored item. */
export function* readItems(database: CacheDatabase, bodies: KeptBytes): Generator<PackedItem> {
	for (const { value, bytes } of database.read<ItemRow>('item')) {
		const { source: itemDigest, context: stylesDigest, ...rest } = value.result;

		yield { ...value, result: { itemDigest, stylesDigest, ...rest }, body: bodies.keep(bytes) };
	}
}

/** Stores an item under its ID. */
export function writeItem(database: CacheDatabase, { body, ...item }: PackedItem): void {
	const { itemDigest, stylesDigest, ...rest } = item.result;
	const row: ItemRow = { ...item, result: { source: itemDigest, context: stylesDigest, ...rest } };

	database.write('item', String(rest.entry.id), row, readKept(body));
}

/** Gives the stored styles, if there are any. */
export function readStyles(database: CacheDatabase): PreparedStyles | undefined {
	const [row] = [...database.read<StylesRow>('styles')];

	if (!row) {
		return undefined;
	}

	const { source: inputDigest, context: stylesDigest, sheets } = row.value.result;

	return { ...row.value, result: { inputDigest, stylesDigest, sheets } };
}

/** Stores the styles in place of the earlier ones. */
export function writeStyles(database: CacheDatabase, styles: PreparedStyles): void {
	const { inputDigest, stylesDigest, sheets } = styles.result;
	const row: StylesRow = {
		...styles,
		result: { source: inputDigest, context: stylesDigest, sheets },
	};

	database.write('styles', '', row);
}
