import type { z } from 'zod';
import { PermanentError } from './request.ts';

const QUOTE_LENGTH = 200;

/** Matches the start of each kind of `chisel/v1` reply: changes, an item, and an error. */
const REPLY_START = /\{\s*"(cursor|title|code)"\s*:/;

/** Finds the JSON in a reply, and separates out whatever PHP printed around the JSON. */
export function findJson(text: string): { json: unknown; noise: string } | undefined {
	const whole = tryParse(text);

	if (whole !== undefined) {
		return { json: whole, noise: '' };
	}

	const start = text.search(REPLY_START);
	const end = text.lastIndexOf('}') + 1;
	const json = start < 0 ? undefined : tryParse(text.slice(start, end));

	if (json === undefined) {
		return undefined;
	}

	return { json, noise: text.slice(0, start) + text.slice(end) };
}

/** Quotes the start of a text for a message, on one line and without markup. */
export function quote(text: string, length = QUOTE_LENGTH): string {
	const words = text
		.slice(0, 20 * length)
		.replace(/<[^>]*>/g, ' ')
		.replace(/[\s\p{Cc}]+/gu, ' ')
		.trim();

	return `"${words.slice(0, length)}${words.length > length ? '…' : ''}"`;
}

/** Checks a reply against its schema, and throws an error that names the field that does not fit. */
export function checkShape<Shape>(schema: z.ZodType<Shape>, json: unknown): Shape {
	const result = schema.safeParse(json);

	if (result.success) {
		return result.data;
	}

	const [issue] = result.error.issues;

	throw new PermanentError(
		`sent a reply that Chisel cannot read: "${issue?.path.join('.')}" (${issue?.message}). ` +
			'Check any chisel_item filter, and that the plugin and chisel-wp are the same version.',
	);
}

function tryParse(text: string): unknown {
	try {
		return JSON.parse(text);
	} catch {
		return undefined;
	}
}
