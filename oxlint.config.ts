// Runs the rules of typescript-eslint that need types. ESLint runs all others, but would take six
// times as long over these.
import { defineConfig, type DummyRuleMap } from 'oxlint';
import tseslint from 'typescript-eslint';

const rules = tseslint.configs.recommendedTypeCheckedOnly
	.flatMap((config) => Object.entries(config.rules ?? {}))
	.filter(([name]) => name.startsWith('@typescript-eslint/'));

export default defineConfig({
	options: { typeAware: true },
	plugins: ['typescript'],
	categories: { correctness: 'off' },
	rules: Object.fromEntries(rules) as DummyRuleMap,
	// `astro check` covers components and the example. Tests and configuration belong to no TypeScript project.
	ignorePatterns: ['*.{astro,cjs,mjs}', '/*.{js,ts}', 'examples/', 'tests/', '*.test.{ts,tsx}'],
});
