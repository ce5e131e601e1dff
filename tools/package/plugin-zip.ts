import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { VERSION } from '../../client/version.ts';
import { root } from '../paths.ts';
import { pot } from './pot.ts';

const PLUGIN = join(root, 'plugin');

const SHIPPED = ['**/*.php', 'build/**/*.*', 'languages/*.*', 'readme.txt'];

/** Each place where the plugin states its version. */
const VERSION_LINES = [
	['chisel.php', /Version: +(\S+)/],
	['chisel.php', /const VERSION += '(.*)'/],
	['readme.txt', /Stable tag: (\S+)/],
] as const;

/** Makes the zip that Plugins > Add New takes. The plugin's scripts must have been built. */
export async function pluginZip(): Promise<Uint8Array> {
	const names = globSync(SHIPPED, { cwd: PLUGIN, exclude: ['src', 'tests'] }).sort();
	const files = new Map(names.map((name) => [name, readFileSync(join(PLUGIN, name))]));

	for (const [name, pattern] of VERSION_LINES) {
		const stated = pattern.exec(String(files.get(name)))?.[1];

		if (stated !== VERSION) {
			throw new Error(`plugin/${name} has version ${stated}, but package.json has ${VERSION}.`);
		}
	}

	files.set('languages/chisel.pot', Buffer.from(await pot(files)));
	files.set('LICENSE', readFileSync(join(root, 'LICENSE')));

	return zipSync({ chisel: Object.fromEntries(files) }, { level: 9 });
}
