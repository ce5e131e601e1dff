import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';

/** The files that hold a project's variables. A value in a later one wins. */
const FILES = ['.env', '.env.local'];

/** One line of such a file. */
export interface Assignment {
	file: string;
	name: string;
	/** All that follows the equals sign, and the value that is read from it. */
	written: string;
	value: string;
}

/** Reads the variables in a project's `.env` and `.env.local`. */
export function readEnvFiles(root: string): Record<string, string> {
	return Object.fromEntries(FILES.flatMap((file) => Object.entries(variablesIn(root, file))));
}

/** Lists each line of those files that sets a variable. */
export function assignmentsIn(root: string): Assignment[] {
	return FILES.flatMap((file) => linesOf(file, read(root, file)));
}

/** Reads one file. A blank line for a name does not undo a value that was pasted above it. */
function variablesIn(root: string, file: string): Record<string, string> {
	const text = read(root, file);
	const variables = parse(text);

	for (const { name, value } of linesOf(file, text).reverse()) {
		if (variables[name] === '') {
			variables[name] = value;
		}
	}

	return variables;
}

function linesOf(file: string, text: string): Assignment[] {
	return text.split(/[\r\n]+/).flatMap((line) => {
		const written = line.slice(line.indexOf('=') + 1);

		return Object.entries(parse(line)).map(([name, value]) => ({ file, name, written, value }));
	});
}

function read(root: string, file: string): string {
	return existsSync(join(root, file)) ? decode(readFileSync(join(root, file))) : '';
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
