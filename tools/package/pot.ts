/** Makes the plugin's translation template, with @wp-blocks/make-pot. */
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { temporaryFolder } from '../leftovers.ts';
import { root } from '../paths.ts';
import { run } from '../processes.ts';

const MAKE_POT = join(root, 'node_modules/.bin/makepot');

const OPTIONS = [
	'--slug=chisel',
	'--translation-domains=chisel',
	'--charset=utf-8',
	'--skip-audit',
	'--silent',
];

/** A call as webpack writes it: `(0,i18n.__)(`. */
const BUNDLED_CALL = /\(0,[\w$]+\.(__|_x|_nx?)\)\(/g;

/** A comment for translators, whatever stands between, and the start of the next call. */
const COMMENT_AND_CALL =
	/\/[*/] *translators: *(.*?) *(?:\*\/|$)([^]*?)(\\?\b(?:esc_html|esc_attr)?_(?:_|e|x|ex|nx?)\()/gim;

/** Rewrites code into the forms that make-pot knows: plain calls, each right after its comment. */
function simplify(code: string): string {
	return code.replace(BUNDLED_CALL, ' $1(').replace(COMMENT_AND_CALL, '$2/* translators: $1 */$3');
}

/**
 * Gives the texts of a block.json as calls. make-pot must not see the file itself: it would ask
 * wordpress.org for a schema, and it swaps each text with its context.
 */
function blockCalls(json: string): string {
	const block = JSON.parse(json) as { title: string; description: string; keywords?: string[] };
	const texts = [
		[block.title, 'block title'],
		[block.description, 'block description'],
		...(block.keywords ?? []).map((keyword) => [keyword, 'block keyword']),
	];

	return texts.map((args) => `_x(${JSON.stringify(args).slice(1, -1)}, 'chisel');`).join('');
}

/** Gives the files that make-pot is to read, by their paths. */
function* inputs(files: Map<string, Buffer>): Generator<[string, string]> {
	for (const [name, bytes] of files) {
		// make-pot never looks in a folder called build.
		const path = name.replace(/^build\//, 'built/');

		if (name.endsWith('/block.json')) yield [`${path}.js`, blockCalls(String(bytes))];
		if (/\.(js|php)$/.test(name)) yield [path, simplify(String(bytes))];
	}
}

/** Mends make-pot's output: the real paths, and comments of the kind that reaches translators. */
function restore(template: string): string {
	const start = template.indexOf('msgid ""');
	const entries = template
		.slice(start)
		.replace(/^#: built\//gm, '#: build/')
		.replaceAll('/block.json.js:1', '/block.json')
		.replace(/^# /gm, '#. translators: ');

	return template.slice(0, start) + entries;
}

/**
 * Gives the translation template for the plugin's files, which are keyed by their paths within it.
 * It scans the built scripts, because WordPress finds a script's translations by that path.
 */
export async function pot(files: Map<string, Buffer>): Promise<string> {
	const folder = temporaryFolder('pot');
	const cwd = join(folder.path, 'chisel');

	try {
		for (const [path, code] of inputs(files)) {
			await mkdir(dirname(join(cwd, path)), { recursive: true });
			await writeFile(join(cwd, path), code);
		}

		await run(process.execPath, [MAKE_POT, '.', 'languages', ...OPTIONS], { cwd });

		return restore(await readFile(join(cwd, 'languages/chisel.pot'), 'utf8'));
	} finally {
		await folder.remove();
	}
}
