import { request } from '@playwright/test';
import { expect } from 'vitest';
import { logIn } from './browser.ts';
import { elements } from './pages.ts';
import type { WordPress } from './wordpress.ts';

/**
 * Uploads a zip under Plugins > Add New, and follows "Replace current with uploaded". That runs no
 * activation hook, and the old code ends its request with the new files on disk.
 */
export async function replacePlugin(wp: WordPress, zip: Uint8Array): Promise<void> {
	const user = await request.newContext({ baseURL: `${wp.url}/wp-admin/`, timeout: 120_000 });

	await logIn({ request: user }, wp);

	const form = await (await user.get('plugin-install.php?tab=upload')).text();
	const offer = await user.post('update.php?action=upload-plugin', {
		multipart: {
			_wpnonce: elements(form, 'input').find(({ name }) => name === '_wpnonce').value,
			pluginzip: { name: 'chisel.zip', mimeType: 'application/zip', buffer: Buffer.from(zip) },
		},
	});
	const link = elements(await offer.text(), 'a').find(({ href }) => href?.includes('overwrite='));
	const result = await (await user.get(link.href)).text();

	await user.dispose();
	expect(wp.phpLog()).toBe('');
	expect(result).toContain('Plugin updated successfully');
}
