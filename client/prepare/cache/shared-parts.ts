import { LRUCache } from 'lru-cache';
import type { PackedItem } from './packed-item.ts';

const known = new LRUCache<string, object | string>({ max: 2000 });

function shared<Value extends object | string | null | undefined>(value: Value): Value {
	if (!value) {
		return value;
	}

	const key = JSON.stringify(value);
	const found = known.get(key) ?? (known.set(key, value), value);

	return found as Value;
}

/** Has an item use the same objects as other items for the parts that they have in common, to save memory. */
export function withSharedParts(item: PackedItem): PackedItem {
	const { result } = item;
	const { entry } = result;

	for (const key of ['media', 'assets', 'warnings'] as const) {
		Object.assign(item, item[key].length === 0 && { [key]: shared(item[key]) });
	}

	item.asked = item.asked.map(shared);
	result.sheets = shared(result.sheets);
	result.stylesDigest = shared(result.stylesDigest);
	entry.author = shared(entry.author);
	entry.seo = shared(entry.seo);
	entry.archives = shared(entry.archives);
	entry.comments &&= shared(entry.comments);
	entry.titleText = entry.titleText === entry.title ? entry.title : entry.titleText;

	return item;
}
