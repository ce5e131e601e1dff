import { existsSync } from 'node:fs';
import { run } from './processes.ts';
import { findBrowser, findFpm, findProgram } from './programs.ts';

/** Debian's package for each program. */
const PROGRAMS = {
	composer: 'composer',
	git: 'git',
	mariadbd: 'mariadb-server',
	nginx: 'nginx-light',
	php: 'php-cli',
	'redis-server': 'redis-server',
};

/** Debian's package for each PHP extension. */
const EXTENSIONS = {
	curl: 'php-curl',
	dom: 'php-xml',
	gd: 'php-gd',
	mbstring: 'php-mbstring',
	mysqli: 'php-mysql',
	zip: 'php-zip',
};

async function missingPackages(): Promise<string[]> {
	const loaded = findProgram('php') ? (await run('php', ['-m'])).split('\n') : [];

	return [
		...Object.entries(PROGRAMS).filter(([program]) => !findProgram(program)),
		...Object.entries(EXTENSIONS).filter(([extension]) => !loaded.includes(extension)),
	]
		.map(([, name]) => name)
		.concat(findFpm() ? [] : ['php-fpm'], findBrowser() ? [] : ['chromium-headless-shell']);
}

/**
 * As root on Debian, installs what the tests need, or `only` some of it. Elsewhere, throws the
 * command that does.
 */
export async function installSystemPackages(only?: string[]): Promise<void> {
	const missing = (await missingPackages()).filter((name) => only?.includes(name) ?? true);
	if (missing.length === 0) return;

	const install = ['install', '--yes', '--no-install-recommends', ...missing];

	if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) {
		const command =
			process.platform === 'darwin'
				? 'brew install php composer mariadb nginx redis chromium'
				: `sudo apt-get ${install.join(' ')}`;

		throw new Error(`Some system packages are missing. Install them with:\n\n  ${command}\n`);
	}

	console.log(`Installing ${missing.join(', ')}…`);
	await run('apt-get', ['update']);
	await run('apt-get', install, { env: { DEBIAN_FRONTEND: 'noninteractive' } });
}
