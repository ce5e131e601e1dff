import { expect, test } from 'vitest';
import { anItem, aPreparer, aSite, aSnapshot, CMS, UPLOADS } from './tests/fixtures.ts';

const SITE = 'https://example.com/docs';
const SEARCH = {
	'@type': 'SearchAction',
	target: { '@type': 'EntryPoint', urlTemplate: `${CMS}/?s={search_term_string}` },
};

async function rewritten(node: Record<string, unknown>, search = true) {
	const item = anItem(1);
	const { preparer } = aPreparer({ base: '/docs', media: 'https://cdn.example.com', search });
	const content = await preparer.prepare(
		aSnapshot([{ ...item, seo: { ...item.seo, jsonLd: [node] } }]),
	);

	return content.body(1).jsonLd?.[0];
}

test.each([
	['@id', `${CMS}/#/schema/person/1`, `${SITE}/#/schema/person/1`],
	['@id', `${CMS}/?p=1#article`, `${SITE}/post-1/#article`],
	['@id', `${CMS}/?p=99#article`, `${SITE}/?p=99#article`],
	['url', CMS, `${SITE}/`],
	['url', `${CMS}/wp-login.php`, undefined],
	['url', 'https://other.example/a', 'https://other.example/a'],
	['image', `${UPLOADS}/a.jpg`, 'https://cdn.example.com/a.jpg'],
	[
		'text',
		`See <a href="${CMS}/?p=1">${CMS}/post-1/</a>.`,
		`See <a href="${SITE}/post-1/">${SITE}/post-1/</a>.`,
	],
	[
		'text',
		`At ${CMS}/post-1/.`.replaceAll('/', '\\/'),
		`At ${SITE}/post-1/.`.replaceAll('/', '\\/'),
	],
	[
		'url',
		`https://other.example/?u=${encodeURIComponent(`${CMS}/post-1/`)}`,
		`https://other.example/?u=${encodeURIComponent(`${SITE}/post-1/`)}`,
	],
	['text', 'Try http://[bad or https%3A%2F%2F%zz', 'Try http://[bad or https%3A%2F%2F%zz'],
])('in JSON-LD, the %s %s becomes %s', async (key, written, expected) => {
	expect((await rewritten({ [key]: written }))?.[key]).toBe(expected);
});

test("a search action leads to the site's search, or is left out", async () => {
	const node = { name: 'Site', potentialAction: [SEARCH] };

	expect(JSON.stringify(await rewritten(node))).toContain(`${SITE}/search/?q={search_term_string}`);
	expect(await rewritten(node, false)).toEqual({ name: 'Site' });
});

test("an archive's values are rewritten, and kept through an edit of something else", async () => {
	const { preparer } = aPreparer();
	const seo = { ...anItem(1).seo, canonical: `${CMS}/?cat=4`, jsonLd: [{ url: `${CMS}/?p=1` }] };
	const archives = new Map([['9', { path: '/category/news/', seo }]]);
	const valuesWith = async (changes: object) =>
		(await preparer.prepare({ ...aSnapshot([anItem(1, changes)], aSite()), archives })).listingSeo;
	const before = await valuesWith({});

	expect(before.get('/category/news/')?.canonical).toBe('/category/news/');
	expect(await valuesWith({ content: 'New' })).toBe(before);
	expect((await valuesWith({ slug: 'moved' })).get('/category/news/')?.jsonLd).toEqual([
		{ url: 'https://example.com/moved/' },
	]);
});
