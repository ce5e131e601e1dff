import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { isListening } from '../tools/ports.ts';
import { start } from '../tools/processes.ts';
import { startWordPress } from './support/wordpress.ts';

test.for(['builtin', 'fpm'] as const)(
	'on %s, WordPress runs as a network in a subfolder, and hides no error',
	async (server) => {
		const wp = await startWordPress({ server, subfolder: 'cms', multisite: true, plugin: false });
		onTestFinished(wp.stop);

		await wp.php(
			`wp_insert_site( [ 'domain' => get_network()->domain, 'path' => '/cms/two/', 'title' => $args, 'user_id' => 1 ] );`,
			'Second',
		);

		expect(await (await fetch(`${wp.url}/two/wp-json/`)).json()).toMatchObject({ name: 'Second' });
		expect((await fetch(`${wp.url}/two/wp-login.php`, { method: 'HEAD' })).status).toBe(200);
		expect((await wp.rest('/wp/v2/users/me', { as: 'editor' })).body.slug).toBe('editor');
		expect(wp.phpLog()).toBe('');

		await wp.php('echo $missing;');
		expect(wp.phpLog()).toContain('Undefined variable $missing');
		await expect(wp.php('nothing();')).rejects.toThrow('undefined function nothing');
		await expect(wp.php('return new WP_Error( 1, "Refused" );')).rejects.toThrow('Refused');
		await expect(wp.rest('/wp/v2/settings')).rejects.toThrow('GET /wp/v2/settings answered 401');
	},
);

test('a killed run leaves no server and no folder behind', async () => {
	const script = `
		import { startWordPress } from '${new URL('support/wordpress.ts', import.meta.url).href}';
		console.log(JSON.stringify(await startWordPress({ plugin: false })));`;
	const run = start(process.execPath, ['--input-type=module', '--eval', script]);
	await run.until(() => run.stdout().includes('}'));

	const { url, dir } = JSON.parse(run.stdout());
	const port = Number(new URL(url).port);
	expect(await isListening(port)).toBe(true);

	await run.stop('SIGKILL');

	await expect.poll(() => isListening(port)).toBe(false);
	await expect.poll(() => existsSync(dir)).toBe(false);
});
