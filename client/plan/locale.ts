import type { EventTimes } from '../prepare/content.ts';
import { getOrSet } from './lazy.ts';

const STYLES: Record<number, Intl.DateTimeFormatOptions> = {
	1: { year: 'numeric' },
	2: { year: 'numeric', month: 'long' },
	3: { dateStyle: 'long' },
};

const formats = new Map<string, Intl.DateTimeFormat>();
const collators = new Map<string, Intl.Collator>();
const labels = new Map<string, string>();

/**
 * Lists the locales to try for a language. English comes last, so that an unknown language never
 * falls back to the machine's language.
 */
function locales(language: string): string[] {
	try {
		return Intl.getCanonicalLocales([language, 'en']);
	} catch {
		// WordPress has tags that BCP 47 does not allow, such as pt-PT-ao90, so drop the last part.
		return locales(language.includes('-') ? language.replace(/-[^-]*$/, '') : 'en');
	}
}

/**
 * Formats a date. The date is already in the site's time zone, so it is read and written as UTC,
 * which shifts nothing.
 */
function formatUncached(date: string, language: string): string {
	const time = Date.parse(date);
	const parts = date.split('-').length;
	const options = { ...STYLES[parts], timeZone: 'UTC', calendar: 'gregory' };
	const format = getOrSet(formats, `${parts} ${language}`, () => {
		return new Intl.DateTimeFormat(locales(language), options);
	});

	return Number.isNaN(time) ? date : format.format(time);
}

/** Spells out `2024`, `2024-05` or `2024-05-17` in a language. */
export function formatDate(date: string, language: string): string {
	return getOrSet(labels, `${date} ${language}`, () => formatUncached(date, language));
}

/** Spells out when an event takes place: `17 May 2024, 19:00–21:00`. */
export function formatEvent({ start, end, isAllDay }: EventTimes, language: string): string {
	const time = (text: string): number => Date.parse(`${text.replace(' ', 'T')}Z`);
	const format = getOrSet(formats, `event ${isAllDay} ${language}`, () => {
		return new Intl.DateTimeFormat(locales(language), {
			dateStyle: 'long',
			timeStyle: isAllDay ? undefined : 'short',
			timeZone: 'UTC',
			calendar: 'gregory',
		});
	});

	return format.formatRange(time(start), time(end));
}

/** Gives a language as Open Graph wants it, which is always with a country: `ja_JP` for `ja`. */
export function openGraphLocale(language: string): string {
	const { language: code, region } = new Intl.Locale(locales(language)[0] ?? 'en').maximize();

	return region ? `${code}_${region}` : code;
}

/** Gives a function that compares names in the alphabetical order of a language. */
export function alphabetical(language: string): (a: string, b: string) => number {
	const collator = getOrSet(collators, language, () => {
		return new Intl.Collator(locales(language), { numeric: true });
	});

	return (a, b) => collator.compare(a, b);
}

/** Compares strings by code unit, which gives the same order on every machine. */
export function byCodeUnit(a: string, b: string): number {
	return a < b ? -1 : Number(a > b);
}
