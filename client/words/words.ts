import { z } from 'zod';
import { ar } from './ar.ts';
import { de } from './de.ts';
import { en } from './en.ts';
import { es } from './es.ts';
import { fr } from './fr.ts';

/** A text with `{placeholders}`, or one for each of a language's plural forms. */
export type Word = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });

/** The site's own words, in one language. */
export type Words = { [Key in keyof typeof en]: (typeof en)[Key] extends string ? string : Word };

/** A project's own words, by language: `de`, or `de-CH` for one country. */
export type WordOverrides = Record<string, Partial<Words>>;

const SHIPPED: Partial<Record<string, Words>> = { en, de, fr, es, ar };

const text = z.string().optional();
const plural = z.strictObject({
	zero: text,
	one: text,
	two: text,
	few: text,
	many: text,
	other: z.string(),
});
const table = Object.entries(en).map(([key, word]) => [
	key,
	typeof word === 'string' ? text : z.union([z.string(), plural]).optional(),
]);

/** Checks the `words` option. */
export const wordsSchema = z.record(
	z.string().regex(/^[a-z]{2,3}(?:-[A-Z]{2})?$/),
	z.strictObject(Object.fromEntries(table)),
) as unknown as z.ZodType<WordOverrides, WordOverrides>;

/** Gives the words for a language such as `de-CH`. A project's words win over those that Chisel ships. */
export function wordsFor(language: string, overrides: WordOverrides = {}): Words {
	const code = codeOf(language);

	return {
		...en,
		...(SHIPPED[code] ?? overrides.en),
		...overrides[code],
		...overrides[language],
	};
}

/** Tells whether there are any words for a language, so that English need not stand in. */
export function hasWords(language: string, overrides: WordOverrides = {}): boolean {
	return codeOf(language) in SHIPPED || codeOf(language) in overrides || language in overrides;
}

/** Takes the country off a language: `de-CH` gives `de`. */
export function codeOf(language: string): string {
	return language.replace(/-.*/, '');
}
