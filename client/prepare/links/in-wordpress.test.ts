import { expect, test } from 'vitest';
import {
	anItem,
	aPreparer,
	aSite,
	aSnapshot,
	attributesOf,
	CMS,
	prepared,
} from '../tests/fixtures.ts';

const site = aSite({
	menus: [
		{
			name: 'Main',
			locations: [],
			items: [{ label: 'Cart', url: '/?page_id=8', newTab: false, children: [] }],
		},
	],
	elsewhere: [
		{ id: 7, path: '/account/', url: `${CMS}/account/`, status: 302, stays: true },
		{ id: 8, path: '/cart/', url: `${CMS}/?page_id=8`, status: 302, stays: true },
		{ id: 9, path: '/moved/', url: `${CMS}/?p=2`, status: 301, stays: false },
		{ id: 10, path: '/gate/', url: `${CMS}/wp-login.php`, status: 302, stays: false },
	],
});
const others = [anItem(2, { type: 'page', path: '/account/help/' })];

test.each([
	['/account', `${CMS}/account/`],
	['https://example.com/account/#top', `${CMS}/account/#top`],
	['/?page_id=7&tab=2', `${CMS}/account/?tab=2`],
	['/?pagename=account', `${CMS}/account/`],
	[`${CMS}/account/orders/2/?sort=date`, `${CMS}/account/orders/2/?sort=date`],
	['/cart/?add=1', `${CMS}/?page_id=8&add=1`],
	['/account/help/', '/account/help/'],
	['/accounts/', '/accounts/'],
	['/?p=9', '/moved/'],
])('beside items that lead elsewhere, %s becomes %s', async (href, expected) => {
	const { html } = await prepared(`<a href="${href}">x</a>`, {}, others, site);

	expect(attributesOf(html, 'a')).toEqual([{ href: expected }]);
});

test('a form may post to a page that stays in WordPress', async () => {
	const { html, warnings } = await prepared(
		'<form method="post" action="/account/"></form>',
		{},
		[],
		site,
	);

	expect(html).toContain(`action="${CMS}/account/"`);
	expect(warnings).toEqual([]);
});

test("menus lead to WordPress, and only a redirect's target is rewritten", async () => {
	const content = await aPreparer().preparer.prepare(aSnapshot(others, site));

	expect(content.site.menus[0]?.items[0]?.url).toBe(`${CMS}/?page_id=8`);
	expect(content.site.elsewhere.map(({ href }) => href)).toEqual([
		`${CMS}/account/`,
		`${CMS}/?page_id=8`,
		'/account/help/',
		`${CMS}/wp-login.php`,
	]);
});
