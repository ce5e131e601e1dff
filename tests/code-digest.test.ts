import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anItem } from '../client/prepare/tests/fixtures.ts';
import { temporaryFolder } from '../tools/leftovers.ts';
import { root } from '../tools/paths.ts';
import { run } from '../tools/processes.ts';

const PREPARE = `
	import { Preparer } from './dist/prepare/preparer.js';
	import { emptySnapshot } from './dist/store/empty.js';

	const item = ${JSON.stringify(anItem(1, { content: 'Text' }))};
	const wordpressUrl = 'https://cms.example.com';
	const options = { dataDir: 'data', wordpressUrl, origin: 'https://example.com', base: '' };
	const preparer = new Preparer({ ...options, media: 'remote', mediaHosts: [], log: console });
	const content = await preparer.prepare({
		...emptySnapshot(wordpressUrl),
		keys: new Map([[1, { ...item, digest: 'same' }]]),
		read: async () => [{ item, digest: 'same' }],
	});

	process.stdout.write(content.body(1).html);`;

test("a data folder that is kept gives the new code's output, under the same version", async () => {
	const cwd = temporaryFolder('library').path;
	const prepare = () => run(process.execPath, ['--input-type=module', '-e', PREPARE], { cwd });

	cpSync(join(root, 'dist'), join(cwd, 'dist'), { recursive: true });
	cpSync(join(root, 'package.json'), join(cwd, 'package.json'));
	symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));

	expect(await prepare()).toBe('Text');

	appendFileSync(join(cwd, 'dist/prepare/html/dom.js'), "\nserialize = () => 'New code';");

	expect(await prepare()).toBe('New code');
});
