// Finds the slips in a project's settings that are no error, but that hardly anyone means.

import { distance } from 'fastest-levenshtein';
import { type Assignment, assignmentsIn, readEnvFiles } from './env-file.ts';
import { SETTING_NAMES, withoutBlanks } from './settings.ts';

const PREFIX = 'CHISEL_';

/** The names that Chisel reads. The sources read their keys themselves. */
const KNOWN = [...SETTING_NAMES, 'CHISEL_YOUTUBE_KEY', 'CHISEL_INSTAGRAM_TOKEN'];

/** Lists hints for a project's settings. No hint quotes a value, since some values are secrets. */
export function settingHints(root: string, environment = process.env): string[] {
	const inFiles = withoutBlanks(readEnvFiles(root));
	const inEnvironment = withoutBlanks(environment);
	const unset = KNOWN.filter((name) => name.startsWith(PREFIX))
		.filter((name) => !(name in inFiles))
		.filter((name) => !(name in inEnvironment));
	const written = new Set([
		...Object.keys(inFiles),
		// The rest of the environment belongs to other programs.
		...Object.keys(inEnvironment).filter((name) => name.toUpperCase().startsWith(PREFIX)),
	]);
	const used = assignmentsIn(root).filter(
		({ name }) => KNOWN.includes(name) && !(name in inEnvironment),
	);

	return [
		...new Set([
			...[...written].flatMap((name) => misspelling(name, unset) ?? []),
			...used.flatMap((assignment) => cutValue(assignment) ?? []),
			...used.flatMap((assignment) => conflict(assignment, used) ?? []),
		]),
	];
}

function misspelling(name: string, unset: string[]): string | undefined {
	const upper = name.toUpperCase();
	const nearest = unset.toSorted((a, b) => distance(upper, a) - distance(upper, b));
	const meant =
		nearest.find((setting) => differsByAWord(upper, setting)) ??
		nearest.find((setting) => distance(upper, setting) <= 2);

	if (KNOWN.includes(name) || !meant) {
		return undefined;
	}

	return `${name} is not a setting of Chisel, so it is ignored. Did you mean ${meant}?`;
}

/** Tells whether a name is a setting's with one word more or fewer. */
function differsByAWord(name: string, setting: string): boolean {
	const [words, wanted] = [new Set(name.split('_')), new Set(setting.split('_'))];

	return name.startsWith(PREFIX) && words.symmetricDifference(wanted).size === 1;
}

function cutValue({ file, name, written }: Assignment): string | undefined {
	if (!/^(?!\s*["'`])[^#]*(?<!\s)#/.test(written)) {
		return undefined;
	}

	return `${name} in ${file} is cut off at its #, which starts a comment. Put the value in double quotes.`;
}

function conflict({ file, name, value }: Assignment, all: Assignment[]): string | undefined {
	const differs = (other: Assignment): boolean =>
		other.file === file && other.name === name && other.value !== '' && other.value !== value;

	if (value === '' || !all.some(differs)) {
		return undefined;
	}

	return `${name} has two values in ${file}, and the last one counts. Delete the other line.`;
}
