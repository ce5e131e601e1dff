type Target = { atLeast: number } | { atMost: number };

/** One line of the results. A line with no target is there to be known. */
export interface Row {
	work: string;
	chisel: number;
	baseline: number | null;
	unit: 'ms' | 'MB' | 'requests';
	/** The figure that the target is about: a ratio, or `chisel` itself where `measure` is missing. */
	result: number;
	/** The words that follow a ratio. */
	measure?: string;
	target: Target | undefined;
}

export function faster(work: string, chisel: number, baseline: number, atLeast?: number): Row {
	const target = atLeast === undefined ? undefined : { atLeast };

	return {
		work,
		chisel,
		baseline,
		unit: 'ms',
		result: baseline / chisel,
		measure: '× faster',
		target,
	};
}

export function slower(work: string, chisel: number, baseline: number, atMost?: number): Row {
	const target = atMost === undefined ? undefined : { atMost };

	return {
		work,
		chisel,
		baseline,
		unit: 'ms',
		result: chisel / baseline,
		measure: '× the time',
		target,
	};
}

export function ratio(work: string, chisel: number, baseline: number, target: Target): Row {
	return {
		work,
		chisel,
		baseline,
		unit: 'requests',
		result: chisel / baseline,
		measure: '×',
		target,
	};
}

export function limited(work: string, chisel: number, unit: Row['unit'], atMost?: number): Row {
	return {
		work,
		chisel,
		baseline: null,
		unit,
		result: chisel,
		target: atMost === undefined ? undefined : { atMost },
	};
}

/** Tells whether a row meets its target, if it has one. */
export function isMet({ result, target }: Row): boolean | undefined {
	return target && ('atLeast' in target ? result >= target.atLeast : result <= target.atMost);
}

/** The rows as a Markdown table. */
export function table(rows: Row[]): string {
	const number = (value: number): string =>
		value.toLocaleString('en', { maximumSignificantDigits: 3 });

	const lines = rows.map((row) => {
		const { work, chisel, baseline, unit, result, measure, target } = row;
		const bound = target && ('atLeast' in target ? `≥ ${target.atLeast}` : `≤ ${target.atMost}`);

		return [
			work,
			`${number(chisel)} ${unit}`,
			baseline === null ? '' : `${number(baseline)} ${unit}`,
			measure ? number(result) + measure : '',
			bound ? `${bound}${measure ? '×' : ''}, ${isMet(row) ? 'met' : 'missed'}` : '',
		];
	});

	return [['Work', 'Chisel', 'Baseline', 'Ratio', 'Target'], Array<string>(5).fill('---'), ...lines]
		.map((cells) => `| ${cells.join(' | ')} |`)
		.join('\n');
}
