// Runs Pagefind on some pages of a site.

import { execFile } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readFileSync, statfsSync, writeFileSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '../log.ts';
import { withoutIndex } from '../urls/paths.ts';
import { languagesOf, pageIdsOf, programPath } from './pagefind-internals/files.ts';
import type { Pages } from './searchable.ts';

/** The room that Pagefind needs for a small index, with its own scripts. */
const LEAST_ROOM_BYTES = 2 * 2 ** 20;
const SERVICE_TIMEOUT_MS = 60_000;

/** One index of Pagefind's. */
export interface Indexed {
	languages: string[];
	/** For each page's file: the digest of its text, and its ID unless Pagefind found nothing to index. */
	pages: Map<string, [digest: string, id?: string | undefined]>;
}

interface Run {
	/** The folder of the site, and an empty one. The index is written to `output` in the latter. */
	site: string;
	work: string;
	isUrgent: boolean;
	signal: AbortSignal | undefined;
}

/** Indexes some of a site's pages, as they are when this is called. */
export async function runPagefind(pages: Pages, run: Run): Promise<Indexed> {
	const output = join(run.work, 'output');
	const taken = [...pages].filter(([file]) => existsSync(join(run.site, file)));
	const files = taken.map(([file]) => file);

	if (taken.length === 0) {
		return { languages: [], pages: new Map() };
	}

	try {
		await (run.isUrgent ? inService : inOwnProcess)(files, output, run);
	} catch (cause) {
		throw new Error(`Pagefind could not index the site: ${messageOf(cause)}`, { cause });
	}

	const ids = await pageIdsOf(output);
	const urls = new Set(files.map(withoutIndex));
	const stray = ids.keys().find((url) => !urls.has(url));

	// Its text could never be withdrawn.
	if (stray !== undefined) {
		throw new Error(`Pagefind has indexed ${stray}, which is no page of the site.`);
	}

	return {
		languages: languagesOf(output),
		pages: new Map(taken.map(([file, digest]) => [file, [digest, ids.get(withoutIndex(file))]])),
	};
}

/** Indexes a few pages in a process that stays, since starting one costs a large server more than the work. */
async function inService(files: string[], outputPath: string, { site, work }: Run): Promise<void> {
	const { bavail, bsize, blocks } = statfsSync(work);

	// A full disk makes that process crash, which Pagefind's library never notices.
	if (blocks > 0 && bavail * bsize < LEAST_ROOM_BYTES) {
		throw Object.assign(new Error('the disk is full.'), { code: 'ENOSPC' });
	}

	const pages = files.map((file) => ({
		sourcePath: file.slice(1),
		content: readFileSync(join(site, file), 'utf8'),
	}));
	const pagefind = await import('pagefind');
	// After any other crash, closing the process ends the wait.
	const timer = setTimeout(() => void pagefind.close(), SERVICE_TIMEOUT_MS);

	try {
		const { index, errors } = await pagefind.createIndex();

		for (const page of pages) {
			await index?.addHTMLFile(page);
		}

		errors.push(...((await index?.writeFiles({ outputPath }))?.errors ?? []));
		await index?.deleteIndex();

		if (errors.length > 0) {
			throw new Error(errors.join(' '));
		}
	} catch (error) {
		await pagefind.close();
		throw error;
	} finally {
		clearTimeout(timer);
	}
}

/** Indexes many pages in a process of low priority, whose memory is freed when it ends. */
async function inOwnProcess(
	files: string[],
	output: string,
	{ site, work, signal }: Run,
): Promise<void> {
	const input = join(work, 'input');

	files.forEach((file) => take(join(site, file), join(input, file)));

	const running = promisify(execFile)(
		await programPath(),
		['--site', input, '--output-path', output, '--silent'],
		// A second thread costs Pagefind more than it gains.
		{ cwd: work, env: { ...process.env, RAYON_NUM_THREADS: '1' }, signal },
	);

	if (running.child.pid) {
		setPriority(
			running.child.pid,
			Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL),
		);
	}

	await running;
}

/** Takes a page as it is now. A link will do, since a page is replaced and never written to. */
function take(file: string, to: string): void {
	mkdirSync(dirname(to), { recursive: true });

	try {
		linkSync(file, to);
	} catch {
		writeFileSync(to, readFileSync(file));
	}
}
