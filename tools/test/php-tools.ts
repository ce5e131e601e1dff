import { existsSync } from 'node:fs';
import { copyFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from '../paths.ts';
import { run } from '../processes.ts';
import { splitWordPressStubs, STUBS_FOLDER } from './wordpress-stubs.ts';

/** Brings vendor/ in line with composer.json, whose exact versions stand in for a lock file. */
export async function installPhpTools(): Promise<void> {
	const wanted = join(root, 'composer.json');
	const installed = join(root, 'vendor/.installed-from.json');

	const last = await readFile(installed, 'utf8').catch(() => '');
	if (last === (await readFile(wanted, 'utf8')) && existsSync(STUBS_FOLDER)) return;

	console.log('Installing the PHP tools…');
	await run('composer', ['update', '--no-interaction', '--no-audit', '--no-progress'], {
		cwd: root,
		env: { COMPOSER_ALLOW_SUPERUSER: '1' },
	});
	splitWordPressStubs();
	await copyFile(wanted, installed);
}
