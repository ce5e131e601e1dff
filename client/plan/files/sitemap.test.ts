import { expect, test } from 'vitest';
import { NO_SEO, output, planOf, posts, taxonomy, xmlTexts } from '../tests/content.ts';

test('the sitemap lists each indexable page once', () => {
	const result = planOf(
		[
			{ id: 1, path: '/q&a/', terms: { post_tag: [1] } },
			{ id: 2, seo: { ...NO_SEO, noindex: true } },
			{ id: 3, seo: { ...NO_SEO, canonical: 'https://other.example/' } },
			{ id: 4, seo: { ...NO_SEO, canonical: '/item-4/' } },
			{ id: 5, protected: true },
			{ id: 6, type: 'page', path: '/blog/' },
		],
		{ taxonomies: [taxonomy('post_tag', [{ id: 1 }, { id: 2 }])] },
	);

	expect(xmlTexts(output(result, '/sitemap.xml'), 'loc')).toEqual(
		['/', '/post_tag/term-1/', '/author/editor/', '/q&a/', '/item-4/', '/blog/'].map(
			(path) => `https://example.com${path}`,
		),
	);
});

test('past 5,000 URLs the sitemap is an index of parts', () => {
	// Home, the post index and the author make three more.
	const result = planOf(posts(4998));
	const count = (path: string) => output(result, path).split('<loc>').length - 1;

	expect(xmlTexts(output(result, '/sitemap.xml'), 'sitemap')).toEqual([
		'https://example.com/sitemap-1.xml',
		'https://example.com/sitemap-2.xml',
	]);
	expect([count('/sitemap-1.xml'), count('/sitemap-2.xml')]).toEqual([5000, 1]);
});

test('robots.txt names the sitemap', () => {
	expect(output(planOf([], {}, { base: '/docs' }), '/robots.txt')).toContain(
		'Sitemap: https://example.com/docs/sitemap.xml\n',
	);
});
