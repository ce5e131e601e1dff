import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';

/** The variables in a project's `.env` and `.env.local`. The second wins. */
export function readEnvFiles(root: string): Record<string, string> {
	const texts = ['.env', '.env.local']
		.map((name) => join(root, name))
		.filter((file) => existsSync(file))
		.map((file) => decode(readFileSync(file)));

	return parse(texts.join('\n'));
}

/** Notepad and PowerShell write UTF-16, with a byte-order mark or without, or the Western code page. */
function decode(bytes: Buffer): string {
	const bigEndian = bytes[0] === 0xfe || bytes[0] === 0;
	const littleEndian = bytes[0] === 0xff || bytes[1] === 0;
	const narrow = isUtf8(bytes) ? 'utf-8' : 'windows-1252';
	const encoding = bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : narrow;

	// A file joined from two holds a second mark, which would become part of a name.
	return new TextDecoder(encoding).decode(bytes).replaceAll('\uFEFF', '');
}
