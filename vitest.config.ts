import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Generous, since a test that passes never waits this long, and a busy machine is slow.
const TIMEOUT_MS = 300_000;

export default defineConfig({
	test: {
		include: ['{client,plugin/src,site/src,tests,tools}/**/*.test.{ts,tsx}'],
		exclude: ['**/node_modules/**', 'tests/fixtures/**'],
		env: { ASTRO_TELEMETRY_DISABLED: '1' },
		// Each test file may run a WordPress, a build and a browser.
		maxWorkers: Math.min(availableParallelism(), 4),
		testTimeout: TIMEOUT_MS,
		hookTimeout: TIMEOUT_MS,
		expect: { poll: { timeout: 60_000, interval: 100 } },
	},
});
