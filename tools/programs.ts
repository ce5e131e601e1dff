import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/**
 * The folders to search. Debian keeps servers in /usr/sbin, which is not on an ordinary user's
 * PATH.
 */
const FOLDERS = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];

/** The path of the first of these programs that is installed. */
export function findProgram(...names: string[]): string | undefined {
	return names.flatMap((name) => FOLDERS.map((dir) => join(dir, name))).find(existsSync);
}

/** The path of a Chromium. The headless shell comes first, since it needs far less CPU time. */
export function findBrowser(): string | undefined {
	return (
		process.env.CHROME_PATH ||
		findProgram('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome')
	);
}

/** The path of PHP-FPM. Debian puts the version in its name. */
export function findFpm(): string | undefined {
	return findProgram('php-fpm', ...[5, 4, 3, 2].map((minor) => `php-fpm8.${minor}`));
}
