import { deflateSync, inflateSync } from 'node:zlib';

/** One atomic write. */
export interface Write {
	/** Write only while this record still holds this value. */
	expect?: { name: string; value: Buffer | null };
	/** Remove every record first. */
	wipe?: boolean;
	set?: Iterable<[name: string, value: Buffer]>;
	remove?: readonly string[];
}

/** Named values, on disk or in Redis. */
export interface Records {
	get(names: readonly string[]): Promise<(Buffer | null)[]>;
	/** The records whose names start with `<group>/`. */
	list(group: string): Promise<[name: string, value: Buffer][]>;
	/** Gives `false`, and writes nothing, when `expect` does not hold. */
	write(write: Write): Promise<boolean>;
	/** Removes everything, also when it is damaged. */
	destroy(): Promise<void>;
}

/** What was stored cannot be read. */
export class DamagedRecordsError extends Error {}

export function isExpected(found: Buffer | null | undefined, expected: Buffer | null): boolean {
	return found && expected ? found.equals(expected) : !found && !expected;
}

/** Compresses, which also adds a checksum. */
export function pack(json: string): Buffer {
	// zlib's result, like any small Buffer, is a view that would keep a far larger block alive.
	return Buffer.from(new Uint8Array(deflateSync(json, { level: 1 })).buffer);
}

export function unpack(packed: Buffer): string {
	return orDamaged(() => inflateSync(packed).toString());
}

export function toRecord(value: unknown): Buffer {
	return Buffer.from(JSON.stringify(value));
}

export function fromRecord(record: Buffer): unknown {
	return orDamaged((): unknown => JSON.parse(record.toString()));
}

function orDamaged<Value>(read: () => Value): Value {
	try {
		return read();
	} catch (cause) {
		throw new DamagedRecordsError('a record cannot be read', { cause });
	}
}
