import { expect, test } from 'vitest';
import { output, planOf, posts, taxonomy, xmlTexts } from '../tests/content.ts';

test('feeds hold the 20 newest posts that anyone may read, whatever is sticky', () => {
	const result = planOf([
		...posts(25).map(({ id }) => ({ id, sticky: id === 1, protected: id === 25 })),
		{ id: 26, type: 'page' },
	]);
	const titles = posts(20).map(({ id }) => `Item ${25 - id}`);

	expect(xmlTexts(output(result, '/feed.xml'), 'title')).toEqual(['Site', ...titles]);
	expect(JSON.parse(output(result, '/feed.json')).items.map(({ title }) => title)).toEqual(titles);
});

test('awkward text arrives as it was written, less what XML cannot hold', () => {
	const titleText = 'Tom & Jerry -- "1 < 2" </script> ]]> 🎉';
	const result = planOf([{ id: 1, titleText, html: '<p>a &lt; b\u0008</p>' }], { name: 'A & B' });
	const atom = output(result, '/feed.xml');

	expect(xmlTexts(atom, 'title')).toEqual(['A & B', titleText]);
	expect(xmlTexts(atom, 'content')).toEqual(['<p>a &lt; b</p>']);
	expect(JSON.parse(output(result, '/feed.json')).items[0].title).toBe(titleText);
});

test('URLs in content are absolute, and text that looks like one is left alone', () => {
	const html =
		'<a href="/docs/about/?a=1&amp;b=2">href="/x/"</a><a href="#note">1</a>' +
		'<a href="mailto:a@example.com">m</a>' +
		'<img src="/docs/_chisel/a.webp" srcset="/docs/_chisel/a.webp 400w, /docs/_chisel/b.webp 800w">';
	const feed = JSON.parse(output(planOf([{ id: 1, html }], {}, { base: '/docs' }), '/feed.json'));
	const root = 'https://example.com/docs';

	expect(feed).toMatchObject({ home_page_url: `${root}/`, feed_url: `${root}/feed.json` });
	expect(feed.items[0].content_html).toBe(
		`<a href="${root}/about/?a=1&amp;b=2">href="/x/"</a><a href="${root}/item-1/#note">1</a>` +
			'<a href="mailto:a@example.com">m</a>' +
			`<img src="${root}/_chisel/a.webp" srcset="${root}/_chisel/a.webp 400w, ${root}/_chisel/b.webp 800w">`,
	);
});

test('a post keeps its ID in the feed when its slug changes', () => {
	const ids = (path: string) => xmlTexts(output(planOf([{ id: 1, path }]), '/feed.xml'), 'id');

	expect(ids('/old/')).toContain('https://example.com/?p=1');
	expect(ids('/new/')).toEqual(ids('/old/'));
});

test('a feed is as new as its last edit, and has a date even when empty', () => {
	const edited = planOf([{ id: 1, modified: '2025-01-01T00:00:00+02:00' }, { id: 2 }]);

	expect(xmlTexts(output(edited, '/feed.xml'), 'updated')[0]).toBe('2024-12-31T22:00:00.000Z');
	expect(xmlTexts(output(planOf([]), '/feed.xml'), 'updated')).toEqual([
		'1970-01-01T00:00:00.000Z',
	]);
});

test("RSS has WordPress's guids and enclosures, and is as long and as full as WordPress's", () => {
	const guid = 'http://old.example/?post_type=post&p=3';
	const enclosure = { url: '/_chisel/a.mp3', length: 12, type: 'audio/mpeg' };
	const drafts = [
		...posts(2),
		{ id: 3, guid, enclosure, titleText: 'A & ]]> B', excerpt: '1 < 2' },
	];
	const rss = output(planOf(drafts, { feed: { length: 2, excerptsOnly: false } }), '/rss.xml');

	expect(xmlTexts(rss, 'guid')).toEqual([guid, 'https://example.com/?p=2']);
	expect(xmlTexts(rss, 'title')[1]).toBe('A & ]]> B');
	expect(xmlTexts(rss, 'description')[1]).toBe('1 &lt; 2');
	expect(xmlTexts(rss, 'content:encoded')[0]).toBe('<p>Body 3</p>');
	expect(rss).toContain(
		'<enclosure url="https://example.com/_chisel/a.mp3" length="12" type="audio/mpeg"/>',
	);
	expect(
		output(planOf(drafts, { feed: { length: 2, excerptsOnly: true } }), '/rss.xml'),
	).not.toContain('Body');
});

test('each term and author has a feed of its own, which its archive names', () => {
	const taxonomies = [taxonomy('category', [{ id: 1 }])];
	const result = planOf([{ id: 1, terms: { category: [1] } }, { id: 2 }], { taxonomies });

	expect(xmlTexts(output(result, '/category/term-1/rss.xml'), 'title')).toEqual([
		'Term 1 – Site',
		'Item 1',
	]);
	expect(xmlTexts(output(result, '/author/editor/rss.xml'), 'guid')).toHaveLength(2);
	expect(output(result, '/category/term-1/').feedHref).toBe('/category/term-1/rss.xml');
});

test('an event shows when it takes place, and a language has a country for Open Graph', () => {
	const event = { start: '2031-05-17 19:00:00', end: '2031-05-17 21:00:00', isAllDay: false };
	const page = output(planOf([{ id: 1, type: 'event', event }], { language: 'ja' }), '/item-1/');

	expect(page.date).toEqual({
		iso: '2031-05-17T19:00',
		label: expect.stringMatching(/2031.*19.*21/),
	});
	expect(page.site.locale).toBe('ja_JP');
});
