import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../paths.ts';

const WHOLE = join(root, 'vendor/php-stubs/wordpress-stubs/wordpress-stubs.php');
export const STUBS_FOLDER = join(root, 'vendor/wordpress-stubs');

/** A namespace's first line, and all that it holds. */
const NAMESPACE = /^(namespace [^\n]*\{)$(.*?)^\}$/gms;
/** The place after each function and class. */
const AFTER_DECLARATION = /(?<=^ {4}\}\n)/m;

/**
 * Writes each of WordPress's stubs into a file of its own, which halves PHPStan's time. They come as one
 * file of 6 MB, which it would parse whole, and read again for each name that it looks up.
 */
export function splitWordPressStubs(): void {
	const files = [...readFileSync(WHOLE, 'utf8').matchAll(NAMESPACE)].flatMap(
		([, opening, body = '']) =>
			body.split(AFTER_DECLARATION).map((code) => `<?php\n${opening}\n${code}}\n`),
	);

	rmSync(STUBS_FOLDER, { recursive: true, force: true });
	mkdirSync(STUBS_FOLDER);
	files.forEach((code, at) => writeFileSync(join(STUBS_FOLDER, `${at}.php`), code));
}
