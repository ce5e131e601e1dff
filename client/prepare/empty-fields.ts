// ACF says that a field is empty with `''`, `false`, `null` or `[]`, depending on the field's type and
// on whether it was ever saved. A declaration should not have to know which.

import type { z } from 'zod';

type Schema = z.core.$ZodType;

/** Tells whether a value is an object with keys, as opposed to a list or an instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
	return typeof value === 'object' && value?.constructor === Object;
}

/** Tells whether a field is empty. A group of fields is empty if each of its fields is. */
export function isEmpty(value: unknown): boolean {
	if (isPlainObject(value)) {
		return Object.values(value).every(isEmpty);
	}

	return Array.isArray(value) ? value.length === 0 : [false, '', null].includes(value as null);
}

/**
 * Replaces each empty value that a schema refuses with what that schema takes for "empty": `null`,
 * `undefined`, `[]` or `''`. A value that the schema accepts stays as it is.
 */
export async function fitEmptyValues(schema: Schema, value: unknown): Promise<unknown> {
	if (await accepts(schema, value)) {
		return value;
	}

	const { def } = (schema as z.core.$ZodTypes)._zod;

	switch (def.type) {
		case 'string':
			return isEmpty(value) ? '' : value;
		case 'null':
			return isEmpty(value) ? null : value;
		case 'nullable':
		case 'optional':
		case 'default':
		case 'prefault':
			return fitOptional(def.innerType, value, emptyValueOf(schema));
		case 'readonly':
		case 'nonoptional':
			return fitEmptyValues(def.innerType, value);
		case 'pipe':
			return fitEmptyValues(def.in, value);
		case 'lazy':
			return fitEmptyValues(def.getter(), value);
		case 'intersection':
			return fitEmptyValues(def.right, await fitEmptyValues(def.left, value));
		case 'union':
			return fitUnion(def, value);
		case 'array':
			if (Array.isArray(value)) {
				return Promise.all(value.map((each) => fitEmptyValues(def.element, each)));
			}

			return isEmpty(value) ? [] : value;
		case 'object':
			return fitEntries(value, (key) => def.shape[key] ?? def.catchall);
		case 'record':
			return fitEntries(value, () => def.valueType);
		default:
			return value;
	}
}

async function accepts(schema: Schema, value: unknown): Promise<boolean> {
	return (await (schema as z.ZodType).safeParseAsync(value)).success;
}

/** Gives `null` for a schema that is nullable or nullish, and `undefined` for one that is optional or has a default. */
function emptyValueOf(schema: Schema): null | undefined {
	const { def } = (schema as z.core.$ZodTypes)._zod;

	if (def.type === 'optional') {
		return emptyValueOf(def.innerType);
	}

	return def.type === 'nullable' ? null : undefined;
}

/** Fits the value of a field that may be left out. An empty group keeps its fields, if they may all be empty. */
async function fitOptional(inner: Schema, value: unknown, empty: unknown): Promise<unknown> {
	const fitted = await fitEmptyValues(inner, value);
	const keepsGroup = isPlainObject(fitted) && (await accepts(inner, fitted));

	return isEmpty(value) && !keepsGroup ? empty : fitted;
}

/** Fits a value to the first option that then accepts it, such as the layout of a row of flexible content. */
async function fitUnion(
	{ options, discriminator }: z.core.$ZodUnionDef & { discriminator?: string },
	value: unknown,
): Promise<unknown> {
	for (const option of options) {
		const fitted = await fitEmptyValues(option, value);

		// A row stays fitted to its own layout even if it is refused, so that the error names the real fault.
		const isOwnLayout =
			discriminator !== undefined &&
			isPlainObject(value) &&
			option._zod.propValues?.[discriminator]?.has(value[discriminator] as string);

		if (isOwnLayout || (await accepts(option, fitted))) {
			return fitted;
		}
	}

	return value;
}

async function fitEntries(
	value: unknown,
	schemaOf: (key: string) => Schema | undefined,
): Promise<unknown> {
	if (!isPlainObject(value)) {
		return value;
	}

	const entries = Object.entries(value).map(async ([key, each]): Promise<[string, unknown]> => {
		const schema = schemaOf(key);

		return [key, schema ? await fitEmptyValues(schema, each) : each];
	});

	return Object.fromEntries((await Promise.all(entries)).filter(([, each]) => each !== undefined));
}
