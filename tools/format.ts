import { installSystemPackages } from './system-packages.ts';
import { installPhpTools } from './test/php-tools.ts';
import { runTool } from './test/runners.ts';

/** What Composer and PHP_CodeSniffer need of the system. */
const PHP_PACKAGES = ['composer', 'php-cli', 'php-mbstring', 'php-xml'];

/** Formats all code, and gives the exit code. The PHP tools are installed on first use. */
export async function format(): Promise<number> {
	const scripts = await runTool(['node_modules/.bin/oxfmt'], { stdio: 'inherit' });

	await installSystemPackages(PHP_PACKAGES);
	await installPhpTools();

	const php = await runTool(['vendor/bin/phpcbf', '-q'], { stdio: 'inherit' });

	// phpcbf exits with 1 when it has mended all that it found.
	return scripts.ok && php.code <= 1 ? 0 : 1;
}
