// Reads from Linux what a process and its children use.

import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const TICK_MS = 10;
const QUIET_MS = 300;

function read(file: string): string {
	try {
		return readFileSync(file, 'utf8');
	} catch {
		// The process has ended meanwhile.
		return '';
	}
}

function treeOf(pid: number): number[] {
	try {
		const children = readdirSync(`/proc/${pid}/task`).flatMap(
			(thread) => read(`/proc/${pid}/task/${thread}/children`).match(/\d+/g) ?? [],
		);

		return [pid, ...children.flatMap((child) => treeOf(Number(child)))];
	} catch {
		return [];
	}
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Gives the CPU time so far in milliseconds, with that of the children which have ended. */
export function cpuOf(pid: number): number {
	const ticks = treeOf(pid).flatMap((each) =>
		read(`/proc/${each}/stat`).replace(/.*\) /s, '').split(' ').slice(11, 15),
	);

	return sum(ticks.map(Number)) * TICK_MS;
}

/** Waits until a process has stopped working. */
export async function untilIdle(pid: number): Promise<void> {
	for (let before = -1; before !== cpuOf(pid); await sleep(QUIET_MS)) {
		before = cpuOf(pid);
	}
}

/** Gives the most resident memory, in megabytes, that a process held during some work. */
export async function peakDuring(pid: number, work: Promise<unknown>): Promise<number> {
	const kilobytes = (each: number): number =>
		Number(/VmRSS:\s*(\d+)/.exec(read(`/proc/${each}/status`))?.[1] ?? 0);
	let peak = 0;
	const timer = setInterval(
		() => (peak = Math.max(peak, sum(treeOf(pid).map(kilobytes)))),
		TICK_MS,
	);

	await work.finally(() => clearInterval(timer));

	return peak / 1024;
}
