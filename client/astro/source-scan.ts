import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listFiles } from '../engine/files.ts';

/** Matches the files that are read. */
export const SOURCE_FILE = /\.(?:astro|[cm]?[jt]sx?)$/;

/** Matches an entry of the `blocks` that `<Content>` takes: a block's name, and then a component's. */
const SWAPPED_BLOCK = /(?<=['"])[a-z][a-z0-9-]*\/[a-z][a-z0-9-]*(?=['"]\s*:\s*[A-Z][a-z])/g;

/** Matches a media type, which looks like the name of a block. */
const MEDIA_TYPE = /^(?:application|audio|font|image|multipart|text|video)\//;

/** What a project's code is seen to use. */
export interface SourceScan {
	blocks: string[];
	usesGetItem: boolean;
	hasServerIslands: boolean;
}

/** Reads a project's code as text, for what must be known before any of it runs. */
export function scanSource(srcDir: URL): SourceScan {
	const folder = fileURLToPath(srcDir);
	const texts = (existsSync(folder) ? listFiles(folder) : [])
		.filter((path) => SOURCE_FILE.test(path))
		.map((path) => readFileSync(join(folder, path), 'utf8'));
	const names = new Set(texts.flatMap((text) => text.match(SWAPPED_BLOCK) ?? []));

	return {
		blocks: [...names].filter((name) => !MEDIA_TYPE.test(name)).sort(),
		usesGetItem: texts.some(
			(text) => text.includes('chisel-wp/content') && /\bgetItem\b/.test(text),
		),
		hasServerIslands: texts.some((text) => text.includes('server:defer')),
	};
}
