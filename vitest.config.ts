import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

// The time limit is generous because a busy machine is slow. A passing test never waits this long.
const TIMEOUT_MS = 300_000;

/**
 * Runs the end-to-end tests first, so that the run does not end with one of them alone on one core.
 */
class SlowFirst extends BaseSequencer {
	override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
		const rank = ({ moduleId }: TestSpecification): number =>
			[/\/tests\/(readme|random-edits|start|own-project)\.test/, /\/tests\/[^/]+$/, /./].findIndex(
				(each) => each.test(moduleId),
			);

		return (await super.sort(files)).toSorted((one, other) => rank(one) - rank(other));
	}
}

export default defineConfig({
	test: {
		exclude: ['**/node_modules/**', 'tests/fixtures/**'],
		projects: [
			// These files share their processes, which saves loading packages and laying out WordPress for each.
			{
				extends: true,
				test: { name: 'shared', include: ['{client,tests}/**/*.test.ts'], isolate: false },
			},
			// These replace globals and variables that modules read as they load.
			{
				extends: true,
				test: { name: 'apart', include: ['{plugin/src,tools}/**/*.test.{ts,tsx}'] },
			},
		],
		env: { ASTRO_TELEMETRY_DISABLED: '1' },
		// One worker more than there are cores fills the time that tests spend waiting. The limit is
		// low because each test file may run a WordPress, a build and a browser.
		maxWorkers: Math.min(availableParallelism() + 1, 4),
		sequence: { sequencer: SlowFirst },
		testTimeout: TIMEOUT_MS,
		hookTimeout: TIMEOUT_MS,
		expect: { poll: { timeout: 60_000, interval: 100 } },
	},
});
