import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { z } from 'zod';
import { digest } from '../digest.ts';
import { messageOf } from '../log.ts';
import { type Declarations, NO_DECLARATIONS } from '../prepare/declarations.ts';
import type { Project } from './project.ts';
import type { Content } from '../prepare/content.ts';
import type { Snapshot } from '../store/snapshot.ts';

const FEWEST_ITEMS = 3;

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
		const { exported, files } = await importAnew(fieldsFile);
		const fields = schemasIn(exported);
		const code = files.map((file) => digest(readFileSync(file))).join();

		// The shapes cover schemas that come from a package.
		const shapes = Object.values(fields).map((schema) =>
			schema.toJSONSchema({ io: 'input', unrepresentable: 'any' }),
		);

		return { blocks, words, fields, fieldsDigest: digest(code + JSON.stringify(shapes)) };
	} catch (cause) {
		throw new Error(`The fields in ${fieldsFile} cannot be loaded: ${messageOf(cause)}`, { cause });
	}
}

/**
 * Throws if a declaration would take a whole post type off the site. When none of three or more
 * items fits, the fault is the declaration's, or that of a field group which is not shown in REST.
 */
export function refuseUnfitDeclaration(
	{ fields }: Declarations,
	{ keys }: Snapshot,
	{ entries, failures }: Content,
): void {
	for (const type of failures.size < FEWEST_ITEMS ? [] : Object.keys(fields)) {
		const ids = [...keys].filter(([, key]) => key.type === type).map(([id]) => id);
		const reasons = ids.flatMap((id) => failures.get(id) ?? []);
		const hasPage = (id: number): boolean => entries.get(id)?.protected === false;

		if (reasons.length >= FEWEST_ITEMS && !ids.some(hasPage)) {
			throw new Error(
				`No ${type} fits its declared fields, so the site is left as it is. One says: ${reasons[0]}`,
			);
		}
	}
}

/**
 * Imports a file, and the project's files that it imports, as they are now. Gives its default export,
 * and all those files.
 */
async function importAnew(file: string): Promise<{ exported: unknown; files: string[] }> {
	// Node keeps each module that it has imported, by URL.
	const query = `?${randomUUID()}`;
	const files = new Set([file]);
	const hooks = registerHooks({
		resolve(specifier, context, next) {
			const resolved = next(specifier, context);

			if (
				!context.parentURL?.endsWith(query) ||
				!/^[.#]/.test(specifier) ||
				!resolved.url.startsWith('file:')
			) {
				return resolved;
			}

			files.add(fileURLToPath(resolved.url));

			return { ...resolved, url: resolved.url + query };
		},
	});

	try {
		const url = pathToFileURL(file).href + query;
		const module = (await import(/* @vite-ignore */ url)) as { default?: unknown };

		return { exported: module.default, files: [...files].sort() };
	} finally {
		hooks.deregister();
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
