import { count } from '../log.ts';
import type { Log } from '../log.ts';
import type { ContentParts } from './assemble.ts';
import type { ItemTable } from './cache/item-table.ts';
import type { WithLookups } from './cache/lookups.ts';
import { SHOW_IN_REST } from './fields.ts';

const MAX_WARNINGS = 100;

/**
 * Logs the warnings of everything that was prepared since `last`, each with the name of the item or
 * part that it concerns.
 */
export function logWarnings(
	log: Log,
	{ site, styles, table, sharedSheets, listings }: ContentParts,
	last?: ContentParts,
): void {
	const warnings = [
		...(last ? [] : unsentFieldWarnings(table)),
		...(styles === last?.styles ? [] : styles.warnings.map((text) => `The theme: ${text}`)),
		...site.warnings
			.filter((text) => !last?.site.warnings.includes(text))
			.map((text) => `The site's icon, menus, fields or redirects: ${text}`),
		...newWarnings(sharedSheets, last?.sharedSheets).map(
			(text) => `A plugin's stylesheet: ${text}`,
		),
		...newWarnings(listings.recorded, last?.listings.recorded).map(
			(text) => `An archive's SEO values: ${text}`,
		),
	];

	for (const item of table.changes.values()) {
		if (item) {
			const { titleText, type, id, path } = item.result.entry;

			warnings.push(
				...item.warnings.map((text) => `"${titleText}" (${type} ${id}, ${path}): ${text}`),
			);
		}
	}

	warnings.slice(0, MAX_WARNINGS).forEach((warning) => log.warn(warning));

	if (warnings.length > MAX_WARNINGS) {
		log.warn(`And ${count(warnings.length - MAX_WARNINGS, 'more warning')}.`);
	}
}

/** Names the declared fields that no item of their type has. An optional one would be empty without a word. */
function unsentFieldWarnings(table: ItemTable): string[] {
	const byType = new Map<string, string[]>();

	for (const { entry, unsentFields } of table.all().map(({ result }) => result)) {
		if (unsentFields && !entry.protected) {
			const soFar = byType.get(entry.type) ?? unsentFields;

			byType.set(
				entry.type,
				soFar.filter((name) => unsentFields.includes(name)),
			);
		}
	}

	return [...byType].flatMap(([type, names]) =>
		names.map(
			(name) => `WordPress sends the declared field “${name}” with no ${type}. ${SHOW_IN_REST}.`,
		),
	);
}

/** Lists, once each, the warnings of the results that were not there before. */
function newWarnings<Key>(
	results: ReadonlyMap<Key, WithLookups<unknown>>,
	before: ReadonlyMap<Key, WithLookups<unknown>> | undefined,
): string[] {
	if (results === before) {
		return [];
	}

	const added = [...results].filter(([key, recorded]) => before?.get(key) !== recorded);

	return [...new Set(added.flatMap(([, { warnings }]) => warnings))];
}
