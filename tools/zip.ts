import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { unzipSync } from 'fflate';

/** Writes out the files of a zip archive. */
export function unzip(archive: Uint8Array, dir: string): void {
	for (const [name, bytes] of Object.entries(unzipSync(archive))) {
		if (name.endsWith('/')) continue;

		const file = join(dir, name);
		if (!file.startsWith(dir + sep))
			throw new Error(`The archive's ${name} is outside its folder.`);

		mkdirSync(dirname(file), { recursive: true });
		writeFileSync(file, bytes);
	}
}
