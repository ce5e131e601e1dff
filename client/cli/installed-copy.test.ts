import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { temporaryFolder } from '../../tools/leftovers.ts';
import { warnOfReplacedTarball } from './installed-copy.ts';

const integrity = `sha512-${createHash('sha512').update('installed').digest('base64')}`;

test.each([
	['a replaced tarball gives a warning', 'file:a.tgz', 'replaced', 1],
	['the installed tarball gives none', 'file:a.tgz', 'installed', 0],
	['a tarball that is gone gives none', 'file:gone.tgz', 'replaced', 0],
	['a git URL gives none', 'git+https://example.com/chisel.git', 'replaced', 0],
])('%s', (_, wanted, tarball, warnings) => {
	const root = temporaryFolder('installed').path;
	const log = { info: vi.fn(), warn: vi.fn() };
	const packages = { 'node_modules/chisel-wp': { integrity } };

	mkdirSync(join(root, 'node_modules'));
	writeFileSync(join(root, 'node_modules/.package-lock.json'), JSON.stringify({ packages }));
	writeFileSync(
		join(root, 'package.json'),
		JSON.stringify({ dependencies: { 'chisel-wp': wanted } }),
	);
	writeFileSync(join(root, 'a.tgz'), tarball);

	warnOfReplacedTarball(root, log);

	expect(log.warn).toHaveBeenCalledTimes(warnings);
});
