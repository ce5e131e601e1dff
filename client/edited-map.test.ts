import fc from 'fast-check';
import { expect, test } from 'vitest';
import { differingKeys, withChanges } from './edited-map.ts';

test('any series of changes gives what a plain map gives, and leaves earlier versions alone', () => {
	const change = fc.tuple(fc.nat(4), fc.option(fc.record({ n: fc.nat() }), { nil: undefined }));

	fc.assert(
		fc.property(fc.array(fc.array(change, { maxLength: 2 })), (series) => {
			let map: ReadonlyMap<number, object> = new Map([0, 1, 2, 3].map((key) => [key, { key }]));

			for (const changes of series) {
				const before = new Map(map);
				const plain = new Map(map);
				const next = withChanges(map, changes);

				changes.forEach(([key, value]) => (value ? plain.set(key, value) : plain.delete(key)));

				expect([new Map(next), new Map(map)]).toEqual([plain, before]);
				expect(differingKeys(next, map).sort()).toEqual(
					[...plain.keys()].filter((key) => plain.get(key) !== before.get(key)).sort(),
				);
				map = next;
			}
		}),
		{ seed: 1 },
	);
});
