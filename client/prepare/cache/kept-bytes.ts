import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BLOCK_BYTES = 4 * 2 ** 20;

/** Some values, one after another: in memory, or else in a file that has no name. */
interface Block {
	at: Buffer | number;
	used: number;
}

/** Bytes that may have been moved out of memory. */
export type Kept = [block: Block, start: number, length: number];

const files = new FinalizationRegistry(closeSync);

/**
 * Keeps the bodies of a large site out of memory. The cache's database would not do, since it holds only the
 * newest version of each, and another process may write to it.
 */
export class KeptBytes {
	readonly #folder: string;
	#block: Block = { at: Buffer.alloc(0), used: 0 };

	constructor(folder: string) {
		this.#folder = folder;
	}

	keep(bytes: Uint8Array): Kept {
		const block = this.#block;

		if (typeof block.at !== 'number' && block.used + bytes.length <= block.at.length) {
			block.at.set(bytes, block.used);
			block.used += bytes.length;

			return [block, block.used - bytes.length, bytes.length];
		}

		if (block.used > 0) {
			this.#moveToDisk(block);
		}

		this.#block = { at: Buffer.allocUnsafeSlow(Math.max(BLOCK_BYTES, bytes.length)), used: 0 };

		return this.keep(bytes);
	}

	#moveToDisk(block: Block): void {
		const name = join(this.#folder, `.bodies-${randomUUID()}`);

		try {
			writeFileSync(name, (block.at as Buffer).subarray(0, block.used));
			block.at = openSync(name, 'r');
			files.register(block, block.at);
		} catch {
			// On a full disk, the block stays in memory.
		} finally {
			rmSync(name, { force: true });
		}
	}
}

/** Reads bytes that were kept. */
export function readKept([{ at }, start, length]: Kept): Buffer {
	if (typeof at !== 'number') {
		return at.subarray(start, start + length);
	}

	const bytes = Buffer.allocUnsafe(length);

	readSync(at, bytes, 0, length, start);

	return bytes;
}
