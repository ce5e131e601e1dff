import { isAscii, isUtf8 } from 'node:buffer';
import { parseFeed } from 'feedsmith';
import { SourceError } from './source.ts';

/** Matches the end of a whole feed, which a cache or a plugin may follow with comments. */
const CLOSING_TAG = /<\/(?:rss|feed|rdf:RDF)\s*>/i;

/** Parses a reply as a feed, in whatever encoding it comes. */
export async function readFeed(reply: Response): Promise<ReturnType<typeof parseFeed<string>>> {
	const text = decode(
		Buffer.from(await reply.arrayBuffer()),
		reply.headers.get('content-type') ?? '',
	);
	const prolog = text.slice(0, Math.max(0, text.search(/<(?:rss|feed|rdf:RDF)[\s>]/i)));

	if (/<!ENTITY/i.test(prolog)) {
		throw new SourceError('Its feed declares entities of its own, which Chisel refuses.');
	}

	// The parser would make what it can of half a feed, and the older items would lose their pages.
	if (!CLOSING_TAG.test(text)) {
		throw new SourceError('Its reply is not a feed, or is cut short.');
	}

	try {
		return parseFeed(text.slice(prolog.length));
	} catch (cause) {
		throw new SourceError('Its feed cannot be parsed.', { cause });
	}
}

/** The bytes decide where they can, because feeds often name one encoding and use another. */
function decode(bytes: Buffer, contentType: string): string {
	if (bytes[0] === 0xfe || bytes[0] === 0) {
		return new TextDecoder('utf-16be').decode(bytes);
	}

	if (bytes[0] === 0xff || bytes[1] === 0) {
		return new TextDecoder('utf-16le').decode(bytes);
	}

	if (!isAscii(bytes) && isUtf8(bytes)) {
		return new TextDecoder().decode(bytes);
	}

	const labels = [bytes.toString('latin1', 0, 200), contentType]
		.map((text) => /(?:encoding|charset)\s*=\s*["']?([\w-]+)/i.exec(text)?.[1] ?? '')
		.filter((label) => label !== '' && !/^utf/i.test(label));

	for (const label of labels) {
		try {
			return new TextDecoder(label).decode(bytes);
		} catch {
			// No such encoding is known.
		}
	}

	return decodeMixed(bytes);
}

/** Reads UTF-8 into which some Western text has been pasted, or Western text that claims to be UTF-8. */
function decodeMixed(bytes: Buffer): string {
	const [utf8, western] = [new TextDecoder(), new TextDecoder('windows-1252')];

	return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
		const part = Buffer.from(run, 'latin1');

		return (isUtf8(part) ? utf8 : western).decode(part);
	});
}
