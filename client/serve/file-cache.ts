import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { digest } from '../digest.ts';

/** The encodings in which files are sent, the best first. */
export const ENCODINGS = ['br', 'gzip'] as const;

type Encoding = (typeof ENCODINGS)[number] | 'identity';

/** A file as it is sent. `etag` depends on the content alone, and so is the same on every replica. */
export interface Encoded {
	bytes: Buffer;
	etag: string;
}

const KEPT_BYTES = 16 * 2 ** 20;

const ENCODERS: Record<Encoding, (bytes: Buffer) => Buffer | Promise<Buffer>> = {
	br: (bytes) =>
		promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
	gzip: promisify(gzip),
	identity: (bytes) => bytes,
};

/** Keeps the text files that are asked for most, so that each version of one is read and compressed once. */
export class FileCache {
	readonly #files = new LRUCache<string, Encoded, { file: string; encoding: Encoding }>({
		maxSize: KEPT_BYTES,
		sizeCalculation: ({ bytes }) => bytes.length + 500,
		ignoreFetchAbort: true,
		async fetchMethod(_key, _stale, { context: { file, encoding } }) {
			const bytes = await readFile(file);

			// A copy, because zlib's result is part of a larger buffer, which would otherwise be kept whole.
			const encoded = Buffer.from(new Uint8Array(await ENCODERS[encoding](bytes)).buffer);

			return { bytes: encoded, etag: `W/"${digest(bytes)}"` };
		},
	});

	/** Gives a file as it is now, or nothing if there is none. */
	async read(file: string, encoding: Encoding): Promise<Encoded | undefined> {
		try {
			const { ino, ctimeMs, size } = statSync(file);

			return await this.#files.fetch([file, encoding, ino, ctimeMs, size].join(), {
				context: { file, encoding },
			});
		} catch {
			return undefined;
		}
	}
}
