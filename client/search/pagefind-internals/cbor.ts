// Reads and writes the part of CBOR (RFC 8949) that Pagefind's index uses: integers, text and lists.

/** A value in that part of CBOR. */
export type Value = number | string | Value[];

const TYPES = { positive: 0, negative: 1, text: 3, list: 4 };
/** The greatest number that fits in a value's first byte. Greater ones follow in 1, 2 or 4 bytes. */
const MOST_INLINE = 23;

/** Decodes one value. Throws on any other type, and unless the value fills the bytes. */
export function decode(bytes: Buffer): Value {
	let at = 0;

	function next(): Value {
		const first = bytes.readUInt8(at++);
		let number = first & 31;

		if (number > MOST_INLINE) {
			const length = 1 << (number - MOST_INLINE - 1);

			number = bytes.readUIntBE(at, length);
			at += length;
		}

		switch (first >> 5) {
			case TYPES.positive:
				return number;
			case TYPES.negative:
				return -1 - number;
			case TYPES.text:
				return bytes.toString('utf8', at, (at += number));
			case TYPES.list: {
				const list = [];

				while (list.length < number) {
					list.push(next());
				}

				return list;
			}
			default:
				throw new Error(`CBOR's type ${first >> 5} is not known.`);
		}
	}

	const value = next();

	if (at !== bytes.length) {
		throw new Error('The CBOR does not end with its value.');
	}

	return value;
}

/** Encodes one value, in at most `mostBytes` bytes. */
export function encode(value: Value, mostBytes: number): Buffer {
	const bytes = Buffer.alloc(mostBytes);
	let at = 0;

	function head(type: number, number: number): void {
		if (number <= MOST_INLINE) {
			at = bytes.writeUInt8((type << 5) | number, at);

			return;
		}

		const power = Number(number > 0xff) + Number(number > 0xffff);

		at = bytes.writeUInt8((type << 5) | (MOST_INLINE + 1 + power), at);
		at = bytes.writeUIntBE(number, at, 1 << power);
	}

	function write(each: Value): void {
		if (typeof each === 'number') {
			head(each < 0 ? TYPES.negative : TYPES.positive, each < 0 ? -1 - each : each);
		} else if (typeof each === 'string') {
			head(TYPES.text, Buffer.byteLength(each));
			at += bytes.write(each, at);
		} else {
			head(TYPES.list, each.length);
			each.forEach(write);
		}
	}

	write(value);

	return bytes.subarray(0, at);
}
