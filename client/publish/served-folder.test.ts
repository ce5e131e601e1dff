import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listFiles } from '../engine/files.ts';
import { Ledger } from './ledger.ts';
import { RetiredAssets } from './retired-assets.ts';
import { ServedFolder } from './served-folder.ts';

function emptyFolder() {
	const dataDir = mkdtempSync(join(tmpdir(), 'chisel-folder-'));
	const ledger = new Ledger(dataDir);

	onTestFinished(() => {
		ledger.close();
		rmSync(dataDir, { recursive: true });
	});

	return new ServedFolder(dataDir, ledger, new RetiredAssets(dataDir), console);
}

function output(path: string) {
	return { path, digest: path, make: () => `text of ${path}` };
}

test.each([
	['a file gives way to a folder', '/prices', '/prices/2026/index.html'],
	['a folder gives way to a file', '/prices/2026/index.html', '/prices'],
])('%s of the same name', async (_name, before, after) => {
	const folder = emptyFolder();

	await folder.update([output(before)], () => []);

	expect(await folder.update([output(after)], () => [before])).toMatchObject({
		written: 1,
		removed: 1,
	});
	expect(listFiles(folder.path)).toEqual([after]);
	expect([...folder.files]).toEqual([after]);
	expect(readFileSync(join(folder.path, after), 'utf8')).toBe(`text of ${after}`);
});

test('a file that is still wanted does not give way', async () => {
	const folder = emptyFolder();

	await folder.update([output('/prices')], () => []);

	await expect(folder.update([output('/prices/index.html')], () => [])).rejects.toThrow('prices');
	expect(listFiles(folder.path)).toEqual(['/prices']);
});
