/** Reads the code examples of the README and the docs, so that tests run the very lines that users do. */
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../tools/paths.ts';

export interface Example {
	page: string;
	heading: string;
	language: string;
	code: string;
	/** The project's file that the example is or changes, from the comment in its first line. */
	path: string | undefined;
}

const PAGES = ['README.md', 'docs/*.md', 'examples/*/README.md'];

/** Matches a heading, or a fenced block with its indent and language. */
const HEADING_OR_BLOCK = /^#+ (.*)|^( *)```(\w*)\n([^]*?)^ *```$/gm;

function examplesOf(page: string): Example[] {
	const found = [];
	let heading = '';

	for (const match of readFileSync(join(root, page), 'utf8').matchAll(HEADING_OR_BLOCK)) {
		const [, title, indent, language, lines] = match;

		if (title) {
			heading = title;
			continue;
		}

		const code = lines.replace(new RegExp(`^${indent}`, 'gm'), '');
		const path = /^(?:---\n| )?\/\/ (\S+\.\w+)\n/.exec(code)?.[1];

		found.push({ page, heading, language, code, path });
	}

	return found;
}

export const EXAMPLES = globSync(PAGES, { cwd: root }).sort().flatMap(examplesOf);

/** Gives the code of the first example in a language under a heading, with its placeholders filled. */
export function example(heading: string, language: string, fill: Record<string, string> = {}) {
	const found = EXAMPLES.find((each) => each.heading === heading && each.language === language);

	if (!found) {
		throw new Error(`The docs have no example in ${language} under "${heading}".`);
	}

	return Object.entries(fill).reduce((code, pair) => code.replaceAll(...pair), found.code);
}

/** Changes a file as a `diff` example says. Blank lines part its hunks, and its first line is the path. */
export function applyDiff(text: string, diff: string): string {
	return diff
		.slice(diff.indexOf('\n') + 1)
		.trimEnd()
		.split('\n\n')
		.reduce((result, hunk) => {
			const without = (sign: string) =>
				hunk
					.split('\n')
					.filter((line) => !line.startsWith(sign))
					.map((line) => line.slice(1))
					.join('\n');

			if (!result.includes(without('+'))) {
				throw new Error(`The file lacks these lines:\n${without('+')}`);
			}

			return result.replace(without('+'), () => without('-'));
		}, text);
}
