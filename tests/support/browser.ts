import { chromium, expect as playwrightExpect, type Browser, type Page } from '@playwright/test';
import { findBrowser } from '../../tools/programs.ts';
import type { WordPress } from './wordpress.ts';

const TIMEOUT_MS = 60_000;

/** Playwright's `expect`, for locators, with a longer time limit. */
export const expect = playwrightExpect.configure({ timeout: TIMEOUT_MS });

/** Starts the machine's Chromium, set to reach nothing but loopback. */
export async function launchBrowser(): Promise<Browser> {
	const browser = await chromium.launch({
		executablePath: findBrowser(),
		args: [
			'--disable-gpu',
			'--disable-quic',
			'--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
		],
	});

	// Playwright's defaults are too short for a busy machine. `newPage` comes through here too.
	const newContext = browser.newContext.bind(browser);

	browser.newContext = async (options) => {
		const context = await newContext(options);
		context.setDefaultTimeout(TIMEOUT_MS);

		return context;
	};

	return browser;
}

/** Posts the login form. The page stays where it is, which spares it loading the dashboard. */
export async function logIn(
	page: Pick<Page, 'request'>,
	wp: Pick<WordPress, 'url'>,
	user = 'admin',
) {
	const response = await page.request.post(`${wp.url}/wp-login.php`, {
		form: { log: user, pwd: 'password' },
		maxRedirects: 0,
	});

	if (response.status() !== 302) {
		throw new Error(`Could not log in as ${user}: wp-login.php answered ${response.status()}.`);
	}
}

/**
 * Opens the block editor on an item, or on a new one of a type. Gives what holds the title and
 * the blocks: a frame, or the page itself where WordPress uses none.
 */
export async function openEditor(
	page: Page,
	wp: Pick<WordPress, 'url'>,
	idOrType: number | string = 'post',
) {
	const screen =
		typeof idOrType === 'number'
			? `post.php?post=${idOrType}&action=edit`
			: `post-new.php?post_type=${idOrType}`;

	await page.goto(`${wp.url}/wp-admin/${screen}`, { waitUntil: 'domcontentloaded' });

	const frame = page.locator('iframe[name="editor-canvas"]');
	await frame.or(page.locator('.editor-styles-wrapper')).first().waitFor();

	const canvas = (await frame.count()) > 0 ? frame.contentFrame() : page;
	await canvas.locator('.is-root-container').first().waitFor({ state: 'attached' });

	return canvas;
}

/** Gives a list that collects the page's console errors and uncaught exceptions. */
export function watchConsole(page: Page): string[] {
	const errors: string[] = [];

	page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
	page.on('console', (message) => {
		const { url } = message.location();
		const isOutsideHost = message.text().includes('ERR_NAME_NOT_RESOLVED');

		if (message.type() === 'error' && !isOutsideHost && !url.endsWith('/favicon.ico')) {
			errors.push(`${message.text()} (${url})`);
		}
	});

	return errors;
}
