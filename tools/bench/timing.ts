/** One side of a comparison. Only `run` is timed. */
export interface Contender {
	before?: () => Promise<unknown>;
	run: (round: number) => Promise<unknown>;
	after?: () => Promise<unknown>;
}

/**
 * Gives each contender's median time in milliseconds. They take turns, so that a slow spell affects
 * them all.
 */
export async function race<Name extends string>(
	rounds: number,
	contenders: Record<Name, Contender>,
): Promise<Record<Name, number>> {
	const sides = Object.entries<Contender>(contenders).map(([name, contender]) => ({
		...contender,
		name,
		times: [] as number[],
	}));

	for (let round = 0; round < rounds; round++) {
		for (const { before, run, after, times } of sides) {
			await before?.();
			const started = performance.now();

			await run(round);
			times.push(performance.now() - started);
			await after?.();
		}
	}

	return Object.fromEntries(sides.map(({ name, times }) => [name, median(times)])) as Record<
		Name,
		number
	>;
}

function median(values: number[]): number {
	return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}
