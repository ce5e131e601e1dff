/**
 * Runs `work`, unless a run with the same key is under way, in which case the caller shares that
 * run.
 */
export function runOnce<Result>(
	running: Map<string, Promise<Result>>,
	key: string,
	work: () => Promise<Result>,
): Promise<Result> {
	const run = running.get(key) ?? work().finally(() => running.delete(key));

	running.set(key, run);
	return run;
}
