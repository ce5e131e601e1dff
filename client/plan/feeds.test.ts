import { expect, test } from 'vitest';
import { output, planOf, posts, xmlTexts } from './tests/content.ts';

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

	expect(xmlTexts(output(edited, '/feed.xml'), 'updated')[0]).toBe('2025-01-01T00:00:00+02:00');
	expect(xmlTexts(output(planOf([]), '/feed.xml'), 'updated')).toEqual(['1970-01-01T00:00:00Z']);
});
