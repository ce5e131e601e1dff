import {
	constants,
	copyFileSync,
	existsSync,
	mkdirSync,
	readdirSync,
	renameSync,
	rmSync,
	statSync,
	utimesSync,
} from 'node:fs';
import { join } from 'node:path';
import { isDiskFull } from '../engine/disk-errors.ts';
import { count, messageOf } from '../log.ts';

/**
 * The folder in which the copies wait. It is inside the output, which may be a mount point. Astro's build
 * has this name for its own work in progress, so what a killed build leaves is known for a build's.
 */
const STAGING = '.prerender';

/** What makes one folder equal to another. Each copy is of a file, or of a whole folder that is new. */
interface Differences {
	copies: { from: string; to: string; isFolder: boolean }[];
	strays: string[];
}

/**
 * Makes a folder hold what another holds, and copies only the files that differ in size or time. As Astro
 * does, it leaves `.git` alone. Links would be quicker, but a tool that edits a built file would edit both.
 *
 * Nothing in `to` changes until every copy is made, so a full disk leaves the old output whole.
 */
export function mirror(from: string, to: string): void {
	const staging = join(to, STAGING);

	try {
		const { copies, strays } = stage(from, to, staging);

		takeAllSteps(to, [
			...strays.map((stray) => () => rmSync(stray, { recursive: true, force: true })),
			...copies.map((copy, at) => () => renameSync(join(staging, String(at)), copy.to)),
		]);
	} finally {
		rmSync(staging, { recursive: true, force: true });
	}
}

function stage(from: string, to: string, staging: string): Differences {
	const differences: Differences = { copies: [], strays: [] };

	try {
		rmSync(staging, { recursive: true, force: true });
		compare(from, to, differences);
		mkdirSync(staging, { recursive: true });

		differences.copies.forEach((copy, at) =>
			(copy.isFolder ? copyFolder : copyWithTime)(copy.from, join(staging, String(at))),
		);
	} catch (cause) {
		const fault = isDiskFull(cause) ? `The disk under ${to} is full` : `Cannot write to ${to}`;

		throw new Error(
			`${fault} (${messageOf(cause)}). The folder is as it was, so no edit or withdrawal has gone out.`,
			{ cause },
		);
	}

	return differences;
}

/** Takes every step, since one file that cannot be replaced must not hold up a withdrawal. Then throws if any failed. */
function takeAllSteps(folder: string, steps: (() => void)[]): void {
	const errors: unknown[] = [];

	function fails(step: () => void): boolean {
		try {
			step();
		} catch (error) {
			errors.push(error);

			return true;
		}

		return false;
	}

	// A new name may need room in its folder, which the replaced files have given back by the second try.
	const failed = steps.filter(fails).filter(fails);

	if (failed.length > 0) {
		throw new Error(
			`${count(failed.length, 'file')} in ${folder} could not be replaced or removed ` +
				`(${messageOf(errors.at(-1))}). All others are up to date.`,
			{ cause: errors.at(-1) },
		);
	}
}

function compare(from: string, to: string, differences: Differences): void {
	const wanted = new Map(
		readdirSync(from, { withFileTypes: true }).map((entry) => [entry.name, entry]),
	);
	const present = new Set<string>();

	for (const entry of existsSync(to) ? readdirSync(to, { withFileTypes: true }) : []) {
		const source = wanted.get(entry.name);

		if (source && (source.isDirectory() ? entry.isDirectory() : entry.isFile())) {
			present.add(entry.name);
		} else if (entry.name !== '.git') {
			differences.strays.push(join(to, entry.name));
		}
	}

	for (const [name, entry] of wanted) {
		const copy = { from: join(from, name), to: join(to, name), isFolder: entry.isDirectory() };

		if (present.has(name) && copy.isFolder) {
			compare(copy.from, copy.to, differences);
		} else if (!present.has(name) || differs(copy.from, copy.to)) {
			differences.copies.push(copy);
		}
	}
}

function differs(source: string, copy: string): boolean {
	const [wanted, old] = [statSync(source), statSync(copy)];

	return old.size !== wanted.size || Math.abs(old.mtimeMs - wanted.mtimeMs) > 0.01;
}

function copyFolder(from: string, to: string): void {
	mkdirSync(to);

	for (const entry of readdirSync(from, { withFileTypes: true })) {
		(entry.isDirectory() ? copyFolder : copyWithTime)(join(from, entry.name), join(to, entry.name));
	}
}

function copyWithTime(source: string, copy: string): void {
	const seconds = statSync(source).mtimeMs / 1000;

	copyFileSync(source, copy, constants.COPYFILE_FICLONE);
	utimesSync(copy, seconds, seconds);
}
