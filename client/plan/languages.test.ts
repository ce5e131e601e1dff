import { expect, test } from 'vitest';
import { listed, output, planOf } from './tests/content.ts';

function language(slug: string, folder: string, more = {}) {
	const own = { name: `Site ${slug}`, tagline: '', frontPage: null, postsPage: null, menus: [] };

	return { slug, label: slug, folder, language: slug, direction: 'ltr', ...own, ...more };
}

const ITEMS = [
	{ id: 1, language: 'en', translations: { fr: 2 } },
	{ id: 2, language: 'fr', translations: { en: 1 }, path: '/fr/deux/' },
	{ id: 3, language: 'en', translations: {} },
	{ id: 4, language: 'fr', translations: { en: 99 }, path: '/fr/quatre/' },
];

const result = planOf(ITEMS, { languages: [language('en', '/'), language('fr', '/fr/')] });

test('each language has its own listings, feeds, neighbours and words', () => {
	expect(listed(result, '/blog/')).toEqual(['/item-3/', '/item-1/']);
	expect(listed(result, '/fr/blog/')).toEqual(['/fr/quatre/', '/fr/deux/']);
	expect(listed(result, '/fr/2024/01/')).toEqual(['/fr/quatre/', '/fr/deux/']);
	expect(output(result, '/fr/rss.xml')).not.toContain('/item-');
	expect(output(result, '/fr/deux/')).toMatchObject({
		previous: null,
		next: { href: '/fr/quatre/' },
		site: { name: 'Site fr', searchHref: '/fr/search/', words: { search: 'Rechercher' } },
	});
});

test('the switcher leads to a translation, or else to the home page', () => {
	const hrefs = (path: string) => output(result, path).languages.map(({ href }) => href);

	expect(hrefs('/item-1/')).toEqual(['/item-1/', '/fr/deux/']);
	expect(hrefs('/fr/quatre/')).toEqual(['/', '/fr/quatre/']);
	expect(hrefs('/fr/blog/')).toEqual(['/blog/', '/fr/blog/']);
});

test('the head and the sitemap name only translations that have a page', () => {
	expect(output(result, '/item-1/').head.alternates).toEqual([
		{ hreflang: 'en', href: 'https://example.com/item-1/' },
		{ hreflang: 'fr', href: 'https://example.com/fr/deux/' },
	]);
	expect(output(result, '/fr/quatre/').head.alternates ?? []).toEqual([]);
	expect(output(result, '/sitemap.xml')).toContain(
		'hreflang="fr" href="https://example.com/fr/deux/"',
	);
});

test('where the default language has a folder, the root leads to it', () => {
	const { redirects, routes } = planOf([{ id: 1, language: 'en', path: '/en/one/' }], {
		languages: [language('en', '/en/'), language('fr', '/fr/')],
	});

	expect([...routes.keys()]).toEqual(expect.arrayContaining(['/en/', '/en/blog/']));
	expect(routes.has('/fr/'), 'a language with no item has no page').toBe(false);
	expect(redirects()).toContainEqual({ from: '/', to: '/en/', status: 302 });
	expect(redirects()).toContainEqual({ from: '/one/', to: '/en/one/', status: 301 });
});

test("a site in one language follows WordPress's, and has no switcher", () => {
	const page = output(planOf([], { language: 'de-AT' }), '/404.html');

	expect(page.head.title).toContain('Seite nicht gefunden');
	expect(page.languages).toBeUndefined();
});
