import { createContext, Script } from 'node:vm';
import { RE2JS } from 're2js';

/** What a pattern has matched in a text. */
export interface Match {
	start: number;
	/** The whole match, and then each group. */
	groups: (string | null | undefined)[];
}

/** Finds the first match of a pattern in a text. */
export type Pattern = (text: string) => Match | undefined;

/** How long a pattern that needs backtracking may take over one address. It then counts as no match. */
const TIME_LIMIT_MS = 10;

/** Matches one piece of a pattern: an escape, a class, a count or a character. */
const TOKEN =
	/\\(?:[xpPkg]\{[^}]*\}|x[\da-f]{1,2}|[pPc].|\d+|.)|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\{[\d,]+\}|./gisu;

const EXEC = new Script('regex.exec(text)');
let sandbox: { regex?: RegExp; text?: string } | undefined;

/**
 * Compiles a pattern that was written for PHP, or gives `undefined` if that cannot be done. RE2 takes
 * linear time whatever the pattern. It lacks look-around and back-references, which run under a time
 * limit instead.
 */
export function compile(source: string, ignoresCase = false): Pattern | undefined {
	try {
		const regex = RE2JS.compile(source, RE2JS.DOTALL | (ignoresCase ? RE2JS.CASE_INSENSITIVE : 0));

		return (text) => {
			const matcher = regex.matcher(text);

			if (!matcher.find()) {
				return undefined;
			}

			const groups = Array.from({ length: regex.groupCount() + 1 }, (_, at) => matcher.group(at));

			return { start: matcher.start(), groups };
		};
	} catch {
		const regex = asRegExp(source, ignoresCase);

		return regex && ((text) => execInTime(regex, text));
	}
}

/** Compiles a pattern with JavaScript's own engine, or gives `undefined` if the syntax is foreign to it. */
export function asRegExp(source: string, ignoresCase = false): RegExp | undefined {
	try {
		return new RegExp(source, ignoresCase ? 'is' : 's');
	} catch {
		return undefined;
	}
}

function execInTime(regex: RegExp, text: string): Match | undefined {
	const began = process.threadCpuUsage();

	sandbox = Object.assign(sandbox ?? createContext({}), { regex, text });

	for (;;) {
		try {
			const found = EXEC.runInContext(sandbox, {
				timeout: TIME_LIMIT_MS,
			}) as RegExpExecArray | null;

			return found ? { start: found.index, groups: [...found] } : undefined;
		} catch {
			// On a busy machine the time can pass before the pattern has run, so only CPU time counts.
			const { user, system } = process.threadCpuUsage(began);

			if (user + system >= TIME_LIMIT_MS * 1000) {
				return undefined;
			}
		}
	}
}

/** Gives the longest text that every match of a pattern holds, in lower case. It may be `''`. */
export function requiredText(source: string): string {
	const runs = [''];
	let depth = 0;

	// Quoting and free spacing change what every later character means.
	if (/\\Q|\(\?\w*x/.test(source)) {
		return '';
	}

	for (const token of source.match(TOKEN) ?? []) {
		const run = runs.pop() ?? '';

		depth += Number(token === '(') - Number(token === ')');

		if (token === '|' && depth === 0) {
			return '';
		}

		if (depth === 0 && /^(?:\\\W|[^\\^$.*+?(){[])$/.test(token)) {
			runs.push(run + token.slice(-1));
		} else {
			// A count may leave the character before it out.
			runs.push(/^[*?{]/.test(token) ? run.slice(0, -1) : run, '');
		}
	}

	return runs.reduce((longest, run) => (run.length > longest.length ? run : longest)).toLowerCase();
}
