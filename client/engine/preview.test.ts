import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('previews import nothing that needs a disk or a native module', () => {
	const files = new Set([new URL('preview.ts', import.meta.url).href]);
	const packages = new Set<string>();

	for (const file of files) {
		const code = readFileSync(new URL(file), 'utf8');

		for (const [, name = ''] of code.matchAll(/^import (?!type)[^;]*'(.+)';$/gm)) {
			void (name.startsWith('.') ? files.add(new URL(name, file).href) : packages.add(name));
		}

		expect(code).not.toContain("'sharp'");
	}

	expect([...packages]).toContain('culori/fn');
	expect([...packages].filter((name) => name.startsWith('node:')).sort()).toEqual([
		'node:crypto',
		'node:timers/promises',
	]);
});
