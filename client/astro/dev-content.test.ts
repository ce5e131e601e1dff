import { expect, test, vi } from 'vitest';
import { DevContent } from './dev-content.ts';
import type { Edition } from './pipeline.ts';

test('a first load that failed is tried again, and one that worked is kept', async () => {
	const edition = { content: { cursor: 'a' } } as Edition;
	const load = vi
		.fn<() => Promise<Edition>>()
		.mockRejectedValueOnce(new Error('WordPress is down'))
		.mockResolvedValue(edition);
	const content = new DevContent(load, 300, console);

	await expect(content.current()).rejects.toThrow('WordPress is down');
	expect(await content.current()).toBe(edition);
	expect(await content.current()).toBe(edition);
	expect(load).toHaveBeenCalledTimes(2);
});
