// The entry point for the file in which a project declares its custom fields.

import { z } from 'astro/zod';
import type { Reference } from './plan/page.ts';
import type { Picture } from './prepare/content.ts';
import { mark, type MarkKind } from './prepare/field-marks.ts';

/** The values by which WordPress and ACF say that a field is empty. */
const empty = z.literal(['', '0', 0, false, null, undefined]).transform(() => null);
const id = z.union([
	z.int().positive(),
	z
		.string()
		.regex(/^[1-9]\d*$/)
		.transform(Number),
]);

/** ACF gives an image as its ID, its URL or an array, as the field is set up. */
const image = z.union([
	id,
	z.url({ protocol: /^https?$/ }).transform((url) => ({ url })),
	z.object({
		url: z.string(),
		alt: z.string().catch(''),
		width: z.number().nullable().catch(null),
		height: z.number().nullable().catch(null),
	}),
]);

/** Checks a field, and marks it for the library to replace with the value that the type promises. */
function reference<Value>(kind: MarkKind, input: z.ZodType, expected: string): z.ZodType<Value> {
	return z
		.union([empty, input], { error: `expected ${expected}` })
		.prefault(null)
		.transform((value) => mark(kind, value) as Value)
		.meta({ title: kind });
}

/** An image field. It is `null` when empty, or when the image has been deleted. */
export function picture(): z.ZodType<Picture | null> {
	return reference('picture', image, 'an image');
}

/** A gallery field, without the images that have been deleted. */
export function pictures(): z.ZodType<Picture[]> {
	return reference('pictures', z.array(image), 'a list of images');
}

/** A field that holds a post's ID. It is `null` when empty, or when the post is not public. */
export function card(): z.ZodType<Reference | null> {
	return reference('card', id, 'the ID of a post');
}

/** A field that holds the IDs of posts, without the posts that are not public. */
export function cards(): z.ZodType<Reference[]> {
	return reference('cards', z.array(id), 'a list of post IDs');
}

/** The values of the fields that a project has declared, by post type. */
export type Declared<Schemas> = { [Type in keyof Schemas]: z.output<Schemas[Type]> };
