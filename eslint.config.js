import js from '@eslint/js';
import astro from 'eslint-plugin-astro';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const TESTS = ['tests/**', '**/tests/**', '**/*.test.{ts,tsx}'];

/** The client's stages, in order. Each may import those before it. */
const STAGES = [
	'settings',
	'urls',
	'words',
	'search',
	'wordpress',
	'store',
	'prepare',
	'sources',
	'plan',
	'engine',
	'astro',
	'publish',
	'serve',
	'build',
	'audit',
	'cli',
];

function forbidImports(files, regex, message) {
	return {
		files: [files],
		ignores: TESTS,
		rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
	};
}

const stageOrder = STAGES.map((stage, index) => {
	const later = [...STAGES.slice(index + 1), 'tools', 'site', 'tests'];
	const laterStage = `^(\\.\\./)+(${later.join('|')})/`;

	return forbidImports(
		`client/${stage}/**`,
		later.includes('astro') ? `${laterStage}|^astro($|[/:])` : laterStage,
		`A stage imports only earlier stages, and none before astro imports Astro: ${STAGES.join(', ')}.`,
	);
});

export default defineConfig(
	globalIgnores(['{dist,release,vendor,plugin/build}/', '**/{.astro,.cache,.chisel,dist}/']),
	js.configs.recommended,
	// oxlint.config.ts has the rules that need types.
	tseslint.configs.recommended,
	astro.configs.recommended,
	{
		linterOptions: { reportUnusedDisableDirectives: 'error' },
		rules: {
			eqeqeq: 'error',
			// The type checker knows each environment's globals.
			'no-undef': 'off',
			'@typescript-eslint/no-non-null-assertion': 'error',
			'@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
		},
	},
	{
		files: ['**/*.{ts,tsx}'],
		ignores: [...TESTS, '**/*.astro/*'],
		rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
	},
	{
		files: ['plugin/src/**/*.{ts,tsx}'],
		plugins: { 'react-hooks': reactHooks },
		rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
	},

	stageOrder,
	forbidImports(
		'site/**',
		'^chisel-wp/(?!(views|content|Blocks\\.astro)$)|^(\\.\\./)+(client|dist|plugin|tools)/',
		'The site reads WordPress only through its page, and chisel-wp/content.',
	),

	{
		files: ['**/*.cjs'],
		rules: { '@typescript-eslint/no-require-imports': 'off' },
	},
	{
		files: TESTS,
		rules: {
			'@typescript-eslint/no-explicit-any': 'off',
			'@typescript-eslint/no-non-null-assertion': 'off',
		},
	},
);
