import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Debian keeps servers off an ordinary user's PATH. */
const FOLDERS = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];

/**
 * The path of the first of these programs that is installed.
 *
 * @param {...string} names
 * @returns {string | undefined}
 */
export function findProgram(...names) {
	return names.flatMap((name) => FOLDERS.map((dir) => join(dir, name))).find(existsSync);
}

/** @returns {string | undefined} */
export function findBrowser() {
	return process.env.CHROME_PATH || findProgram('chromium', 'chromium-browser', 'google-chrome');
}
