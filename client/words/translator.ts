import type { Words } from './words.ts';

/** Gives one of the site's words, with its placeholders filled. `count` chooses a plural form. */
export type Translate = (key: keyof Words, values?: Record<string, string | number>) => string;

/**
 * Makes the function that gives a site's own words, in the language of the page.
 *
 * @example
 * const t = translator(page.site);
 * t('comments', { count: 3 });
 */
export function translator({ words, language }: { words: Words; language: string }): Translate {
	const formOf = (count: unknown): Intl.LDMLPluralRule =>
		new Intl.PluralRules([language.replace(/-.*/, ''), 'en']).select(Number(count));

	return (key, values = {}) => {
		const word = words[key];
		const text = typeof word === 'string' ? word : (word[formOf(values.count)] ?? word.other);

		return text.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
	};
}
