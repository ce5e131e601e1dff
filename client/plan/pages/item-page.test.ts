import { expect, test } from 'vitest';
import { scriptJson } from '../../views.ts';
import { plan } from '../plan.ts';
import { previewErrorPage, previewPage } from './preview.ts';
import {
	bodyOf,
	contentOf,
	entryOf,
	NO_SEO,
	OPTIONS,
	output,
	planOf,
	posts,
	taxonomy,
} from '../tests/content.ts';

const image = { src: '/_chisel/a.webp', srcset: null, width: 800, height: 600, alt: 'A hill' };

test('a post links to the posts before and after it by date, sticky or not', () => {
	const result = planOf([{ id: 1, sticky: true }, { id: 2 }, { id: 3, type: 'page' }, { id: 4 }]);

	expect(output(result, '/item-2/')).toMatchObject({
		previous: { href: '/item-1/' },
		next: { href: '/item-4/' },
	});
	expect(output(result, '/item-1/').previous).toBeNull();
});

test('a page has a parent, but no date, author or neighbours', () => {
	const result = planOf(posts(3, { type: 'page', parent: 1 }));

	expect(output(result, '/item-2/')).toMatchObject({
		parent: { label: 'Item 1', href: '/item-1/' },
		date: null,
		author: null,
		previous: null,
		next: null,
	});
});

test('links are encoded once, and carry the base', () => {
	const path = '/東京の朝/100% #1?/';
	const href = '/docs/%E6%9D%B1%E4%BA%AC%E3%81%AE%E6%9C%9D/100%25%20%231%3F/';
	const result = planOf([{ id: 1, path }], {}, { base: '/docs' });

	expect(output(result, '/blog/').cards[0].href).toBe(href);
	expect(output(result, path).head.canonical).toBe(`https://example.com${href}`);
	expect(output(result, path).site).toMatchObject({
		homeHref: '/docs/',
		searchHref: '/docs/search/',
	});
});

test.each([
	['en-US', 'December 31, 2024'],
	['de-DE-formal', '31. Dezember 2024'],
	['pt-PT-ao90', '31 de dezembro de 2024'],
	['ja', '2024年12月31日'],
	['zzz', 'December 31, 2024'],
	['', 'December 31, 2024'],
])("a date is the site's own day, in the language %j", (language, label) => {
	const late = { id: 1, date: '2024-12-31 23:30:00', published: '2024-12-31T23:30:00-10:00' };
	const result = planOf([late], { language, timezone: 'Pacific/Honolulu' });

	expect(output(result, '/item-1/').date).toEqual({ iso: late.published, label });
});

test('an untitled item has a name wherever it is shown', () => {
	const result = planOf([{ id: 1, titleText: '' }, { id: 2 }]);

	expect(output(result, '/item-1/')).toMatchObject({
		titleHtml: 'Untitled',
		head: { title: 'Untitled – Site' },
	});
	expect(output(result, '/blog/').cards[1].title).toBe('Untitled');
	expect(output(result, '/item-2/').previous.label).toBe('Untitled');
});

test("a protected item's words are in no route, even if WordPress sent them", () => {
	const secret = {
		protected: true,
		html: 'SECRET',
		excerpt: 'SECRET',
		description: 'SECRET',
		image: { ...image, alt: 'SECRET' },
		seo: { ...NO_SEO, description: 'SECRET' },
	};
	const result = planOf([
		{ id: 1, ...secret },
		{ id: 2, type: 'page', path: '/blog/', ...secret },
	]);

	for (const path of result.routes.keys()) {
		expect(JSON.stringify(output(result, path))).not.toContain('SECRET');
	}

	expect(output(result, '/item-1/')).toMatchObject({ body: null, head: { noindex: true } });
});

test('the head describes a post with absolute URLs', () => {
	expect(output(planOf([{ id: 1, image }]), '/item-1/').head).toMatchObject({
		title: 'Item 1 – Site',
		description: 'About 1',
		canonical: 'https://example.com/item-1/',
		noindex: false,
		image: { src: 'https://example.com/_chisel/a.webp', width: 800, alt: 'A hill' },
		jsonLd: { '@type': 'BlogPosting', headline: 'Item 1', author: { name: 'Editor' } },
	});
});

test("an SEO plugin's values win, also on the posts page", () => {
	const seo = {
		title: 'Chosen',
		description: 'Chosen words',
		canonical: 'https://other.example/first/',
		image: '/_chisel/share.jpg',
		noindex: true,
	};
	const result = planOf([
		{ id: 1, image, seo },
		{ id: 2, type: 'page', path: '/blog/', seo },
	]);

	for (const path of ['/item-1/', '/blog/']) {
		expect(output(result, path).head).toMatchObject({
			...seo,
			shareTitle: 'Chosen',
			image: { src: 'https://example.com/_chisel/share.jpg' },
		});
	}
});

test('JSON for a script element cannot end it', () => {
	const data = { name: '</script><!-- <script>' };

	expect(scriptJson(data)).not.toContain('<');
	expect(JSON.parse(scriptJson(data))).toEqual(data);
});

const site = { taxonomies: [taxonomy('category', [{ id: 7 }])] };
const shared = JSON.parse(
	JSON.stringify(plan(contentOf([], site), OPTIONS).catalog().items.source.shared),
);

test('a preview is the live page, but for its banner and a head that tells crawlers nothing', () => {
	const draft = { id: 1, image, terms: { category: [7] } };
	const terms = { category: site.taxonomies[0]!.terms };
	const preview = previewPage(
		{ entry: entryOf(draft), body: bodyOf('<p>Body 1</p>'), terms },
		shared,
	);

	expect(preview).toEqual({
		...output(planOf([draft], site), '/item-1/'),
		preview: true,
		head: expect.objectContaining({ noindex: true, canonical: null, jsonLd: null, image: null }),
	});
});

test('a preview shows a term that no public item has yet', () => {
	const terms = { category: taxonomy('category', [{ id: 8, name: 'New' }]).terms };
	const preview = previewPage({ entry: entryOf({ id: 1 }), body: bodyOf(''), terms }, shared);

	expect(preview).toMatchObject({ terms: [{ terms: [{ label: 'New' }] }] });
});

test('a refused preview is noindex, and has no canonical', () => {
	expect(previewErrorPage('expired', shared)).toMatchObject({
		reason: 'expired',
		head: { noindex: true, canonical: null },
	});
});
