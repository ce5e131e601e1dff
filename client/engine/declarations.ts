import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { z } from 'zod';
import { digest } from '../digest.ts';
import { messageOf } from '../log.ts';
import { type Declarations, NO_DECLARATIONS } from '../prepare/declarations.ts';
import type { Project } from './project.ts';

/** Loads what a project declares. Node itself imports the fields, because items are checked before Astro runs. */
export async function loadDeclarations({
	blocks = [],
	fieldsFile,
	words,
}: Project): Promise<Declarations> {
	if (!fieldsFile) {
		return { ...NO_DECLARATIONS, blocks, words };
	}

	try {
		const code = digest(readFileSync(fieldsFile));

		// The query makes Node import the file again once it has been edited.
		const url = `${pathToFileURL(fieldsFile).href}?${code}`;
		const module = (await import(/* @vite-ignore */ url)) as { default?: unknown };
		const fields = schemasIn(module.default);

		// The shapes cover schemas that the file imports from another.
		const shapes = Object.values(fields).map((schema) =>
			schema.toJSONSchema({ io: 'input', unrepresentable: 'any' }),
		);

		return { blocks, words, fields, fieldsDigest: digest(code + JSON.stringify(shapes)) };
	} catch (cause) {
		throw new Error(`The fields in ${fieldsFile} cannot be loaded: ${messageOf(cause)}`, { cause });
	}
}

function schemasIn(exported: unknown): Record<string, z.ZodType> {
	const isSchema = (value: unknown): boolean =>
		Object(value) === value && '_zod' in (value as object);

	if (Object(exported) !== exported || !Object.values(exported as object).every(isSchema)) {
		throw new Error('its default export must be an object with a Zod schema for each post type.');
	}

	return exported as Record<string, z.ZodType>;
}
