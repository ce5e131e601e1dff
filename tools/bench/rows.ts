/** One line of the results. */
export interface Row {
	work: string;
	chisel: number;
	baseline: number | null;
	unit: 'ms' | 'MB' | 'requests';
	/** The figure that the target is about: a ratio, or `chisel` itself where there is no baseline. */
	result: number;
	target: { atLeast: number } | { atMost: number };
	met: boolean;
}

export function faster(work: string, chisel: number, baseline: number, atLeast: number): Row {
	const result = baseline / chisel;

	return {
		work,
		chisel,
		baseline,
		unit: 'ms',
		result,
		target: { atLeast },
		met: result >= atLeast,
	};
}

export function slower(work: string, chisel: number, baseline: number, atMost: number): Row {
	const result = chisel / baseline;

	return { work, chisel, baseline, unit: 'ms', result, target: { atMost }, met: result <= atMost };
}

export function limited(work: string, chisel: number, unit: Row['unit'], atMost: number): Row {
	const met = chisel <= atMost;

	return { work, chisel, baseline: null, unit, result: chisel, target: { atMost }, met };
}

/** The rows as a Markdown table. */
export function table(rows: Row[]): string {
	const number = (value: number): string =>
		value.toLocaleString('en', { maximumSignificantDigits: 3 });

	const lines = rows.map(({ work, chisel, baseline, unit, result, target, met }) => {
		const [bound, words] =
			'atLeast' in target ? [target.atLeast, '× faster'] : [target.atMost, '× the time'];
		const compared = baseline !== null;

		return [
			work,
			`${number(chisel)} ${unit}`,
			compared ? `${number(baseline)} ${unit}` : '',
			compared ? number(result) + words : '',
			`${'atLeast' in target ? '≥' : '≤'} ${bound}${compared ? '×' : ''}, ${met ? 'met' : 'missed'}`,
		];
	});

	return [['Work', 'Chisel', 'Baseline', 'Ratio', 'Target'], Array<string>(5).fill('---'), ...lines]
		.map((cells) => `| ${cells.join(' | ')} |`)
		.join('\n');
}
