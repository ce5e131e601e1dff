import { Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../log.ts';
import { settingHints } from '../settings/hints.ts';
import { loadSettings, type Settings } from '../settings/settings.ts';
import { VERSION } from '../version.ts';
import { warnOfReplacedTarball } from './installed-copy.ts';
import { isTooOld, OLDEST_NODE } from './node-version.ts';
import { terminal } from './terminal.ts';

const AUDIT_LIMIT = 50_000;

// Each command's module is imported only when the command runs, because `init` and `--help` must
// work on a Node that Astro refuses.
const program = new Command('chisel')
	.description('Write in WordPress, serve a static Astro site.')
	.version(VERSION)
	.showHelpAfterError('Add --help to see what it takes.')
	.addHelpText('after', '\nSettings come from the environment, then from .env in this folder.');

program
	.command('init')
	.description('start a new site in a folder')
	.argument('[dir]', 'the folder', '.')
	.option('--wp <url>', "WordPress's address")
	.action(async (dir: string, options: { wp?: string }) => {
		await (await import('./init.ts')).init(dir, options, terminal);
	});

program
	.command('build')
	.description('build the static site')
	.option('--out <dir>', "where to put it (default: Astro's outDir, dist)")
	.action(async ({ out }: { out?: string }) => {
		const checked = settings();

		await (await import('./build.ts')).build(checked, out, terminal);
	});

program
	.command('serve')
	.description('serve the site, with previews, and update it on each webhook')
	.action(async () => {
		const checked = settings();

		await (await import('./serve.ts')).serveUntilStopped(checked, terminal);
	});

program
	.command('sync')
	.description('bring the store up to date, unless it is younger than CHISEL_CACHE_TTL')
	.option('--force', 'ask WordPress and each source, however young the store is')
	.option('--confirm-removal', 'follow a WordPress with another database, which lacks most items')
	.action(async (options: { force?: boolean; confirmRemoval?: boolean }) => {
		const checked = settings();

		await (await import('./sync.ts')).syncStore(checked, options, terminal);
	});

program
	.command('cache')
	.description('manage what Chisel has stored')
	.command('clear')
	.description('remove the store and cached values, on disk and in Redis; the served site stays')
	.action(async () => {
		const checked = settings();

		await (await import('./cache.ts')).clearCache(checked, terminal);
	});

program
	.command('doctor')
	.description("check the settings, WordPress's set-up, a delivery, media and Redis")
	.action(async () => {
		const checked = settings();

		await (await import('./doctor.ts')).doctor(checked, terminal);
	});

program
	.command('audit')
	.description('compare the last build with what WordPress shows a visitor; exits with 1 on a loss')
	.option('--json', 'print the report as JSON')
	.option('--limit <count>', 'the most addresses to check', positiveNumber, AUDIT_LIMIT)
	.action(async (options: { json?: boolean; limit: number }) => {
		const checked = settings();
		const isWhole = await (await import('./audit.ts')).audit(checked, options, terminal);

		process.exitCode = isWhole ? 0 : 1;
	});

function positiveNumber(text: string): number {
	if (!/^[1-9]\d*$/.test(text)) {
		throw new InvalidArgumentError('It must be a whole number, 1 or more.');
	}

	return Number(text);
}

/**
 * Checks Node's version and reads the settings, so that a fault is reported plainly before Astro
 * loads.
 */
function settings(): Settings {
	const { node } = process.versions;

	if (isTooOld(node)) {
		throw new Error(
			`This needs Node ${OLDEST_NODE} or later, and runs on ${node}. Install a newer Node, or give ` +
				'the site its own with "npm install --save-dev node@24", which "npx chisel" and the npm ' +
				'scripts then use. That package does not run on Alpine.',
		);
	}

	warnOfReplacedTarball(process.cwd(), terminal);
	settingHints(process.cwd()).forEach(terminal.warn);

	return loadSettings(process.cwd());
}

try {
	await program.parseAsync();
} catch (error) {
	terminal.error(messageOf(error));
	process.exit(1);
}
