/** The tests that a built site lays out blocks as WordPress does, on a desktop and on a phone. */
import type { Page } from '@playwright/test';
import { describe, expect, test } from 'vitest';
import type { BuiltSite } from './built-site.ts';
import { DESKTOP, openPage, PHONE } from './pages.ts';

/** The slug of a post that shows each kind of block. */
type Samples = Record<'columns' | 'gallery' | 'cover' | 'button' | 'image', string>;

export function testLayout(built: BuiltSite, samples: Samples) {
	describe.each([DESKTOP, PHONE])('$width px wide', (viewport) => {
		/** Where each block is: from the page's left edge, and from the top of the content. */
		async function boxes(page: Page, url: string, selector: string) {
			await page.goto(url);

			return page.locator('.entry-content').evaluate(async (content, blocks) => {
				const images = [...content.querySelectorAll('img')];

				images.forEach((image) => (image.loading = 'eager'));
				await Promise.allSettled([document.fonts.ready, ...images.map((image) => image.decode())]);

				return [...content.querySelectorAll(blocks)].map((block) => {
					const { x, y, width, height } = block.getBoundingClientRect();
					const top = y - content.getBoundingClientRect().y;

					return { name: `${block.localName}.${block.classList[0]}`, x, top, width, height };
				});
			}, selector);
		}

		test.each([
			[samples.columns, '.wp-block-columns, .wp-block-column'],
			[samples.gallery, '.wp-block-gallery, .wp-block-gallery img'],
			[samples.cover, '.wp-block-cover, .wp-block-cover-text, .wp-block-cover p'],
			[samples.button, '.wp-block-button, .wp-block-button__link'],
			[samples.image, '.alignleft, .alignright, .aligncenter, .alignwide, .alignfull, img'],
		])('%s is laid out as on its WordPress page', async (slug, selector) => {
			const page = await openPage(built.browser, { viewport });
			const theirs = await boxes(page, built.wp.url + built.pathOf(slug), selector);
			const ours = await boxes(page, built.site.url + built.pathOf(slug), selector);

			await page.close();
			expect(theirs.length).toBeGreaterThan(3);
			expect(ours).toHaveLength(theirs.length);

			const differences = theirs.flatMap((box, at) =>
				['x', 'top', 'width', 'height']
					.filter((side) => Math.abs(box[side] - ours[at]![side]) > 2)
					.map((side) => `${box.name} #${at}: ${side} is ${ours[at]![side]}, not ${box[side]}`),
			);

			expect(differences).toEqual([]);
		});
	});
}
