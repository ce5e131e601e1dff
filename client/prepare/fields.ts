import type { z } from 'zod';
import type { Item, LibraryImage } from '../wordpress/schema.ts';
import type { Picture } from './content.ts';
import { fitEmptyValues, isEmpty, isPlainObject } from './empty-fields.ts';
import { isMark, mark } from './field-marks.ts';
import { rewriteData } from './html/urls.ts';
import type { Links } from './links/links.ts';
import { preparePicture } from './picture.ts';

/** The schema of the fields of each post type for which a project has declared them. */
export type FieldSchemas = Partial<Record<string, z.ZodType>>;

/** Thrown for a field that does not fit its schema. The message is for editors, and is public. */
export class FieldError extends Error {
	constructor(path: PropertyKey[], fault: string) {
		const field = path.length > 0 ? `Its field “${path.join('.')}” does` : 'Its fields do';

		super(`${field} not fit what the public site expects: ${fault}.`);
	}
}

/** Says what to do about a declared field that WordPress does not send. ACF sends even an empty one. */
export const SHOW_IN_REST =
	'Check its name, and that its field group has “Show in REST API” on, which ACF leaves off by default';

/** Parses fields as WordPress sent them, or throws a `FieldError` for the first that does not fit. */
export async function parseFields(fields: unknown, schema: z.ZodType): Promise<unknown> {
	const asSent = await schema.safeParseAsync(fields);
	const { data, error } = asSent.success
		? asSent
		: await schema.safeParseAsync(await fitEmptyValues(schema, fields));
	const [issue] = error?.issues ?? [];

	if (issue) {
		throw new FieldError(issue.path, faultOf(issue, fields));
	}

	return data;
}

/** Lists the fields that a schema declares, and that an item lacks. */
export function unsentFields({ fields }: Item, schema: z.ZodType): string[] {
	const { def } = (schema as z.core.$ZodType as z.core.$ZodTypes)._zod;

	return def.type === 'object' ? Object.keys(def.shape).filter((name) => !(name in fields)) : [];
}

function faultOf({ path, code, message }: z.core.$ZodIssue, fields: unknown): string {
	const fault = message.replace(/^Invalid input: |\.$/g, '');
	const sent = path.reduce(
		(value, key) => (Object(value) as Record<PropertyKey, unknown>)[key],
		fields,
	);

	if (code === 'custom' || path.length === 0) {
		return fault;
	}

	if (sent === undefined && path.length === 1) {
		return `WordPress does not send it. ${SHOW_IN_REST}`;
	}

	return isEmpty(sent) ? `it is empty (${fault})` : fault;
}

/** Checks an item's fields, and prepares the result. Cards stay marks, since they show other items. */
export async function typedFields(
	item: Item,
	schema: z.ZodType,
	links: Links,
): Promise<Item['fields']> {
	// WordPress sends no fields of an item with a password.
	if (item.protected) {
		return {};
	}

	const data = await parseFields(item.fields, schema);

	async function pictureOf(value: unknown): Promise<Picture | null> {
		const image = typeof value === 'number' ? item.fieldImages?.[value] : (value as LibraryImage);

		return image?.url ? preparePicture(image, links) : null;
	}

	async function prepare(value: unknown, path: PropertyKey[]): Promise<unknown> {
		if (isMark(value) && value.$chisel.startsWith('picture')) {
			const found = (await Promise.all([value.value].flat().map(pictureOf))).filter(Boolean);

			return value.$chisel === 'pictures' ? found : (found[0] ?? null);
		}

		if (value instanceof Date) {
			if (Number.isNaN(value.getTime())) {
				throw new FieldError(path, 'the schema gives an invalid date');
			}

			return mark('date', value.toISOString());
		}

		if (Array.isArray(value)) {
			return Promise.all(value.map((each, at) => prepare(each, [...path, at])));
		}

		if (isPlainObject(value)) {
			const entries = Object.entries(value).map(async ([key, each]) => [
				key,
				await prepare(each, [...path, key]),
			]);

			return Object.fromEntries(await Promise.all(entries));
		}

		if (value !== null && !/^(?:string|number|boolean|undefined)$/.test(typeof value)) {
			throw new FieldError(path, 'the schema must give JSON values or dates');
		}

		return rewriteData(value, links);
	}

	return (await prepare(data, [])) as Item['fields'];
}
