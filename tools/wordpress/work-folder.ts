import { mkdirSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { temporaryFolder } from '../leftovers.ts';
import { CORE_FOLDERS } from './template.ts';

/** The temporary folder of one WordPress. */
export interface WorkFolder {
	path: string;
	documentRoot: string;
	/** Where OPcache keeps compiled files. */
	opcache: string;
	/** Removes all that belongs to this one WordPress. Only the first call does anything. */
	giveBack: () => Promise<void>;
}

const spare: string[] = [];

async function emptyFolder(folder: string, kept: string[]): Promise<void> {
	for (const name of readdirSync(folder).filter((each) => !kept.includes(each))) {
		await rm(join(folder, name), { recursive: true, force: true, maxRetries: 5 });
	}
}

/**
 * Gives a folder for a WordPress, if possible one that this process has used before. The core folders
 * and their compiled code stay in it, because making them is most of the work of a start.
 */
export function takeWorkFolder(): WorkFolder {
	const path = spare.pop() ?? temporaryFolder('wordpress').path;
	const [documentRoot, opcache] = [join(path, 'www'), join(path, 'opcache')];
	let givingBack: Promise<void> | undefined;

	async function giveBack(): Promise<void> {
		await emptyFolder(path, ['www', 'opcache']);
		await emptyFolder(documentRoot, CORE_FOLDERS);
		spare.push(path);
	}

	[documentRoot, opcache].forEach((folder) => mkdirSync(folder, { recursive: true }));

	return { path, documentRoot, opcache, giveBack: () => (givingBack ??= giveBack()) };
}
