/** Ways to examine a built site: as files, and in a browser. */
import { once } from 'node:events';
import type { Browser, BrowserContextOptions, Page } from '@playwright/test';
import axe from 'axe-core';
import { findAll, textContent } from 'domutils';
import express from 'express';
import { parseDocument } from 'htmlparser2';
import { parseSrcset } from 'srcset';
import type { Site } from './site.ts';

export const PHONE = { width: 390, height: 844 };
export const DESKTOP = { width: 1280, height: 900 };

/** The elements of a name, or all of them. */
export function elements(html: string, name?: string) {
	return findAll((element) => !name || element.name === name, parseDocument(html).children).map(
		(element) => ({ ...element.attribs, text: () => textContent(element) }) as any,
	);
}

function cssUrls(css: string): string[] {
	return [...css.matchAll(/url\(["']?([^"')]+)/g)].map((match) => match[1]!);
}

/** Every URL in a page or a stylesheet, but for that to which comments are posted. */
export function urlsIn(path: string, text: string): string[] {
	if (path.endsWith('.css')) {
		return cssUrls(text);
	}

	return [
		...elements(text, 'style').flatMap((style) => cssUrls(style.text())),
		...elements(text).flatMap(({ href, src, poster, action, data, content, srcset, style }) => [
			...[href, src, poster, action, data].filter(
				(url) => url && !url.endsWith('/wp-comments-post.php'),
			),
			...(content?.startsWith('http') ? [content] : []),
			...parseSrcset(srcset ?? '').map(({ url }) => url),
			...cssUrls(style ?? ''),
		]),
	];
}

/** Serves `dist` as a plain static host would, and gives the way to stop. */
export async function hostStatically(site: Site, base = '/') {
	const server = express()
		.use(base, express.static(site.dist))
		.use((_, response) => void response.status(404).send(site.read('/404.html')))
		.listen(site.port, '127.0.0.1');

	await once(server, 'listening');

	return () => server.close().closeAllConnections();
}

/** A page that asks nothing of any host but this machine. */
export async function openPage(browser: Browser, options: BrowserContextOptions = {}) {
	const page = await browser.newPage({ viewport: DESKTOP, ...options });

	await page.route(
		({ hostname }) => hostname !== '127.0.0.1',
		(route) => route.abort(),
	);

	return page;
}

/**
 * Gives axe's findings in the site's markup. Editors' content is left out, since the site does not
 * control it.
 */
export async function axeViolations(page: Page): Promise<string[]> {
	await page.evaluate(axe.source);

	const { violations } = await page.evaluate(() =>
		(globalThis as any).axe.run({ exclude: ['.wp-content'] }, { resultTypes: ['violations'] }),
	);

	return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
