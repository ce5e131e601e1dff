import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { temporaryFolder } from '../../tools/leftovers.ts';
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
