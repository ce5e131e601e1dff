/** Writes a counter's number with a separator between the thousands, and a decimal mark. */
export function formatNumber(value: string, separator: string, decimalMark = '.'): string {
	const [whole = '', ...fraction] = value.split('.');

	return [whole.replace(/\B(?=(?:\d{3})+$)/g, () => separator), ...fraction].join(decimalMark);
}
