import { expect, test } from 'vitest';
import { en } from './en.ts';
import { translator } from './translator.ts';
import { hasWords, wordsFor, wordsSchema } from './words.ts';

const t = (language: string, overrides = {}) =>
	translator({ language, words: wordsFor(language, overrides) });

const placeholders = (word) => (word.other ?? word).match(/\{\w+\}/g)?.sort();

test.each(['de', 'fr', 'es', 'ar'])('%s has the placeholders that English has', (language) => {
	for (const [key, word] of Object.entries(wordsFor(language))) {
		expect([key, placeholders(word)]).toEqual([key, placeholders(en[key])]);
	}
});

test('a count chooses the plural form of the language', () => {
	expect([1, 2].map((count) => t('en-US')('comments', { count }))).toEqual([
		'1 comment',
		'2 comments',
	]);
	expect(t('ar')('comments', { count: 2 })).toBe('تعليقان');
});

test("a project's word for a country wins over that for the language", () => {
	const overrides = { de: { blog: 'Journal', menu: 'Inhalt' }, 'de-CH': { blog: 'Tagebuch' } };

	expect(wordsFor('de-CH', overrides)).toMatchObject({
		blog: 'Tagebuch',
		menu: 'Inhalt',
		reply: 'Antworten',
	});
});

test('English stands in for a language that has no words', () => {
	expect([hasWords('nl'), t('nl')('blog')]).toEqual([false, 'Blog']);
	expect(hasWords('nl-BE', { nl: {} })).toBe(true);
});

test('a word that does not exist is refused by name', () => {
	expect(wordsSchema.safeParse({ en: { blogg: 'Journal' } }).error?.message).toContain('blogg');
});
