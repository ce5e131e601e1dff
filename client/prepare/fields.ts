import type { z } from 'zod';
import type { Item, LibraryImage } from '../wordpress/schema.ts';
import type { Picture } from './content.ts';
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

/** Checks an item's fields, and prepares the result. Cards stay marks, since they show other items. */
export async function typedFields(
	item: Item,
	schema: z.ZodType,
	links: Links,
): Promise<Item['fields']> {
	const { data, error } = await schema.safeParseAsync(item.fields);
	const [issue] = error?.issues ?? [];

	if (issue) {
		throw new FieldError(issue.path, issue.message.replace(/^Invalid input: |\.$/g, ''));
	}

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

function isPlainObject(value: unknown): value is Record<string, unknown> {
	return typeof value === 'object' && value?.constructor === Object;
}
