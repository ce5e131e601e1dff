import { mkdirSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { temporaryFolder } from '../leftovers.ts';
import { CORE_FOLDERS } from './template.ts';

/** The temporary folder of one WordPress. */
export interface WorkFolder {
	path: string;
	documentRoot: string;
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
 * stay in it, because linking and removing their thousands of files is slow.
 */
export function takeWorkFolder(): WorkFolder {
	const path = spare.pop() ?? temporaryFolder('wordpress').path;
	const documentRoot = join(path, 'www');
	let givingBack: Promise<void> | undefined;

	async function giveBack(): Promise<void> {
		await emptyFolder(path, ['www']);
		await emptyFolder(documentRoot, CORE_FOLDERS);
		spare.push(path);
	}

	mkdirSync(documentRoot, { recursive: true });

	return { path, documentRoot, giveBack: () => (givingBack ??= giveBack()) };
}
