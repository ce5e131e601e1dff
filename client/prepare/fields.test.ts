import { z } from 'astro/zod';
import { expect, test } from 'vitest';
import { card, cards, picture, pictures } from '../fields.ts';
import { plan } from '../plan/plan.ts';
import { OPTIONS } from '../plan/tests/content.ts';
import { anItem, aPreparer, aSnapshot, CMS } from './tests/fixtures.ts';

const url = `${CMS}/wp-content/uploads/a.jpg`;
const fieldImages = { 7: { url, alt: 'A barn', caption: '', width: 30, height: 20 } };

async function contentWith(shape: z.ZodRawShape, fields: Record<string, unknown>, more = {}) {
	const items = [anItem(1, { type: 'book', fields, fieldImages, ...more }), anItem(2)];
	const declared = { blocks: [], fields: { book: z.object(shape) }, fieldsDigest: 'a' };

	return aPreparer().preparer.prepare(aSnapshot(items), { declared });
}

async function fieldsOf(...args: Parameters<typeof contentWith>) {
	return plan(await contentWith(...args), OPTIONS)
		.catalog()
		.ask({ of: 'item', id: 1 })?.body?.fields;
}

const barn = { src: url, srcset: null, alt: 'A barn', width: 30, height: 20 };

test.for([
	[7, barn],
	['7', barn],
	[{ ID: 7, url, alt: 'A barn', width: 30, height: 20, sizes: {} }, barn],
	[url, { ...barn, alt: '', width: null, height: null }],
	...[8, 0, '', false, null, undefined].map((empty) => [empty, null]),
])('the picture of %j is %j', async ([value, expected]) => {
	expect(await fieldsOf({ cover: picture() }, value === undefined ? {} : { cover: value })).toEqual(
		{ cover: expected },
	);
});

test('lists leave out what is gone, and other values are parsed and point at the public site', async () => {
	const fields = await fieldsOf(
		{
			gallery: pictures(),
			none: cards(),
			rows: z.array(z.object({ sequel: card(), others: cards() })),
			when: z.coerce.date(),
			link: z.url(),
		},
		{
			gallery: [8, 7],
			none: '',
			rows: [{ sequel: 99, others: [99, '2', 1] }],
			when: '2024-05-01',
			link: `${CMS}/?p=2`,
			extra: 1,
		},
	);

	expect(fields).toEqual({
		gallery: [barn],
		none: [],
		rows: [
			{
				sequel: null,
				others: [
					expect.objectContaining({ href: '/post-2/' }),
					expect.not.objectContaining({ fields: expect.anything() }),
				],
			},
		],
		when: new Date('2024-05-01'),
		link: '/post-2/',
	});
});

test.for([
	[
		{ rows: z.array(z.object({ year: z.int() })) },
		{ rows: [{ year: 'soon' }] },
		/“rows\.0\.year”.*expected number/,
	],
	[{ cover: picture() }, { cover: 'a barn' }, /“cover”.*expected an image/],
	[
		{ tags: z.array(z.string()).transform((tags) => new Set(tags)) },
		{ tags: [] },
		/“tags”.*JSON values or dates/,
	],
] as const)(
	'a value that does not fit fails its item alone, and names the field: %#',
	async ([shape, fields, reason]) => {
		const { entries, failures } = await contentWith(shape, fields);

		expect([...entries.keys()]).toEqual([2]);
		expect(failures.get(1)).toMatch(reason);
	},
);

test('an item with a password has no fields to check', async () => {
	const { failures } = await contentWith({ client: z.string() }, {}, { protected: true });

	expect(failures.size).toBe(0);
});
