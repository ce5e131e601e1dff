/** Finds the text that a plugin's files ask WordPress to translate. */
import { Engine } from 'php-parser';
import ts from 'typescript';

export interface Message {
	text: string;
	plural?: string;
	context?: string;
	comment?: string;
}

/** What each function's leading arguments are. PHP's `esc_html_` and `esc_attr_` forms match too. */
const SIGNATURES: Record<string, (keyof Message | 'count')[]> = {
	__: ['text'],
	_e: ['text'],
	_x: ['text', 'context'],
	_ex: ['text', 'context'],
	_n: ['text', 'plural'],
	_nx: ['text', 'plural', 'count', 'context'],
};

const TRANSLATORS_COMMENT = /translators:[^]*?(?=\s*(?:\*\/|$))/i;

/** A call's message, if it translates. Its arguments are undefined unless they are plain strings. */
function messageOf(name: string, args: (string | undefined)[], comment?: string): Message[] {
	const key = name.replace(/^\\?(esc_html|esc_attr)?/, '');
	const signature = Object.hasOwn(SIGNATURES, key) ? SIGNATURES[key] : undefined;
	const parts = Object.fromEntries(signature?.map((part, index) => [part, args[index]]) ?? []);
	const { text, plural, context } = parts;

	return text && args.at(-1) === 'chisel' ? [{ text, plural, context, comment }] : [];
}

interface PhpNode {
	kind?: string;
	value?: string;
	what?: { name?: string };
	arguments?: PhpNode[];
	loc?: { start: { line: number }; end: { line: number } };
}

function* phpNodes(node: unknown): Generator<PhpNode> {
	if (typeof node !== 'object' || node === null) return;

	yield node;
	for (const child of Object.values(node)) yield* phpNodes(child);
}

export function phpMessages(source: string, file: string): Message[] {
	const engine = new Engine({ parser: { extractDoc: true }, ast: { withPositions: true } });
	const nodes = [...phpNodes(engine.parseCode(source, file))];
	const comments = nodes.filter(({ kind }) => kind?.startsWith('comment'));

	return nodes.flatMap(({ kind, what, arguments: args = [], loc }) => {
		if (kind !== 'call' || typeof what?.name !== 'string' || !loc) return [];

		const { line } = loc.start;
		const above = comments.find((each) => lastLine(each) === line || lastLine(each) === line - 1);
		const strings = args.map((each) => (each.kind === 'string' ? each.value : undefined));

		return messageOf(what.name, strings, above?.value?.match(TRANSLATORS_COMMENT)?.[0]);
	});
}

/** A `//` comment ends with its line break, and so at the start of the next line. */
function lastLine({ kind, loc }: PhpNode): number | undefined {
	return kind === 'commentline' ? loc?.start.line : loc?.end.line;
}

/** Reads a built script, since that is the file that WordPress looks up translations by. */
export function scriptMessages(source: string, file: string): Message[] {
	const messages: Message[] = [];
	let searched = 0;

	function visit(node: ts.Node): void {
		if (ts.isCallExpression(node)) {
			// Webpack writes `(0, i18n.__)(…)`.
			const name = /(\w+)\)?$/.exec(source.slice(node.expression.end - 8, node.expression.end));
			const strings = node.arguments.map((each) =>
				ts.isStringLiteralLike(each) ? each.text : undefined,
			);
			const [message] = messageOf(name?.[1] ?? '', strings);

			if (message) {
				// The minifier keeps these comments, somewhere ahead of their call.
				const comment = source
					.slice(searched, node.end)
					.match(/translators:.*?(?=\s*(?:\*\/|\n))/is);

				messages.push({ ...message, comment: comment?.[0] });
				searched = node.end;
			}
		}

		ts.forEachChild(node, visit);
	}

	visit(ts.createSourceFile(file, source, ts.ScriptTarget.Latest));

	return messages;
}

export function blockMessages(source: string): Message[] {
	const {
		title,
		description,
		keywords = [],
	} = JSON.parse(source) as {
		title: string;
		description: string;
		keywords?: string[];
	};

	return [
		{ text: title, context: 'block title' },
		{ text: description, context: 'block description' },
		...keywords.map((text) => ({ text, context: 'block keyword' })),
	];
}

export function headerMessages(source: string): Message[] {
	return [...source.matchAll(/^ \* (Plugin Name|Description): +(.+)$/gm)].map(
		([, field, text = '']) => ({ text, comment: `${field} of the plugin` }),
	);
}
