import { join } from 'node:path';
import { build } from '../build.ts';
import { temporaryFolder } from '../leftovers.ts';
import { root, TSC } from '../paths.ts';
import { installSystemPackages } from '../system-packages.ts';
import { chosenCore, npmCore } from '../wordpress/core.ts';
import { installedTemplate } from '../wordpress/template.ts';
import { installPhpTools } from './php-tools.ts';
import { resultLine, summary, tallyReport, type Result, type Tally } from './results.ts';
import { phpunit, runTool, vitest, type Run } from './runners.ts';

const USAGE = 'Usage: npm test [-- lint | php <PHPUnit arguments> | ts <Vitest arguments>]';

const SCRIPT_CHECKS = {
	Formatting: 'node_modules/.bin/oxfmt --check',
	TypeScript: `${TSC} --singleThreaded`,
	'TypeScript (plugin)': `${TSC} --singleThreaded --project plugin`,
	'Astro check':
		'node_modules/.bin/astro check --root site --noSync --minimumFailingSeverity warning',
	ESLint: 'node_modules/.bin/eslint --max-warnings=0 --cache --cache-location=.cache/eslint',
	Oxlint: 'node_modules/.bin/oxlint',
};

const PHP_CHECKS = {
	PHP_CodeSniffer: 'vendor/bin/phpcs -q',
	PHPStan: 'vendor/bin/phpstan analyse --memory-limit=2G --no-progress',
};

async function measure(name: string, work: () => Promise<Tally>): Promise<Result> {
	const began = Date.now();
	const tally = await work();
	const result = { name, ...tally, seconds: Math.round((Date.now() - began) / 1000) };

	console.log(resultLine(result));

	return result;
}

function passed({ ok, output }: Run): boolean {
	if (!ok) console.error(output);

	return ok;
}

async function lint(checks: Record<string, string>): Promise<Result[]> {
	const results = [];

	for (const [name, command] of Object.entries(checks)) {
		const result = await measure(name, async () => {
			const env = { ASTRO_TELEMETRY_DISABLED: '1' };
			const ok = passed(await runTool(command.split(' '), { env }));

			return { passed: Number(ok), failed: Number(!ok), skipped: 0 };
		});

		results.push(result);
	}

	return results;
}

function suite(name: string, run: (report: string) => Promise<Run>): Promise<Result> {
	const report = join(temporaryFolder('report').path, 'junit.xml');

	return measure(name, async () => tallyReport(report, passed(await run(report))));
}

/** Installs what the tests need, apart from npm's packages. Each download runs beside the others. */
async function setUp(): Promise<void> {
	const system = installSystemPackages();

	// WordPress is installed here, so that the first tests do not each start installing it.
	await Promise.all([
		system.then(installPhpTools),
		Promise.all([system, chosenCore() ?? npmCore()]).then(installedTemplate),
	]);
}

async function everything(): Promise<Result[]> {
	const built = build();

	// These checks need only npm's packages, so they fill the wait for the other downloads.
	const scripts = built.then(() => lint(SCRIPT_CHECKS));

	await Promise.all([built, setUp()]);

	// Vitest's tests spend much of their time waiting on servers. The rest fills those gaps.
	const typescript = suite('Vitest', (report) =>
		vitest(['--reporter=default', '--reporter=junit', `--outputFile=${report}`], {
			stdio: 'inherit',
		}),
	);

	return [
		...(await scripts),
		...(await lint(PHP_CHECKS)),
		await suite('PHPUnit', (report) => phpunit(['--log-junit', report])),
		await typescript,
	];
}

function conclude(results: Result[]): boolean {
	console.log(summary(results));

	return results.every(({ failed }) => failed === 0);
}

/** Runs all the checks and tests, or one part of them. Gives whether they passed. */
export async function test([part, ...args]: string[]): Promise<boolean> {
	// The tests start Astro and the library dozens of times. With this, Node compiles them once.
	process.env.NODE_COMPILE_CACHE ??= join(root, '.cache/node');

	if (part !== undefined) {
		await installSystemPackages();
		await installPhpTools();
	}

	switch (part) {
		case undefined:
			return conclude(await everything());
		case 'lint':
			return conclude(await lint({ ...SCRIPT_CHECKS, ...PHP_CHECKS }));
		case 'php':
			return (await phpunit(args, { stdio: 'inherit' })).ok;
		case 'ts':
			return (await vitest(args, { stdio: 'inherit' })).ok;
		default:
			throw new Error(USAGE);
	}
}
