import { expect, test, vi } from 'vitest';
import { CoalescingJob } from './job.ts';

test('requests during a run fold into one more run', async () => {
	const gate = Promise.withResolvers<void>();
	const work = vi.fn(() => gate.promise);
	const job = new CoalescingJob(work, () => undefined);

	for (let request = 0; request < 20; request++) {
		job.request();
	}

	expect(work).toHaveBeenCalledTimes(1);
	gate.resolve();
	await expect.poll(() => job.busy).toBe(false);
	expect(work).toHaveBeenCalledTimes(2);
});

test('a failed run is reported, and does not swallow the next', async () => {
	const work = vi.fn().mockRejectedValueOnce('broken').mockResolvedValue(undefined);
	const onError = vi.fn();
	const job = new CoalescingJob(work, onError);

	job.request();
	job.request();
	await expect.poll(() => job.busy).toBe(false);

	expect(onError.mock.calls).toEqual([['broken']]);
	expect(work).toHaveBeenCalledTimes(2);
});
