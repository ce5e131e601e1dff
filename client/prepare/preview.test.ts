import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { preparePreview, previewContext } from './preview.ts';
import { aHost, anItem, aPreparer, aSite, aSnapshot, CMS, UPLOADS } from './tests/fixtures.ts';

const OPTIONS = { wordpressUrl: CMS, origin: 'https://example.com', base: '/docs', mediaHosts: [] };

test('a preview is the live page with remote media, and its CSS inline', async () => {
	const item = anItem(1, {
		content: `<h2>Hello</h2><a href="/?p=2">a</a><a href="/?p=1">b</a><img src="${UPLOADS}/a.jpg"><pre class="language-json">[1]</pre>`,
		blocks: ['core/quote'],
		css: '.item{color:red}',
	});
	const site = aSite({
		css: {
			global: '.global{top:0}',
			blocks: { 'core/quote': 'q{top:0}', 'core/table': 'td{top:0}' },
			themed: {},
		},
	});
	const context = JSON.parse(JSON.stringify(previewContext(aSnapshot([anItem(2)], site), OPTIONS)));

	const preview = await preparePreview(item, context);
	const live = await aPreparer(OPTIONS).preparer.prepare(aSnapshot([item, anItem(2)], site));
	const { stylesheets, css, html } = live.body(1);
	const sheets = stylesheets.map((url) =>
		readFileSync(live.assets().get(url.slice('/docs'.length))!, 'utf8'),
	);

	expect(preview.body).toMatchObject({ html, stylesheets: [], css: [...sheets, css].join('\n') });
	expect(preview.entry).toEqual({ ...live.entries.get(1), digest: expect.any(String) });
	expect(html).toContain(`src="${UPLOADS}/a.jpg"`);
});

test("the theme's fonts come from the site, also in previews and with remote media", async () => {
	const host = await aHost({ '/wp-content/themes/a/serif.woff2': 'wOF2' });
	const global = `@font-face{src:url(${CMS}/wp-content/themes/a/serif.woff2)}`;
	const snapshot = aSnapshot([], aSite({ css: { global, blocks: {}, themed: {} } }));
	const live = await aPreparer({ ...OPTIONS, wordpressUrl: host.url }).preparer.prepare(snapshot);
	const { body } = await preparePreview(
		anItem(1),
		previewContext(snapshot, { ...OPTIONS, fonts: live.fonts }),
	);
	const [, path = ''] = /url\(\/docs(.*?)\)/.exec(body.css) ?? [];

	expect(readFileSync(live.assets().get(path)!, 'utf8')).toBe('wOF2');
});
