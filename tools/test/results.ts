import { readFile } from 'node:fs/promises';

export interface Tally {
	passed: number;
	failed: number;
	skipped: number;
}

export interface Result extends Tally {
	name: string;
	seconds: number;
}

/** Counts a JUnit report. A run that failed counts as a failure even if no test of it did. */
export async function tallyReport(file: string, ok: boolean): Promise<Tally> {
	const xml = await readFile(file, 'utf8').catch(() => '');
	const tests = xml.split('<testcase ').slice(1);

	const failed = tests.filter((test) => /<(failure|error)\b/.test(test)).length;
	const skipped = tests.filter((test) => /<skipped\b/.test(test)).length;

	return {
		passed: tests.length - failed - skipped,
		failed: failed || Number(!ok || tests.length === 0),
		skipped,
	};
}

function counts({ passed, failed, skipped }: Tally): string {
	return `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`;
}

export function resultLine(result: Result): string {
	const { name, failed, seconds } = result;

	return `${failed > 0 ? '✗' : '✓'} ${name.padEnd(20)}${String(seconds).padStart(4)} s  (${counts(result)})`;
}

export function summary(results: Result[]): string {
	const sum = (key: keyof Tally): number => results.reduce((total, each) => total + each[key], 0);
	const total = { passed: sum('passed'), failed: sum('failed'), skipped: sum('skipped') };

	return ['', ...results.map(resultLine), '', counts(total)].join('\n');
}
