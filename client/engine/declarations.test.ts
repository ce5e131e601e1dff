import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

test('an edit to a file that the declaration imports is loaded, and changes the digest', () => {
	const cwd = mkdtempSync(join(tmpdir(), 'chisel-fields-'));

	onTestFinished(() => rmSync(cwd, { recursive: true }));
	writeFileSync(
		join(cwd, 'fields.mjs'),
		`import { z } from '${import.meta.resolve('zod')}';
		import { label } from './label.mjs';
		export default { post: z.object({}).transform(label) };`,
	);

	// Vitest has a loader of its own, so Node's is tried in a process.
	const script = `
		import { writeFileSync } from 'node:fs';
		import { resolve } from 'node:path';
		import { loadDeclarations } from '${new URL('declarations.ts', import.meta.url).href}';

		for (const label of ['old', 'new', 'old']) {
			writeFileSync('label.mjs', \`export const label = () => '\${label}';\`);

			const { fields, fieldsDigest } = await loadDeclarations({ fieldsFile: resolve('fields.mjs') });

			console.log(fields.post.parse({}), fieldsDigest);
		}`;
	const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd });
	const [label, digest, nextLabel, nextDigest, , lastDigest] = String(output).split(/\s/);

	expect([label, nextLabel]).toEqual(['old', 'new']);
	expect(nextDigest).not.toBe(digest);
	expect(lastDigest).toBe(digest);
});
