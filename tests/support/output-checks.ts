/** The tests that the files of any built site must pass. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import type { BuiltSite } from './built-site.ts';
import { elements, urlsIn } from './pages.ts';

/** What is known of the content, so that no test passes for having looked at nothing. */
interface Facts {
	published: number;
	hidden: number;
	/** The site links to more paths than this. */
	targets: number;
	publicText: string;
	/** Slugs. */
	plainPost: string;
	richPost: string;
}

export function testOutput(built: BuiltSite, facts: Facts) {
	const filesEnding = (...endings: string[]) =>
		built.site.files().filter((path) => endings.some((ending) => path.endsWith(ending)));

	/** The text of every file, with the search index unpacked. */
	function wholeOutput(): [string, string][] {
		return built.site.files().map((path) => {
			const bytes = readFileSync(join(built.site.dist, path));

			return [path, String(/\.pf_\w+$/.test(path) ? gunzipSync(bytes) : bytes)];
		});
	}

	function filesHolding(text: string, output = wholeOutput()): string[] {
		return output.filter(([, content]) => content.includes(text)).map(([path]) => path);
	}

	test('every published post and page is built at the path of its permalink', () => {
		expect(built.published).toHaveLength(facts.published);

		for (const { path } of built.published) {
			const canonical = elements(built.site.read(path), 'link').find(
				({ rel }) => rel === 'canonical',
			);

			expect(decodeURI(canonical.href)).toBe(built.site.url + path);
		}

		expect(built.wp.phpLog()).toBe('');
	});

	test('no draft, scheduled, private or protected text is in any file, the search index included', () => {
		const output = wholeOutput();
		const hidden = built.written.filter(
			(item) => ['draft', 'future', 'private'].includes(item.post_status) || item.post_password,
		);

		expect(hidden).toHaveLength(facts.hidden);

		for (const item of hidden) {
			expect(filesHolding(item.post_content.trim().slice(0, 32), output)).toEqual([]);
		}

		// The same search does find public text, in the index too.
		expect(filesHolding(facts.publicText, output)).toContainEqual(
			expect.stringMatching(/^\/pagefind\//),
		);
	});

	test("WordPress's address is in no URL", () => {
		const { host } = new URL(built.wp.url);
		const urls = filesEnding('.html', '.css').flatMap((path) =>
			urlsIn(path, built.site.read(path)),
		);

		expect(urls.filter((url) => url.includes(host))).toEqual([]);
		expect(built.site.read('/sitemap.xml')).not.toContain(host);

		// Only what the site has no copy of is sent on to WordPress, and never for good.
		expect(built.site.read('/_redirects').replace(/^\/wp-content.* 302$/m, '')).not.toContain(host);
	});

	test('no link or image is broken, unless it is in WordPress too', async () => {
		const files = new Set(built.site.files());
		const targets = new Set(
			filesEnding('.html', '.css')
				.flatMap((path) =>
					urlsIn(path, built.site.read(path)).map((url) => URL.parse(url, built.site.url + path)),
				)
				.filter((url) => url?.origin === built.site.url)
				.map((url) => decodeURIComponent(url!.pathname)),
		);
		const broken = [];

		for (const path of targets) {
			if (!files.has(path.replace(/\/$/, '/index.html'))) {
				const response = await fetch(built.wp.url + path, { method: 'HEAD' });
				const isEditors = built.written.some(({ post_content }) => post_content.includes(path));

				if (response.ok || !isEditors) {
					broken.push(path);
				}
			}
		}

		expect(targets.size).toBeGreaterThan(facts.targets);
		expect(broken).toEqual([]);
	});

	test('only the search page has JavaScript', () => {
		const scripted = filesEnding('.html').filter((path) =>
			elements(built.site.read(path), 'script').some(({ type }) => type !== 'application/ld+json'),
		);

		expect(scripted).toEqual(['/search/index.html']);
	});

	test.each([
		['the home page', () => '/', 9],
		['a plain post', () => built.pathOf(facts.plainPost), 18],
		['a post with many kinds of block', () => built.pathOf(facts.richPost), 28],
	])('%s keeps to its budget of HTML and CSS', (_, path, kilobytes) => {
		const html = built.site.read(path());
		const sheets = elements(html, 'link').filter(({ rel }) => rel === 'stylesheet');
		const sizes = [html, ...sheets.map(({ href }) => built.site.read(href))].map(
			(text) => gzipSync(text).length,
		);

		expect(sizes.reduce((a, b) => a + b) / 1024).toBeLessThan(kilobytes);
	});
}
