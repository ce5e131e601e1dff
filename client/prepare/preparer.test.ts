import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Item } from '../wordpress/schema.ts';
import type { Content } from './content.ts';
import { aHost, anItem, aPreparer, aSite, aSnapshot, CMS, UPLOADS } from './tests/fixtures.ts';
import { jpeg, PDF } from './tests/images.ts';

function dump(content: Content) {
	return {
		site: content.site,
		items: new Map([...content.entries].map(([id, entry]) => [id, [entry, content.body(id)]])),
		assets: new Map(
			[...content.assets()].map(([path, file]) => [path, readFileSync(file, 'base64')]),
		),
	};
}

test('an edit reads one item, and shares the site and the other entries', async () => {
	const { preparer } = aPreparer();
	const others = [anItem(2, { content: '<a href="/?p=1">x</a>' }), anItem(3)];
	const before = await preparer.prepare(aSnapshot([anItem(1, { content: 'Old' }), ...others]));
	const snapshot = aSnapshot([anItem(1, { content: 'New' }), ...others]);
	const after = await preparer.prepare(snapshot);

	expect(snapshot.reads).toEqual([1]);
	expect(after.site).toBe(before.site);
	expect(after.entries.get(2)).toBe(before.entries.get(2));
	expect(after.entries.get(1)!.digest).not.toBe(before.entries.get(1)!.digest);
	expect([before.body(1).html, after.body(1).html]).toEqual(['Old', 'New']);
});

test('a link follows its target when that is published, moves and goes', async () => {
	const { preparer } = aPreparer();
	const linking = anItem(1, { content: '<a href="/?p=2">x</a>' });
	const htmlWith = async (...items: Item[]) => {
		const snapshot = aSnapshot([linking, anItem(3), ...items]);

		return { html: (await preparer.prepare(snapshot)).body(1).html, reads: snapshot.reads };
	};

	expect((await htmlWith()).html).toBe('x');
	expect(await htmlWith(anItem(2))).toEqual({ html: '<a href="/post-2/">x</a>', reads: [2, 1] });
	expect((await htmlWith(anItem(2, { slug: 'moved' }))).html).toBe('<a href="/moved/">x</a>');
	expect((await htmlWith()).html).toBe('x');
});

test('a second process prepares only what changed, and repeats the warnings', async () => {
	const warned = anItem(1, { warnings: ['A shortcode failed.'] });
	const { preparer, dataDir } = aPreparer();

	await preparer.prepare(aSnapshot([warned, anItem(2)]));

	const second = aPreparer({ dataDir });
	const snapshot = aSnapshot([warned, anItem(2, { content: 'New' })]);

	await second.preparer.prepare(snapshot);

	expect(snapshot.reads).toEqual([2]);
	expect(second.warnings).toEqual(['"Post 1" (post 1, /post-1/): A shortcode failed.']);
});

test('a cache made with other options is not used', async () => {
	const snapshot = aSnapshot([anItem(1, { content: '<a href="/?p=1">x</a>' })]);
	const { preparer, dataDir } = aPreparer();

	await preparer.prepare(snapshot);

	const content = await aPreparer({ dataDir, base: '/docs' }).preparer.prepare(snapshot);

	expect(content.body(1).html).toContain('/docs/post-1/');
});

test.each([
	['is not a database', () => Buffer.from('not a database'.repeat(500))],
	['is cut short', (bytes: Buffer) => bytes.subarray(0, 5000)],
	[
		'has a changed row',
		(bytes: Buffer) =>
			Buffer.from(bytes.toString('latin1').replaceAll('Post 1', 'Past 1'), 'latin1'),
	],
])('a cache that %s costs only time, once', async (_, damage) => {
	const items = [anItem(1, { content: 'Text' })];
	const { preparer, dataDir } = aPreparer();
	const expected = dump(await preparer.prepare(aSnapshot(items)));
	const file = join(dataDir, 'prepared-v1.sqlite');
	const next = aSnapshot(items);
	const later = aSnapshot(items);

	preparer.close();
	writeFileSync(file, damage(readFileSync(file)));

	expect(dump(await aPreparer({ dataDir }).preparer.prepare(next))).toEqual(expected);
	expect(next.reads).toEqual([1]);
	expect(dump(await aPreparer({ dataDir }).preparer.prepare(later))).toEqual(expected);
	expect(later.reads).toEqual([]);
});

test('two processes can prepare in one data folder at once', async () => {
	const host = await aHost({ '/wp-content/uploads/a.jpg': await jpeg(900, 600) });
	const snapshot = aSnapshot([anItem(1, { content: `<img src="${UPLOADS}/a.jpg">` })]);
	const options = { media: 'local', wordpressUrl: host.url };
	const first = aPreparer(options);
	const both = [first, aPreparer({ ...options, dataDir: first.dataDir })];
	const contents = await Promise.all(both.map(({ preparer }) => preparer.prepare(snapshot)));

	await Promise.all(both.map(({ preparer }, index) => preparer.cleanUp(contents[index]!)));

	expect(dump(contents[0]!)).toEqual(dump(contents[1]!));
	expect(both.flatMap(({ warnings }) => warnings)).toEqual([]);
});

test('an item that has left the store since the snapshot is left out', async () => {
	const snapshot = { ...aSnapshot([anItem(1), anItem(2)]), read: aSnapshot([anItem(1)]).read };

	expect([...(await aPreparer().preparer.prepare(snapshot)).entries.keys()]).toEqual([1]);
});

test('a prepare that fails leaves the next one whole', async () => {
	const { preparer } = aPreparer();
	const edited = aSnapshot([anItem(1, { content: 'New' })]);

	await preparer.prepare(aSnapshot([anItem(1)]));
	await expect(
		preparer.prepare({ ...edited, read: () => Promise.reject(new Error('Down')) }),
	).rejects.toThrow('Down');

	expect((await preparer.prepare(edited)).body(1).html).toBe('New');
});

test('an item that cannot be prepared keeps its last good body, unless it now hides text', async () => {
	const { preparer, warnings } = aPreparer();
	const prepare = (changes: Partial<Item>) =>
		preparer.prepare(aSnapshot([anItem(1, changes), anItem(2, { content: changes.content })]));
	const broken = { content: 'New', blocks: null as never };

	await prepare({ content: 'Old' });
	const kept = await prepare(broken);

	expect([kept.body(1).html, kept.body(2).html]).toEqual(['Old', 'New']);
	expect([...kept.failures.keys()]).toEqual([1]);
	expect(warnings.join()).toMatch(/post 1, .* could not be prepared, and keeps its last good page/);
	expect((await prepare({ ...broken, hidesText: true })).entries.has(1)).toBe(false);
	expect((await prepare({ content: 'Mended' })).failures.size).toBe(0);
});

test('a Rebuild that is new to the data folder asks for each file again, and only once', async () => {
	const host = await aHost({ [`${UPLOADS.slice(CMS.length)}/a.pdf`]: PDF });
	const options = { wordpressUrl: host.url, media: 'local' };
	const { preparer, dataDir } = aPreparer(options);
	const snapshot = aSnapshot([anItem(1, { content: `<a href="${UPLOADS}/a.pdf">x</a>` })]);

	await preparer.prepare(snapshot, { rebuild: 'first' });

	for (const rebuild of ['first', 'second', 'second']) {
		await aPreparer({ ...options, dataDir }).preparer.prepare(snapshot, { rebuild });
	}

	expect(host.requests.map(({ status }) => status)).toEqual([200, 304]);
});

test('after any series of snapshots, content equals that of a new preparer', async () => {
	const host = await aHost({
		'/wp-content/uploads/a.jpg': await jpeg(40, 20),
		'/wp-content/uploads/b.jpg': await jpeg(30, 30, 'red'),
		'/wp-content/uploads/c.pdf': PDF,
	});
	const options = { media: 'local', wordpressUrl: host.url };

	const slug = fc.constantFrom('tea', 'coffee', 'news');
	const href = fc.constantFrom(
		...[
			'/?p=1',
			'/?p=2',
			'/?page_id=3',
			'/tea/',
			'/2020/coffee',
			'/tea/2/',
			'/news/x/',
			'/?name=tea',
		],
		...[
			'/?cat=4',
			'/category/news/',
			'/?author=7',
			'/author/8/',
			'/page/2/',
			`${UPLOADS}/c.pdf`,
			`${UPLOADS}/a.jpg`,
		],
	);
	const piece = fc.oneof(
		href.map((url) => `<a href="${url}">x</a>`),
		fc.constantFrom('a', 'b', 'missing').map((name) => `<img src="${UPLOADS}/${name}.jpg">`),
		fc.constant('<div class="gallery"></div>'),
	);
	const changes = fc.record({
		slug,
		type: fc.constantFrom('post', 'page'),
		content: fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join('')),
		blocks: fc.subarray(['core/quote']),
		author: fc
			.constantFrom(7, 8)
			.map((id) => ({ id, slug: `${id}`, name: 'Author', path: `/author/${id}/` })),
	});
	const site = fc
		.record({
			url: href,
			postsPage: fc.constantFrom(null, 3),
			hasTerms: fc.boolean(),
			image: fc.constantFrom('a', 'b'),
		})
		.map(({ url, postsPage, hasTerms, image }) =>
			aSite({
				postsPage,
				...(!hasTerms && { taxonomies: [] }),
				menus: [
					{
						name: 'Main',
						locations: [],
						items: [{ label: 'x', url, newTab: false, children: [] }],
					},
				],
				css: {
					global: '',
					themed: {},
					blocks: { 'core/quote': `q{background:url(${CMS}/wp-content/uploads/${image}.jpg)}` },
				},
			}),
		);
	const id = fc.integer({ min: 1, max: 4 });
	const step = fc.oneof(
		{ weight: 5, arbitrary: fc.record({ save: id, changes }) },
		fc.record({ remove: id }),
		fc.record({ site }),
		fc.record({ restart: fc.constant(true) }),
	);

	await fc.assert(
		fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 12 }), async (steps) => {
			const items = new Map<number, Item>();
			let current = aSite();
			let running = aPreparer(options);

			for (const change of steps) {
				if ('save' in change) {
					items.set(change.save, anItem(change.save, change.changes));
				} else if ('remove' in change) {
					items.delete(change.remove);
				} else if ('site' in change) {
					current = change.site;
				} else {
					running.preparer.close();
					running = aPreparer({ ...options, dataDir: running.dataDir });
				}

				const content = await running.preparer.prepare(aSnapshot([...items.values()], current));
				const { preparer: clean } = aPreparer(options);
				const expected = await clean.prepare(aSnapshot([...items.values()].reverse(), current));

				await running.preparer.cleanUp(content);
				clean.close();

				expect([...content.assets().values()].every(existsSync)).toBe(true);
				expect(dump(content)).toEqual(dump(expected));
			}
		}),
		{ seed: 1, numRuns: 12 },
	);
});
