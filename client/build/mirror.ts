import {
	constants,
	copyFileSync,
	existsSync,
	mkdirSync,
	readdirSync,
	rmSync,
	statSync,
	utimesSync,
} from 'node:fs';
import { join } from 'node:path';

/**
 * Makes a folder hold what another holds, and copies only the files that differ in size or time. As Astro
 * does, it leaves `.git` alone. Links would be quicker, but a tool that edits a built file would edit both.
 */
export function mirror(from: string, to: string): void {
	const wanted = new Map(
		readdirSync(from, { withFileTypes: true }).map((entry) => [entry.name, entry]),
	);
	const present = new Set<string>();

	for (const entry of existsSync(to) ? readdirSync(to, { withFileTypes: true }) : []) {
		const source = wanted.get(entry.name);

		if (source && (source.isDirectory() ? entry.isDirectory() : entry.isFile())) {
			present.add(entry.name);
		} else if (entry.name !== '.git') {
			rmSync(join(to, entry.name), { recursive: true });
		}
	}

	if (present.size === 0) {
		mkdirSync(to, { recursive: true });
	}

	for (const [name, entry] of wanted) {
		const [source, copy] = [join(from, name), join(to, name)];

		if (entry.isDirectory()) {
			mirror(source, copy);
		} else {
			copyIfChanged(source, copy, present.has(name));
		}
	}
}

function copyIfChanged(source: string, copy: string, isPresent: boolean): void {
	const { size, mtimeMs } = statSync(source);
	const old = isPresent ? statSync(copy) : undefined;

	if (old?.size !== size || Math.abs(old.mtimeMs - mtimeMs) > 0.01) {
		copyFileSync(source, copy, constants.COPYFILE_FICLONE);
		utimesSync(copy, mtimeMs / 1000, mtimeMs / 1000);
	}
}
