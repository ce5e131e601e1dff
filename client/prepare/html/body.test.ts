import { textContent } from 'domutils';
import { expect, test } from 'vitest';
import { BUILT_IN_SHEETS } from '../css/built-in-sheets.ts';
import { attributesOf, CMS, prepared, UPLOADS } from '../tests/fixtures.ts';
import { parse } from './dom.ts';

const htmlOf = async (content: string) => (await prepared(content)).html;

test('headings get anchors from their text, around the ids that are taken', async () => {
	const html = await htmlOf(
		'<h2>Tom &amp; <em>Jerry</em>!</h2><h2>Tom<br>Jerry</h2><h2>東京の朝</h2><h2>?</h2><h2 id="own">x</h2><h2>Notes</h2><p id="notes">',
	);

	expect(attributesOf(html, 'h2').map(({ id }) => id)).toEqual([
		'tom-jerry',
		'tom-jerry-2',
		'東京の朝',
		'section',
		'own',
		'notes-2',
	]);
});

test('code is highlighted by its language class, and stays the same text', async () => {
	const { html, stylesheets } = await prepared(
		'<pre class="wp-block-code language-CSS"><code>a &gt; b {<br>\tcontent: "&lt;/pre&gt;"\n\n}</code></pre>',
	);

	expect(html).toContain('<span style="color:var(--code-token-');
	expect(textContent(parse(html))).toBe('a > b {\n\tcontent: "</pre>"\n\n}');
	expect(stylesheets.join()).toContain('/code.');
});

test.each([
	'<pre><code>a</code></pre>',
	'<pre class="language-constructor"><code>a</code></pre>',
	'<pre class="language-css has-background"><code>a {}</code></pre>',
	'<pre class="language-css"><code>a <b>{}</b></code></pre>',
])('%s is left as it is, and needs no code stylesheet', async (content) => {
	const { html, stylesheets } = await prepared(content);

	expect(html).toBe(content);
	expect(stylesheets.join()).not.toContain('/code.');
});

test('code is highlighted the same whatever other languages came before', async () => {
	const markdown = '<pre class="language-md">```json\n{"a": 1}\n```</pre>';
	const first = await htmlOf(markdown);

	await htmlOf('<pre class="language-json">1</pre>');
	expect(await htmlOf(markdown)).toBe(first);
});

test('every code colour has a contrast of 4.5, in light and in dark', () => {
	const luminance = (hex: string) =>
		[0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
			const channel = parseInt(hex.slice(index * 2, index * 2 + 2), 16) / 255;

			return (
				sum + weight * (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4)
			);
		}, 0.05);
	const [background, ...colors] = [
		...BUILT_IN_SHEETS.code.matchAll(/light-dark\(#(\w+), #(\w+)\)/g),
	];
	const ratios = colors.flatMap((color) => [
		luminance(background![1]!) / luminance(color[1]!),
		luminance(color[2]!) / luminance(background![2]!),
	]);

	expect(ratios.length).toBeGreaterThan(10);
	expect(Math.min(...ratios)).toBeGreaterThanOrEqual(4.5);
});

test('content cannot close the elements around it, or leave its own open', async () => {
	expect(await htmlOf('</div></main><!-- A note --><div><b>Bold<!-- open')).toBe(
		'<div><b>Bold</b></div>',
	);
});

test.each(['p', 'noscript', 'iframe', 'textarea', 'noembed', 'xmp', 'title'])(
	'escaped markup in <%s> stays text',
	async (name) => {
		const content = `<${name}>&lt;/${name}&gt;&lt;script&gt;1 &amp;amp; 2</${name}>`;

		expect(await htmlOf(content)).toBe(content);
	},
);

test('thousands of unclosed tags do not stop the build', async () => {
	expect(await htmlOf(`<h2>${'<font>x'.repeat(20_000)}<img src="a.jpg">`)).toContain('<img');
});

test('an embed whose provider is down is a link, with no room kept for a video', async () => {
	const html = await htmlOf(
		'<figure class="wp-block-embed wp-embed-aspect-16-9 wp-has-aspect-ratio"><div class="wp-block-embed__wrapper">\nhttps://video.example/?a=1&amp;b\n</div></figure>',
	);

	expect(attributesOf(html, 'a')).toEqual([{ href: 'https://video.example/?a=1&b' }]);
	expect(attributesOf(html, 'figure')).toEqual([{ class: 'wp-block-embed' }]);
});

test('an embed of another post is its link', async () => {
	const html = await htmlOf(
		`<blockquote class="wp-embedded-content"><a href="${CMS}/post-1/">Post</a></blockquote><iframe class="wp-embedded-content" src="${CMS}/post-1/embed/"></iframe>`,
	);

	expect(html).toBe(
		'<blockquote class="wp-embedded-content"><a href="/post-1/">Post</a></blockquote>',
	);
});

test('a search form goes to the search page, or goes away when the site has none', async () => {
	const form = `<form action="${CMS}/"><input name="s"><input type="hidden" name="post_type"></form>`;

	expect((await prepared(form, { base: '/docs' })).html).toBe(
		'<form action="/docs/search/"><input name="q"></form>',
	);
	expect((await prepared(form, { search: false })).html).toBe('');
});

const FORM_LINK = `<p class="chisel-form-link" data-pagefind-ignore=""><a href="${CMS}/?p=1&amp;chisel=form" rel="nofollow">Open the form</a></p>`;

test("a form that needs WordPress becomes a link, and somebody else's is left alone", async () => {
	const others = '<form action="https://other.example/" method="post"><input name="s"></form>';
	const { html, warnings } = await prepared(
		`<form action="${CMS}/wp-admin/admin-post.php"></form><form method="post" action="/post-1/#form"></form>${others}`,
	);

	expect(html).toBe(FORM_LINK + FORM_LINK + others);
	expect(warnings.join()).toContain('a form that only WordPress can answer');
});

test("a form that the project's own route takes is left alone", async () => {
	const form = '<form method="post" action="/api/contact"></form>';

	expect(await prepared(form)).toMatchObject({ html: form, warnings: [] });
});

test('a form that Chisel can send is hidden behind its link until the script runs', async () => {
	const endpoint = `data-chisel-endpoint="${CMS}/wp-json/contact-form-7/v1/contact-forms/5/feedback"`;
	const form = `<form action="${CMS}/post-1/" method="post" ${endpoint}></form>`;
	const { html, warnings } = await prepared(form + form);

	expect(html.match(/<form [^>]*hidden[^>]*><\/form><p class="chisel-form-link"/g)).toHaveLength(2);
	expect(html.match(/<script/g)).toHaveLength(1);
	expect(html).toContain(endpoint);
	expect(html).not.toContain(' action=');
	expect(warnings).toEqual([]);
});

test('an accordion folds with no script', async () => {
	const item = (state: string) =>
		`<div class="wp-block-accordion-item ${state}" data-wp-init="x"><h3 class="wp-block-accordion-heading"><button type="button" class="wp-block-accordion-heading__toggle">Why?</button></h3><div class="wp-block-accordion-panel" hidden="until-found">So.</div></div>`;
	const html = await htmlOf(item('is-open') + item(''));

	expect(attributesOf(html, 'details').map((details) => 'open' in details)).toEqual([true, false]);
	expect(html).toMatch(
		/<summary><h3[^>]*><span[^>]*>Why\?<\/span><\/h3><\/summary><div class="[\w-]+">So\./,
	);
	expect(html).not.toContain('data-wp-');
});

test('tabs show every panel under its label', async () => {
	const html = await htmlOf(
		`<div class="wp-block-tabs"><div class="wp-block-tab-list"><button aria-controls="a">One</button><button aria-controls="b">Two</button></div><section class="wp-block-tab-panel" id="a">1</section><section class="wp-block-tab-panel" id="b" hidden>2</section></div>`,
	);

	expect(textContent(parse(html))).toBe('One1Two2');
	expect(html).not.toMatch(/hidden|button/);
});

test('a classic playlist is a list of links', async () => {
	const list = `<ol><li><a href="${UPLOADS}/a.mp3">Song</a></li></ol>`;

	expect(
		await htmlOf(
			`<div class="wp-playlist"><audio></audio><noscript>${list}</noscript><script>1</script></div>`,
		),
	).toBe(`<div>${list}</div>`);
});
