import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../tools/paths.ts';
import { launchBrowser, logIn, openEditor } from './support/browser.ts';
import { startWordPress } from './support/wordpress.ts';

test('the editor accepts every block of the demo content', async () => {
	const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
	onTestFinished(wp.stop);
	const browser = await launchBrowser();
	onTestFinished(() => browser.close());

	cpSync(join(root, 'tools/demo'), join(wp.dir, 'wp-content/mu-plugins'), { recursive: true });
	await wp.rest('/');

	const content = await wp.php<string>(
		`return implode( $wpdb->get_col( "SELECT post_content FROM $wpdb->posts" ) );`,
	);

	const page = await browser.newPage();
	await logIn(page, wp);
	await openEditor(page, wp);

	const blocks = await page.evaluate((html) => {
		const flat = (list: any[]): any[] => list.flatMap((each) => [each, ...flat(each.innerBlocks)]);

		return flat((window as any).wp.blocks.parse(html)).map(({ name, isValid }) => ({
			name,
			isValid,
		}));
	}, content);

	expect(blocks).toContainEqual({ name: 'chisel/callout', isValid: true });
	expect(blocks.filter(({ name, isValid }) => !isValid || name === 'core/missing')).toEqual([]);
	expect(wp.phpLog()).toBe('');
});
