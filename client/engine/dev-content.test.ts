import { expect, test, vi } from 'vitest';
import { DevContent } from './dev-content.ts';
import type { PlannedSite } from './pipeline.ts';

test('a first load that failed is tried again, and one that worked is kept', async () => {
	const planned = { content: { cursor: 'a' } } as PlannedSite;
	const load = vi
		.fn<() => Promise<PlannedSite>>()
		.mockRejectedValueOnce(new Error('WordPress is down'))
		.mockResolvedValue(planned);
	const content = new DevContent(load, 300, console);

	await expect(content.current()).rejects.toThrow('WordPress is down');
	expect(await content.current()).toBe(planned);
	expect(await content.current()).toBe(planned);
	expect(load).toHaveBeenCalledTimes(2);
});
