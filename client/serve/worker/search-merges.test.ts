import { afterEach, expect, test, vi } from 'vitest';
import { SearchMerges } from './search-merges.ts';

const MINUTE = 60_000;

function started(mustMerge = false) {
	const times: number[] = [];
	const index = {
		canMerge: true,
		mustMerge,
		merge: () => Promise.resolve(void (times.push(Date.now() / MINUTE), (index.canMerge = false))),
	};

	vi.useFakeTimers({ now: 0 });

	return { times, merges: new SearchMerges(index as any, console.error, () => undefined) };
}

afterEach(() => void vi.useRealTimers());

test.each([
	['waits for two quiet minutes', 1, [2]],
	['comes after five minutes, however many edits follow', 9, [5]],
])('a merge %s', async (_, edits, expected) => {
	const { times, merges } = started();

	for (let minute = 0; minute < 10; minute++) {
		if (minute < edits) {
			merges.afterRun();
		}

		await vi.advanceTimersByTimeAsync(MINUTE);
	}

	expect(times).toEqual(expected);
});

test('a merge comes at once if pages cannot be found without it', () => {
	const { times, merges } = started(true);

	merges.afterRun();

	expect(times).toEqual([0]);
});
