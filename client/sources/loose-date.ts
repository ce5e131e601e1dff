/** The offsets of the time zones that feeds name, and that JavaScript does not know. */
const ZONES: Record<string, string> = {
	BST: '+0100',
	CET: '+0100',
	MEZ: '+0100',
	CEST: '+0200',
	MESZ: '+0200',
	EET: '+0200',
	EEST: '+0300',
	MSK: '+0300',
	IST: '+0530',
	JST: '+0900',
	KST: '+0900',
	AEST: '+1000',
	AEDT: '+1100',
	NZST: '+1200',
	NZDT: '+1300',
};

const KNOWN_ZONE =
	/\d\s*(?:Z|UTC?|GMT|[ECMP][SD]T)$|:\d\d(?:\.\d+)?\s*(?:GMT|UTC)?\s*[+-]\d{1,2}:?\d{0,2}$/i;

/**
 * Reads a date as feeds write it: with a wrong or foreign weekday, an ordinal, an unusual time zone or
 * none. A date with no known zone is in UTC, so that the result is the same on every machine.
 */
export function parseLooseDate(text = ''): Date | undefined {
	const plain = text
		.trim()
		.replace(/^\p{L}+\.?,\s*|\s*\(.*\)$/gu, '')
		.replace(/(?<=\d)(?:st|nd|rd|th)\b/i, '')
		.replace(/(?<=\d\s*)[A-Z]{3,4}$/, (name) => ZONES[name] ?? name);
	const inUtc = `${plain.replace(/(?<=\d)\s*[A-Z]{3,5}$/, '').replace(/(?<=\d)T(?=\d)/, ' ')} UTC`;
	const date = new Date(KNOWN_ZONE.test(plain) ? plain : inUtc);

	// JavaScript finds a date in almost any text that has a number.
	return /\d{4}|\d\d:\d\d/.test(plain) && !Number.isNaN(date.getTime()) ? date : undefined;
}
