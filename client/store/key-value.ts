import { deflateSync, inflateSync } from 'node:zlib';

/** Describes one atomic change to the records. */
export interface Write {
	/** The write happens only if this record still holds this value. */
	expect?: { name: string; value: Buffer | null };
	/** Whether to remove every record first. */
	wipe?: boolean;
	set?: Iterable<[name: string, value: Buffer]>;
	remove?: readonly string[];
}

/** Stores named binary values, on disk or in Redis. */
export interface KeyValues {
	get(names: readonly string[]): Promise<(Buffer | null)[]>;
	/** Gives the records whose names start with `<group>/`. */
	list(group: string): Promise<[name: string, value: Buffer][]>;
	/** Applies a write. Gives `false`, and writes nothing, when `expect` does not hold. */
	write(write: Write): Promise<boolean>;
	/** Removes every record, even if the storage is damaged. */
	destroy(): Promise<void>;
}

/** Thrown when stored records cannot be read. */
export class DamagedRecordsError extends Error {}

/** Tells whether a record holds the expected bytes, where `null` expects no record. */
export function isExpected(found: Buffer | null | undefined, expected: Buffer | null): boolean {
	return found && expected ? found.equals(expected) : !found && !expected;
}

/** Compresses JSON for storage. The zlib format includes a checksum, so damage is noticed. */
export function pack(json: string): Buffer {
	// Copy zlib's result, which is a view that would keep a far larger block of memory alive.
	return Buffer.from(new Uint8Array(deflateSync(json, { level: 1 })).buffer);
}

/** Decompresses what `pack` made. */
export function unpack(packed: Buffer): string {
	return orDamaged(() => inflateSync(packed).toString());
}

/** Encodes a small value as a JSON record. */
export function toRecord(value: unknown): Buffer {
	return Buffer.from(JSON.stringify(value));
}

/** Decodes what `toRecord` made. */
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
