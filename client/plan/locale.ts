const STYLES: Record<number, Intl.DateTimeFormatOptions> = {
	1: { year: 'numeric' },
	2: { year: 'numeric', month: 'long' },
	3: { dateStyle: 'long' },
};

const formats = new Map<string, Intl.DateTimeFormat>();

/** English comes last, so that an unknown language never falls back to the machine's own. */
function locales(language: string): string[] {
	try {
		return Intl.getCanonicalLocales([language, 'en']);
	} catch {
		// WordPress has tags that BCP 47 does not allow, such as pt-PT-ao90.
		return locales(language.includes('-') ? language.replace(/-[^-]*$/, '') : 'en');
	}
}

/**
 * Spells out `2024`, `2024-05` or `2024-05-17`. These are already in the site's time zone,
 * so they are read and written as UTC, which shifts nothing.
 */
export function formatDate(date: string, language: string): string {
	const time = Date.parse(date);

	if (Number.isNaN(time)) {
		return date;
	}

	const parts = date.split('-').length;
	const key = `${parts} ${language}`;
	let format = formats.get(key);

	if (!format) {
		format = new Intl.DateTimeFormat(locales(language), {
			...STYLES[parts],
			timeZone: 'UTC',
			calendar: 'gregory',
		});
		formats.set(key, format);
	}

	return format.format(time);
}

/** The order of names in the site's language. */
export function alphabetical(language: string): (a: string, b: string) => number {
	const collator = new Intl.Collator(locales(language), { numeric: true });

	return (a, b) => collator.compare(a, b);
}

/** An order that is the same everywhere. */
export function byCodeUnit(a: string, b: string): number {
	return a < b ? -1 : Number(a > b);
}
