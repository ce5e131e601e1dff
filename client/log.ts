/** Receives Chisel's progress messages and warnings. Astro's logger has this shape. */
export interface Log {
	info(message: string): void;
	warn(message: string): void;
}

const PROGRESS_INTERVAL_MS = 2000;

/** Gives a function that logs at most every two seconds, so that short work stays silent. */
export function progress(log: Log): (message: string) => void {
	let last = Date.now();

	return (message) => {
		if (Date.now() - last >= PROGRESS_INTERVAL_MS) {
			last = Date.now();
			log.info(message);
		}
	};
}

/** Gives a function that logs those of a list of warnings that were not in the list before it. */
export function newWarnings(log: Log): (warnings: readonly string[]) => void {
	let last = new Set<string>();

	return (warnings) => {
		warnings.filter((warning) => !last.has(warning)).forEach((warning) => log.warn(warning));
		last = new Set(warnings);
	};
}

/** Writes an amount with its noun: `1 item`, `2,000 items`. */
export function count(amount: number, noun: string): string {
	return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Gives the message of any thrown value. */
export function messageOf(error: unknown): string {
	return error instanceof Error ? error.message : String(error);
}
