import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

// Generous, since a test that passes never waits this long, and a busy machine is slow.
const TIMEOUT_MS = 300_000;

/** The end-to-end tests go first, so that the run does not end with one of them on one core. */
class SlowFirst extends BaseSequencer {
	override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
		const rank = ({ moduleId }: TestSpecification): number =>
			[/\/tests\/(package|start)\.test/, /\/tests\/[^/]+$/, /./].findIndex((each) =>
				each.test(moduleId),
			);

		return (await super.sort(files)).toSorted((one, other) => rank(one) - rank(other));
	}
}

export default defineConfig({
	test: {
		include: ['{client,plugin/src,site/src,tests,tools}/**/*.test.{ts,tsx}'],
		exclude: ['**/node_modules/**', 'tests/fixtures/**'],
		env: { ASTRO_TELEMETRY_DISABLED: '1' },
		// Each test file may run a WordPress, a build and a browser.
		maxWorkers: Math.min(availableParallelism(), 4),
		sequence: { sequencer: SlowFirst },
		testTimeout: TIMEOUT_MS,
		hookTimeout: TIMEOUT_MS,
		expect: { poll: { timeout: 60_000, interval: 100 } },
	},
});
