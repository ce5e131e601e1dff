import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from '@playwright/test';
import axe from 'axe-core';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { animatedGif, jpeg, PDF, SVG } from '../client/prepare/tests/images.ts';
import { block, image, paragraph, upload, type Upload } from './support/blocks.ts';
import { launchBrowser } from './support/browser.ts';
import { elements, hostStatically, openPage, PHONE, urlsIn } from './support/pages.ts';
import { savePost } from './support/posts.ts';
import { createSite, type Site } from './support/site.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;
let site: Site;
let browser: Browser;
let output: string;
let stopHosting: () => void;
let intact: Upload[];

const publish = (name: string, blocks: string[], more = {}) =>
	savePost(wp, { post_title: name, post_content: blocks.join('\n'), ...more });

function layoutBlocks(photo: Upload): string[] {
	const link = '<a href="https://other.example/">a link</a>';

	return [
		block(
			'group',
			{ layout: { type: 'grid', columnCount: 3 } },
			`<div class="wp-block-group grid">${['One', 'Two', 'Three', 'Four'].map(paragraph).join('')}</div>`,
		),
		block(
			'paragraph',
			{ backgroundColor: 'luminous-vivid-amber' },
			`<p class="has-luminous-vivid-amber-background-color has-background">Amber, with ${link}</p>`,
		),
		block(
			'gallery',
			{ columns: 4 },
			`<figure class="wp-block-gallery has-nested-images columns-4 is-cropped">${image(photo.id, photo.large).repeat(4)}</figure>`,
		),
		block('heading', {}, '<h2 class="wp-block-heading">A heading</h2>'),
		paragraph(`Text, with ${link}`),
		block(
			'quote',
			{},
			`<blockquote class="wp-block-quote">${paragraph(`A quote, with ${link}`)}<cite>Its source</cite></blockquote>`,
		),
		block(
			'table',
			{},
			'<figure class="wp-block-table is-style-stripes"><table><tbody><tr><td>Odd</td></tr><tr><td>Even</td></tr></tbody></table><figcaption class="wp-element-caption">A caption</figcaption></figure>',
		),
		block(
			'code',
			{},
			'<pre class="wp-block-code language-css"><code>a { content: "Tea" } /* Green */</code></pre>',
		),
		block('code', {}, '<pre class="wp-block-code"><code>Plain code</code></pre>'),
		`<p style="background-color: #ffe;">A classic note, with ${link}</p>`,
		block('latest-posts', { displayPostDate: true }),
		block('calendar'),
	];
}

function scriptedBlocks(photo: Upload, pdf: Upload): string[] {
	const link = (label: string) => ({ label, url: `${wp.url}/layout/` });

	return [
		block(
			'navigation',
			{ overlayMenu: 'always', openSubmenusOnClick: true },
			block('navigation-link', link('Top link')) +
				block('navigation-submenu', link('More'), block('navigation-link', link('Nested link'))),
		),
		block('search', { label: 'Find', buttonText: 'Go', buttonPosition: 'button-only' }),
		image(photo.id, photo.large, { lightbox: { enabled: true } }),
		block(
			'file',
			{ href: pdf.url, displayPreview: true },
			`<div class="wp-block-file"><object class="wp-block-file__embed" data="${pdf.url}" type="application/pdf" aria-label="Report"></object><a href="${pdf.url}">Report</a></div>`,
		),
		block('archives', { displayAsDropdown: true }),
		block('categories', { displayAsDropdown: true }),
		block(
			'query',
			{ queryId: 1, query: { perPage: 1, postType: 'post', inherit: false } },
			`<div class="wp-block-query">${block('post-template', {}, block('post-title', { isLink: true }) + block('post-author-name', { isLink: true }))}${block('query-pagination', {}, block('query-pagination-next'))}</div>`,
		),
		block('loginout'),
		block('post-comments-form'),
	];
}

function foldingBlocks(): string[] {
	const toggle =
		'<button type="button" class="wp-block-accordion-heading__toggle"><span class="wp-block-accordion-heading__toggle-title">Question</span><span class="wp-block-accordion-heading__toggle-icon" aria-hidden="true">+</span></button>';
	const div = (name: string, inner: string) =>
		block(name, {}, `<div class="wp-block-${name}">${inner}</div>`);
	const heading = block(
		'accordion-heading',
		{},
		`<h3 class="wp-block-accordion-heading">${toggle}</h3>`,
	);

	return [
		div('accordion', div('accordion-item', heading + div('accordion-panel', paragraph('Answer')))),
		div(
			'tabs',
			div(
				'tab-list',
				'<button type="button" role="tab">Tea</button><button type="button" role="tab">Coffee</button>',
			) +
				div(
					'tab-panels',
					div('tab-panel', paragraph('Leaves')) + div('tab-panel', paragraph('Beans')),
				),
		),
	];
}

beforeAll(async () => {
	wp = await startWordPress();
	site = await createSite({ wp });

	const photo = await upload(wp, 'harbour.jpg', await jpeg(2400, 1600));
	const tiny = await upload(wp, 'tiny.jpg', await jpeg(100, 100, 'orange'));
	const deleted = await upload(wp, 'deleted.jpg', await jpeg(200, 100, 'red'));
	const svg = await upload(wp, 'logo.svg', SVG);
	const gif = await upload(wp, 'wave.gif', await animatedGif());
	const pdf = await upload(wp, 'report.pdf', PDF);

	intact = [svg, gif, pdf];

	await publish('Large', [image(photo.id, photo.large)]);
	await publish('Tiny', [], { meta_input: { _thumbnail_id: tiny.id } });
	await publish('Deleted', [image(deleted.id, deleted.url)]);
	await publish('Intact', [
		image(svg.id, svg.url),
		image(gif.id, gif.url),
		paragraph(`<a href="${pdf.url}">Report</a>`),
	]);
	await publish('Layout', layoutBlocks(photo));
	await publish('Scripted', scriptedBlocks(photo, pdf));
	await publish('Folding', foldingBlocks());
	await publish('Classic', [
		`[caption align="alignright" width="100"]<img src="${tiny.url}" alt="" width="100" height="100" /> A caption[/caption]`,
		'\nText beside it.\n',
		`[gallery columns="2" ids="${photo.id},${tiny.id},${gif.id}"]`,
	]);
	await publish('Video', [
		block(
			'embed',
			{ url: 'https://vimeo.com/1', responsive: true },
			'<figure class="wp-block-embed wp-embed-aspect-16-9 wp-has-aspect-ratio"><div class="wp-block-embed__wrapper">\nhttps://vimeo.com/1\n</div></figure>',
		),
	]);
	await wp.php('wp_delete_attachment( $args, true );', deleted.id);

	output = await site.build({ CHISEL_ON_FAILURE: 'fail' });
	stopHosting = await hostStatically(site);
	browser = await launchBrowser();
});

afterAll(async () => {
	stopHosting?.();
	await Promise.all([browser?.close(), site?.stop(), wp?.stop()]);
});

async function visit(url: string, options = {}): Promise<Page> {
	const page = await openPage(browser, options);

	onTestFinished(() => page.close());
	await page.goto(url);

	return page;
}

function boxesOf(page: Page, selector: string) {
	return page.locator(selector).evaluateAll((nodes) => {
		const boxes = nodes.map((node) => node.getBoundingClientRect());

		return boxes.map(({ x, y, width }) => ({
			column: Math.round(x - boxes[0]!.x),
			isInFirstRow: Math.abs(y - boxes[0]!.y) < 1,
			width: Math.round(width),
		}));
	});
}

test('an image deleted from the library warns, and the build finishes', () => {
	expect(output).toMatch(/"Deleted".*deleted\.jpg.*404/);
	expect(output.match(/could not/g)).toHaveLength(1);
	expect(site.has('/deleted/')).toBe(true);
});

test('an SVG, an animated GIF and a PDF are served intact by the site', () => {
	const urls = urlsIn('/intact/', site.read('/intact/')).filter((url) =>
		/^\/_chisel\/.*\.(?:svg|gif|pdf)$/.test(url),
	);

	expect(urls.map((url) => readFileSync(join(site.dist, url)))).toEqual(
		intact.map(({ bytes }) => bytes),
	);
});

test("a large image's src and every srcset candidate are local WebP", async () => {
	const [{ src, srcset, width, height }] = elements(site.read('/large/'), 'img');
	const urls = [src, ...srcset.split(', ').map((candidate: string) => candidate.split(' ')[0])];

	expect([width, height]).toEqual(['1024', '683']);
	expect(urls.length).toBeGreaterThan(3);

	for (const url of urls) {
		expect((await sharp(join(site.dist, url)).metadata()).format).toBe('webp');
	}
});

test('a featured image of 100 px is shown at its own size', async () => {
	const page = await visit(`${site.url}/tiny/`);

	expect(await page.locator('main img').first().boundingBox()).toMatchObject({
		width: 100,
		height: 100,
	});
});

test('a grid group, a palette colour and a four-column gallery are as WordPress shows them', async () => {
	const [ours, theirs] = await Promise.all(
		[site.url, wp.url].map(async (url) => {
			const page = await visit(`${url}/layout/`);

			return {
				grid: await boxesOf(page, '.grid > p'),
				gallery: await boxesOf(page, '.wp-block-gallery img'),
				amber: await page.locator('.has-luminous-vivid-amber-background-color').evaluate((node) => {
					const { color, backgroundColor, fontFamily } = getComputedStyle(node);

					return { color, backgroundColor, fontFamily };
				}),
			};
		}),
	);

	expect(ours).toEqual(theirs);
	expect(ours!.grid.map(({ isInFirstRow }) => isInFirstRow)).toEqual([true, true, true, false]);
	expect(ours!.gallery.filter(({ isInFirstRow }) => isInFirstRow)).toHaveLength(4);
	expect(ours!.amber.backgroundColor).toBe('rgb(252, 185, 0)');
});

test.each(['light', 'dark'])(
	"a light theme's blocks are readable on the %s site",
	async (colorScheme) => {
		const page = await visit(`${site.url}/layout/`, { colorScheme });

		await page.evaluate(axe.source);

		const { violations, passes } = await page.evaluate(() =>
			(globalThis as any).axe.run('.wp-content', { runOnly: ['color-contrast'] }),
		);

		expect(violations.flatMap(({ nodes }) => nodes.map(({ html }) => html))).toEqual([]);
		expect(passes[0].nodes.length).toBeGreaterThan(15);
	},
);

test("the theme's rules do not reach the site's header", async () => {
	const page = await visit(`${site.url}/layout/`);
	const header = () =>
		page.locator('body > header, body > header *').evaluateAll((nodes) =>
			nodes.map((node) => {
				const { color, backgroundColor, font, marginTop, padding, textDecoration } =
					getComputedStyle(node);

				return [color, backgroundColor, font, marginTop, padding, textDecoration];
			}),
		);
	const before = await header();

	await page
		.locator('link[href^="/_chisel/"][rel=stylesheet]')
		.evaluateAll((links) => links.forEach((link) => link.remove()));

	expect(before.length).toBeGreaterThan(2);
	expect(await header()).toEqual(before);
});

test('a video whose provider is down is a link', () => {
	expect(urlsIn('/video/', site.read('/video/'))).toContain('https://vimeo.com/1');
});

test('classic captions float, and classic galleries have their columns', async () => {
	const page = await visit(`${site.url}/classic/`);

	expect(await page.locator('.wp-caption').evaluate((node) => getComputedStyle(node).float)).toBe(
		'right',
	);
	expect((await boxesOf(page, '.gallery-item')).map(({ isInFirstRow }) => isInFirstRow)).toEqual([
		true,
		true,
		false,
	]);
});

test("blocks that need WordPress's scripts are usable on a phone with none", async () => {
	const page = await visit(`${site.url}/scripted/`, { viewport: PHONE });
	const content = page.locator('.wp-content');

	expect(await content.locator('script, select, textarea, object[hidden]').count()).toBe(0);
	expect(await content.getByRole('link', { name: 'Top link' }).isVisible()).toBe(true);
	expect(await content.getByRole('link', { name: 'A photo' }).getAttribute('href')).toMatch(
		/^\/_chisel\/harbour/,
	);

	await content.getByRole('button', { name: 'More' }).focus();
	await content.getByRole('link', { name: 'Nested link' }).waitFor();

	await content.getByText('Select Category').click();
	expect(await content.getByRole('link', { name: 'Uncategorized' }).getAttribute('href')).toBe(
		'/category/uncategorized/',
	);

	await content.getByRole('searchbox').fill('tea');
	await content.getByRole('button', { name: 'Go' }).click();
	await page.waitForURL('**/search/?q=tea');
});

test('an accordion opens, and tabs show every panel, with no script', async ({ skip }) => {
	skip(
		!(await wp.php("return function_exists( 'register_block_core_tabs' );")),
		'This WordPress has no tabs.',
	);

	const content = (await visit(`${site.url}/folding/`)).locator('.wp-content');

	expect(await content.innerText()).toMatch(/^Question\s+\+\s+Tea\s+Leaves\s+Coffee\s+Beans$/);

	await content.getByText('Question').click();
	await content.getByText('Answer').waitFor();
});

test("WordPress's address is in no URL, and every URL of the site leads to a file", async () => {
	const paths = [...(await site.files())].map((file) => `/${file}`.replace('//', '/'));
	const urls = paths
		.filter((path) => /\.(?:html|css)$/.test(path) && !path.startsWith('/deleted/'))
		.flatMap((path) => urlsIn(path, site.read(path)));

	expect(urls.filter((url) => url.includes(new URL(wp.url).host))).toEqual([]);
	expect(urls.filter((url) => url.startsWith('/') && !site.has(url.replace(/[?#].*/, '')))).toEqual(
		[],
	);
	expect(urls.some((url) => /^\/_chisel\/.*\.woff2$/.test(url))).toBe(true);
});
