import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';

/** Reads the variables in a project's `.env` and `.env.local`. A value in `.env.local` wins. */
export function readEnvFiles(root: string): Record<string, string> {
	const texts = ['.env', '.env.local']
		.map((name) => join(root, name))
		.filter((file) => existsSync(file))
		.map((file) => decode(readFileSync(file)));

	return parse(texts.join('\n'));
}

/**
 * Decodes a file in any encoding that Notepad or PowerShell writes: UTF-8, UTF-16 with or without a
 * byte-order mark, or the Western code page.
 */
function decode(bytes: Buffer): string {
	if (bytes[0] === 0xfe || bytes[0] === 0) {
		return new TextDecoder('utf-16be').decode(bytes);
	}

	if (bytes[0] === 0xff || bytes[1] === 0) {
		return new TextDecoder('utf-16le').decode(bytes);
	}

	// Each line is decoded separately, since two programs may have written to one file.
	return bytes
		.toString('latin1')
		.split('\n')
		.map((line) => Buffer.from(line, 'latin1'))
		.map((line) => new TextDecoder(isUtf8(line) ? 'utf-8' : 'windows-1252').decode(line))
		.join('\n');
}
