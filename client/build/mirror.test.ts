import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../../tools/leftovers.ts';
import { listFiles } from '../engine/files.ts';
import { mirror } from './mirror.ts';

function folderOf(files: Record<string, string>) {
	const folder = temporaryFolder('mirror');

	onTestFinished(() => folder.remove());

	for (const [path, text] of Object.entries(files)) {
		mkdirSync(dirname(folder.path + path), { recursive: true });
		writeFileSync(folder.path + path, text);
	}

	return folder.path;
}

const filesIn = (folder: string) =>
	Object.fromEntries(listFiles(folder).map((path) => [path, readFileSync(folder + path, 'utf8')]));

const OLD = { '/.git/HEAD': 'main', '/a.html': 'old', '/gone/index.html': 'old', '/x': 'a file' };
const NEW = { '/a.html': 'newer', '/x/index.html': 'a folder', '/z/film.mp4': 'x'.repeat(5000) };

test('the output comes to equal the source, keeps .git, and has only changes copied', () => {
	const [from, to] = [folderOf(NEW), folderOf({ ...OLD, '/.prerender/0': 'of a killed build' })];

	mirror(from, to);

	const { ino } = statSync(join(to, 'a.html'));

	mirror(from, to);
	expect(filesIn(to)).toEqual({ ...NEW, '/.git/HEAD': 'main' });
	expect(readdirSync(to).sort()).toEqual(['.git', 'a.html', 'x', 'z']);
	expect(statSync(join(to, 'a.html')).ino).toBe(ino);
});

test.runIf(process.platform === 'linux')('a full disk leaves the old output whole', () => {
	const [from, to] = [folderOf(NEW), folderOf(OLD)];
	const script = `(await import('${new URL('mirror.ts', import.meta.url).href}')).mirror(...process.argv.slice(1))`;
	const { stderr } = spawnSync(
		'prlimit',
		['--fsize=1000', process.execPath, '--input-type=module', '-e', script, from, to],
		{ encoding: 'utf8', env: { PATH: process.env.PATH } },
	);

	expect(stderr).toContain(`The disk under ${to} is full`);
	expect(filesIn(to)).toEqual(OLD);
});

test.skipIf(process.getuid?.() === 0)('a file that cannot be replaced holds up no other', () => {
	const to = folderOf({ '/a/index.html': 'old', '/b.html': 'old', '/gone.html': 'old' });

	chmodSync(join(to, 'a'), 0o555);
	onTestFinished(() => chmodSync(join(to, 'a'), 0o755));

	expect(() => mirror(folderOf({ '/a/index.html': 'newer', '/b.html': 'newer' }), to)).toThrow(
		/1 file in .* could not be replaced/,
	);
	expect(filesIn(to)).toEqual({ '/a/index.html': 'old', '/b.html': 'newer' });
});
