import { spawn } from 'node:child_process';
import { mkdtempSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Leftover } from './sweeper.ts';

export interface TemporaryFolder {
	path: string;
	remove: () => Promise<void>;
}

const leftovers = new Set<Leftover>();
let sweeper: Socket | undefined;

function startSweeper(): Socket {
	const child = spawn(process.execPath, [join(import.meta.dirname, 'sweeper.ts')], {
		detached: true,
		stdio: ['pipe', 'ignore', 'ignore'],
	});

	child.unref();

	return (child.stdin as Socket).unref();
}

function tellSweeper(): void {
	sweeper ??= startSweeper();
	sweeper.write(`${JSON.stringify([...leftovers])}\n`);
}

/** Has a process group or a folder cleared when this process ends. Returns what calls that off. */
export function sweepAtExit(leftover: Leftover): () => void {
	leftovers.add(leftover);
	tellSweeper();

	return () => {
		leftovers.delete(leftover);
		tellSweeper();
	};
}

/** A private folder that lasts no longer than this process, however it ends. */
export function temporaryFolder(name: string, parent = tmpdir()): TemporaryFolder {
	const path = realpathSync(mkdtempSync(join(parent, `chisel-${name}-`)));
	const release = sweepAtExit(path);

	return {
		path,
		async remove() {
			await rm(path, { recursive: true, force: true, maxRetries: 5 });
			release();
		},
	};
}
