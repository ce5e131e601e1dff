import { mkdirSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listFiles } from '../engine/files.ts';
import { listsShowing } from './kept-files.ts';
import { Ledger } from './ledger.ts';
import { RetiredAssets } from './retired-assets.ts';
import { ServedFolder } from './served-folder.ts';

const QUIET = { info: () => undefined, warn: () => undefined };
let ledger: Ledger;

function emptyFolder() {
	const dataDir = mkdtempSync(join(tmpdir(), 'chisel-folder-'));

	ledger = new Ledger(dataDir);
	onTestFinished(() => {
		ledger.close();
		rmSync(dataDir, { recursive: true });
	});

	return new ServedFolder(dataDir, ledger, new RetiredAssets(dataDir), QUIET);
}

async function restarted({ path }: ServedFolder) {
	ledger.close();
	ledger = new Ledger(dirname(path));

	const folder = new ServedFolder(dirname(path), ledger, undefined, QUIET);

	await folder.load();
	await folder.forgetDamaged();

	return folder;
}

function output(path: string, text = `text of ${path}`) {
	return { path, digest: path, make: () => text };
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

test.each([
	['a name that is too long', output(`/${'a'.repeat(256)}/index.html`)],
	['a wanted file in its way', output('/prices/index.html')],
	['no file to copy', { path: '/_chisel/a.jpg', digest: 'named', copyOf: '/no/such/file' }],
])('an output with %s fails alone, and a withdrawal goes out', async (_name, faulty) => {
	const folder = emptyFolder();

	await folder.update([output('/prices'), output('/gone.html')], () => []);

	const { failed } = await folder.update([faulty, output('/new.html')], () => ['/gone.html']);

	expect([...failed.keys()]).toEqual([faulty.path]);
	expect(listFiles(folder.path).sort()).toEqual(['/new.html', '/prices']);
});

test('a page does not go out without its stylesheet', async () => {
	const folder = emptyFolder();
	const sheet = { path: '/_astro/a.css', digest: 'a', copyOf: '/no/such/file' };

	await folder.update([sheet, output('/a.html', sheet.path), output('/b.html')], () => []);

	expect(listFiles(folder.path)).toEqual(['/b.html']);
});

test('a file that cannot be removed holds up no other, and is withheld after a restart too', async () => {
	const folder = emptyFolder();
	const stuck = join(folder.path, 'a.html');

	await folder.update([output('/a.html'), output('/b.html')], () => []);
	rmSync(stuck);
	mkdirSync(stuck);

	const { failed, removed } = await folder.update([], () => ['/a.html', '/b.html']);

	expect([[...failed.keys()], removed]).toEqual([['/a.html'], 1]);

	rmSync(stuck, { recursive: true });
	writeFileSync(stuck, 'Withdrawn');

	const next = await restarted(folder);

	expect([...next.unremovable]).toEqual(['/a.html']);
	await next.update([], () => ['/a.html']);
	expect([listFiles(next.path), next.unremovable.size]).toEqual([[], 0]);
});

test('after a restart, the files that were emptied or cut short are written again, and no others', async () => {
	const folder = emptyFolder();
	const outputs = [
		...['/empty', '/short', '/whole', '/of-0.2.0'].map((path) => output(path)),
		output('/.nojekyll', ''),
	];

	await folder.update(outputs, () => []);
	await ledger.note([{ path: '/of-0.2.0', digest: '/of-0.2.0' }], []);
	truncateSync(join(folder.path, 'empty'));
	truncateSync(join(folder.path, 'of-0.2.0'));
	truncateSync(join(folder.path, 'short'), 3);

	expect(await (await restarted(folder)).update(outputs, () => [])).toMatchObject({ written: 3 });
	expect(readFileSync(join(folder.path, 'short'), 'utf8')).toBe('text of /short');
});

test('a full disk costs the lists that show a withdrawn page, but no page for a link in a menu or in an item', async () => {
	const folder = emptyFolder();
	const menu = '<a href="/about/"><a href="/category/news/">';
	const outputs = [
		output('/404.html', menu),
		output('/about/index.html', menu),
		output('/list.html', `${menu}<a href="/news/">`),
		output('/other.html', menu),
		output('/item.html', '<a href="/news/">'),
		output('/sitemap.xml', '<loc>https://example.com/about/</loc>'),
	];

	await folder.update(outputs, () => []);
	await ledger.note([{ path: '/item.html', digest: '', item: 7 }], []);

	expect(listsShowing(folder, [...folder.files], ['/about/', '/news/'], '')).toEqual([
		'/about/index.html',
		'/list.html',
		'/sitemap.xml',
	]);
});
