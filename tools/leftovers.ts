import { spawn } from 'node:child_process';
import { mkdtempSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Leftover } from './cleanup-process.ts';

export interface TemporaryFolder {
	path: string;
	remove: () => Promise<void>;
}

const leftovers = new Set<Leftover>();
let cleanupInput: Socket | undefined;

function startCleanupProcess(): Socket {
	const child = spawn(process.execPath, [join(import.meta.dirname, 'cleanup-process.ts')], {
		detached: true,
		stdio: ['pipe', 'ignore', 'ignore'],
	});

	child.unref();

	return (child.stdin as Socket).unref();
}

function sendLeftovers(): void {
	cleanupInput ??= startCleanupProcess();
	cleanupInput.write(`${JSON.stringify([...leftovers])}\n`);
}

/** Arranges to end a process group or remove a folder at exit. Gives a function that cancels this. */
export function clearAtExit(leftover: Leftover): () => void {
	leftovers.add(leftover);
	sendLeftovers();

	return () => {
		leftovers.delete(leftover);
		sendLeftovers();
	};
}

/** Makes a private folder, which is removed when this process ends, however it ends. */
export function temporaryFolder(name: string, parent = tmpdir()): TemporaryFolder {
	const path = realpathSync(mkdtempSync(join(parent, `chisel-${name}-`)));
	const release = clearAtExit(path);

	return {
		path,
		async remove() {
			await rm(path, { recursive: true, force: true, maxRetries: 5 });
			release();
		},
	};
}
