import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { temporaryFolder } from '../../tools/leftovers.ts';
import { root } from '../../tools/paths.ts';
import { init } from './init.ts';

const log = { info: vi.fn(), warn: vi.fn() };
let dir: string;

const read = (name: string) => readFileSync(join(dir, name), 'utf8');

beforeEach(() => {
	dir = join(temporaryFolder('init').path, 'Tom & Jerry’s Site');
	mkdirSync(dir);
});

test('a pasted address and an untidy folder name are cleaned, and other files are kept', async () => {
	writeFileSync(join(dir, 'notes.txt'), 'Mine');

	await init(dir, { wp: ' cms.example.com/blog/wp-admin/edit.php?x=1 ' }, log);

	expect(read('.env')).toContain('\nCHISEL_WP_URL=https://cms.example.com/blog\n');
	expect(JSON.parse(read('package.json')).name).toBe('tom-jerry-s-site');
	expect(read('.gitignore')).toContain('.env\n');
	expect(read('notes.txt')).toBe('Mine');
});

test('without an address, the next steps say where it goes', async () => {
	await init(dir, {}, log);

	expect(log.info).toHaveBeenLastCalledWith(expect.stringContaining('in .env, as CHISEL_WP_URL'));
});

test.each(['package.json', '.env', 'src'])(
	'a file called %s stops it from writing',
	async (name) => {
		writeFileSync(join(dir, name), 'Mine');

		await expect(init(dir, {}, log)).rejects.toThrow(new RegExp(`in the way:\n.*${name}\n`));

		expect(readdirSync(dir)).toEqual([name]);
		expect(read(name)).toBe('Mine');
	},
);

test('a bad address is refused before anything is written', async () => {
	await expect(init(dir, { wp: 'ftp://example.com' }, log)).rejects.toThrow('--wp must be a web');

	expect(readdirSync(dir)).toEqual([]);
});

test.each([
	{ node: '20.20.2', hasMusl: false, brings: true, asks: false },
	{ node: '22.9.0', hasMusl: false, brings: true, asks: false },
	{ node: '22.24.0', hasMusl: false, brings: false, asks: false },
	{ node: '26.1.0', hasMusl: true, brings: false, asks: false },
	{ node: '20.20.2', hasMusl: true, brings: false, asks: true },
])('on Node $node, musl $hasMusl: brings a Node $brings, asks for one $asks', async (machine) => {
	await init(dir, {}, log, machine);

	expect('node' in JSON.parse(read('package.json')).devDependencies).toBe(machine.brings);
	expect(log.info.mock.lastCall![0].includes('Install Node')).toBe(machine.asks);
});

test('a new site gets exactly the Astro that the tests and the example run on', async () => {
	const manifest = (path: string) => JSON.parse(readFileSync(join(root, path), 'utf8'));
	const { version } = manifest('node_modules/astro/package.json');

	await init(dir, {}, log);

	expect(JSON.parse(read('package.json')).dependencies.astro).toBe(version);
	expect(manifest('examples/agency/package.json').dependencies.astro).toBe(version);
	expect(manifest('package.json').dependencies.pagefind).toMatch(/^[\d.]+$/);
});
