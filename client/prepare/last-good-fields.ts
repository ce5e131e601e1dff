// An item that fails keeps its last good version, whose fields may have been parsed by another
// declaration, or by none. The views are written for today's.

import { isDeepStrictEqual } from 'node:util';
import type { Body, Entry } from './content.ts';
import type { Declarations } from './declarations.ts';
import { isPlainObject } from './empty-fields.ts';
import { isMark, mark } from './field-marks.ts';
import { parseFields } from './fields.ts';

/** Makes a URL of a path again. Preparing has turned the site's URLs into paths, which `z.url()` refuses. */
const ORIGIN = 'https://site.invalid';

/**
 * Tells whether an earlier version of an item has the fields that the project declares now, so that
 * a view may be given that version.
 */
export async function hasDeclaredFields(
	entry: Entry,
	body: () => Body,
	declared: Pick<Declarations, 'fields' | 'fieldsDigest'>,
): Promise<boolean> {
	const schema = declared.fields[entry.type];

	if (!schema || !entry.fields) {
		return !schema && !entry.fields;
	}

	if (entry.protected || entry.fieldsDigest === declared.fieldsDigest) {
		return true;
	}

	// The file has changed, or version 0.2.0 prepared the entry and noted no digest. The entry is good
	// if today's declaration makes the same fields of the entry's unparsed ones.
	return parseFields(withOrigin(body().fields), schema).then(
		(parsed) => isSame(parsed, entry.fields),
		() => false,
	);
}

function withOrigin(value: unknown): unknown {
	return JSON.parse(JSON.stringify(value), (_, each: unknown) =>
		typeof each === 'string' && /^\/\S*$/.test(each) ? ORIGIN + each : each,
	);
}

/** Compares a value that a schema has just given with one that was also prepared and stored. */
function isSame(parsed: unknown, stored: unknown): boolean {
	const isPicture = (value: unknown): boolean => isPlainObject(value) && 'srcset' in value;

	if (isMark(parsed) && parsed.$chisel === 'picture') {
		return stored === null || isPicture(stored);
	}

	if (isMark(parsed) && parsed.$chisel === 'pictures') {
		return Array.isArray(stored) && stored.every(isPicture);
	}

	if (parsed instanceof Date) {
		return isDeepStrictEqual(mark('date', parsed.toJSON()), stored);
	}

	if (Array.isArray(parsed) && Array.isArray(stored)) {
		return parsed.length === stored.length && parsed.every((each, at) => isSame(each, stored[at]));
	}

	if (isPlainObject(parsed) && isPlainObject(stored)) {
		return Object.keys({ ...parsed, ...stored }).every((key) => isSame(parsed[key], stored[key]));
	}

	return (typeof parsed === 'string' ? parsed.replace(ORIGIN, '') : parsed) === stored;
}
