import { z } from 'astro/zod';
import { describe, expect, test } from 'vitest';
import { card, cards, picture, pictures } from '../fields.ts';
import { plan } from '../plan/plan.ts';
import { OPTIONS } from '../plan/tests/content.ts';
import { CacheDatabase } from './cache/database.ts';
import { NO_DECLARATIONS } from './declarations.ts';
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

const layouts = z.discriminatedUnion('acf_fc_layout', [
	z.object({ acf_fc_layout: z.literal('rule') }),
	z.object({ acf_fc_layout: z.literal('quote'), year: z.int().nullish(), text: z.string() }),
]);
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
	[{ year: z.int() }, { year: '' }, /“year”.*it is empty/],
	[{ day: z.coerce.date() }, { day: '' }, /“day”.*it is empty/],
	[{ year: z.int().nullish() }, { year: 'soon' }, /“year”.*expected number/],
	[
		{ rows: z.array(layouts) },
		{ rows: [{ acf_fc_layout: 'quote', year: '', text: 1 }] },
		/“rows\.0\.text”/,
	],
	[{ cost: z.string() }, {}, /“cost”.*does not send it.*“Show in REST API”/],
	[{ day: z.string().transform((day) => new Date(day)) }, { day: 'soon' }, /“day”.*invalid date/],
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

test.for([
	['a nullish number', z.int().nullish(), null],
	['a nullable URL', z.url().nullable(), null],
	['an optional choice', z.enum(['a']).optional(), undefined],
	['a number with a default', z.int().default(3), 3],
	['a union with null', z.union([z.int(), z.null()]), null],
	[
		'a transformed number',
		z
			.int()
			.nullable()
			.transform((year) => year ?? 'none'),
		'none',
	],
	['a link', z.object({ url: z.string() }).nullable(), null],
	['a list', z.array(z.int()), []],
	['a text', z.string(), ''],
] as const)(
	'%s takes each of the empty values of ACF, at any depth',
	async ([, value, expected]) => {
		const row = z.object({ value });

		for (const empty of ['', false, null]) {
			const sent = { value: empty };
			const fields = await fieldsOf(
				{ value, group: row.optional(), rows: z.array(z.union([z.int(), row])) },
				{ ...sent, group: sent, rows: [sent] },
			);

			expect(fields).toEqual({
				value: expected,
				group: { value: expected },
				rows: [{ value: expected }],
			});
		}
	},
);

test('an empty value that its schema accepts stays as it is, beside one that is refused', async () => {
	const shape = {
		text: z.string().nullish(),
		withDefault: z.string().default('Untitled'),
		flag: z.boolean().nullable().default(true),
		coerced: z.coerce.number(),
		zero: z.int().nullish(),
		icon: z.object({ type: z.enum(['url']) }).nullable(),
		rows: z.array(layouts),
	};
	const kept = { text: '', withDefault: '', flag: false, zero: 0 };
	const row = { acf_fc_layout: 'quote', text: '' };

	expect(
		await fieldsOf(shape, {
			...kept,
			coerced: '',
			icon: { type: '' },
			rows: [{ ...row, year: '' }],
		}),
	).toEqual({ ...kept, coerced: 0, icon: null, rows: [{ ...row, year: null }] });
});

test('the log names an optional field that no item has', async () => {
	const { preparer, warnings } = aPreparer();
	const post = z.object({ cover: picture(), year: z.int().optional() });
	const items = [anItem(1), anItem(2, { fields: { year: 1999 } })];

	await preparer.prepare(aSnapshot(items), { declared: { ...NO_DECLARATIONS, fields: { post } } });

	expect(warnings).toEqual([expect.stringMatching(/“cover” with no post.*“Show in REST API”/)]);
});

test('an item with a password has no fields to check, and its card has none', async () => {
	const content = await contentWith({ client: z.string() }, { raw: 1 }, { protected: true });
	const { items } = plan(content, OPTIONS).catalog();

	expect(content.failures.size).toBe(0);
	expect(items.card(content.entries.get(1)!).fields).toEqual({});
});

describe.each(['this version', '0.2.0'])(
	'an item that fails, and that %s has prepared',
	(version) => {
		const shape = {
			year: z.int(),
			link: z.url(),
			cover: picture(),
			day: z.coerce.date(),
			sequel: card(),
		};
		const good = { year: 1999, link: `${CMS}/?p=2`, cover: { url }, day: '2024-05-01', sequel: 2 };
		const declare = (fieldsDigest: string, more = {}) => ({
			blocks: [],
			fields: { book: z.object({ ...shape, ...more }) },
			fieldsDigest,
		});
		const snapshot = (fields: Record<string, unknown>) =>
			aSnapshot([anItem(1, { type: 'book', fields }), anItem(2)]);

		test.for([
			['keeps its page under the same declaration', declare('a'), declare('a'), true],
			[
				'keeps its page if a change leaves its fields alone',
				declare('a'),
				declare('b', { year: z.int().max(2100) }),
				true,
			],
			['has no page if it was not declared', NO_DECLARATIONS, declare('a'), false],
			[
				'has no page if its old fields are refused',
				declare('a'),
				declare('b', { client: z.string() }),
				false,
			],
			[
				'has no page if its old fields are parsed otherwise',
				declare('a'),
				declare('b', { year: z.int().transform(String) }),
				false,
			],
		] as const)('%s', async ([, before, declared, keepsPage]) => {
			const first = aPreparer();

			await first.preparer.prepare(snapshot(good), { declared: before });

			if (version === '0.2.0') {
				const database = new CacheDatabase(first.dataDir, console);

				for (const { key, value, bytes } of database.read<any>('item')) {
					delete value.result.entry.fieldsDigest;
					database.write('item', key, value, bytes);
				}

				database.flush();
				database.close();
			}

			const { preparer } = aPreparer({ dataDir: first.dataDir });
			const { entries, failures } = await preparer.prepare(snapshot({ ...good, year: 'soon' }), {
				declared,
			});

			expect([...failures.keys()]).toEqual([1]);
			expect(entries.get(1)?.fields?.['year']).toBe(keepsPage ? 1999 : undefined);
			expect([entries.has(1), entries.has(2)]).toEqual([keepsPage, true]);
		});
	},
);
