import { randomBytes } from 'node:crypto';
import type { BrowserContextOptions, Locator, Page } from '@playwright/test';
import { freePort } from '../../tools/ports.ts';
import { launchBrowser, logIn, watchConsole } from './browser.ts';
import { createSite } from './site.ts';
import { startWordPress, type WordPressOptions } from './wordpress.ts';

/**
 * Matches the refused requests that WordPress 6.6's editor makes even for users who may not read
 * those routes.
 */
const CORE_REFUSALS = /status of 403 .*wp(\/|%2F)v2(\/|%2F)(settings|global-styles|users)/;

export type Editing = Awaited<ReturnType<typeof startEditing>>;

/** Starts WordPress and a browser, and makes a connected site, which is not yet served. */
export async function startEditing(options: WordPressOptions = {}) {
	const port = await freePort();
	const url = `http://127.0.0.1:${port}`;
	const secret = `whsec_${randomBytes(32).toString('base64')}`;
	const wp = await startWordPress({
		...options,
		constants: {
			CHISEL_SITE: url,
			CHISEL_SECRET: secret,
			CHISEL_WEBHOOK_URL: `${url}/api/rebuild`,
		},
	});
	const site = await createSite({ wp, port, env: { CHISEL_SECRET: secret } });
	const browser = await launchBrowser();
	const consoles: string[][] = [];

	return {
		wp,
		site,

		/** A page in a browser profile of its own, logged in unless `user` is left out. */
		async newPage(user?: string, device: BrowserContextOptions = {}): Promise<Page> {
			const context = await browser.newContext({
				permissions: ['clipboard-read', 'clipboard-write'],
				reducedMotion: 'reduce',
				...device,
			});

			context.on('page', (page) => {
				const problems = watchConsole(page);

				consoles.push(problems);
				page.on('console', (message) => {
					if (message.type() === 'warning' && message.text().includes('deprecated')) {
						problems.push(message.text());
					}
				});
				// Leaving an editor with unsaved edits asks first.
				page.on('dialog', (dialog) => void dialog.accept());
			});

			const page = await context.newPage();

			if (user) {
				await logIn(page, wp, user);
			}

			return page;
		},

		/** Gives PHP's notices, and the console errors and deprecations since the last call. */
		takeProblems: () =>
			[...consoles.flatMap((list) => list.splice(0)), wp.phpLog()].filter(
				(problem) => problem && !CORE_REFUSALS.test(problem),
			),

		async stop(): Promise<void> {
			await browser.close();
			await site.stop();
			await wp.stop();
		},
	};
}

/** Opens one of the block editor's sidebars, if it is closed. */
export async function openSidebar(page: Page, name = 'Chisel'): Promise<Locator> {
	const toggle = page.locator('.editor-header').getByRole('button', { name, exact: true });

	if ((await toggle.getAttribute('aria-pressed')) !== 'true') {
		await toggle.click();
	}

	return page.getByRole('region', { name: 'Editor settings' });
}

/** Clicks something that opens a tab, and gives that tab once it has reached an address. */
export async function openTab(control: Locator, address: string): Promise<Page> {
	const opened = control.page().context().waitForEvent('page');

	await control.click();

	const tab = await opened;

	await tab.waitForURL((url) => url.href.startsWith(address));

	return tab;
}

export function snackbar(page: Page, text: string): Locator {
	return page.locator('.components-snackbar').filter({ hasText: text });
}

/** Changes the open item as its settings panels would, without saving. */
export function editPost(page: Page, edits: Record<string, unknown>): Promise<unknown> {
	return page.evaluate(`wp.data.dispatch('core/editor').editPost(${JSON.stringify(edits)})`);
}
