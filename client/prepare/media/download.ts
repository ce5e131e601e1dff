import { createHash } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { asksForPassword, basic, PASSWORD_ADVICE } from '../../wordpress/logins.ts';
import { PermanentError, request } from '../../wordpress/request.ts';
import type { AssetFolder } from '../asset-folder.ts';
import type { WordPressAddresses } from '../links/addresses.ts';
import { typeOf } from './file-types.ts';

/** A downloaded file, with the headers by which its host can tell whether the file has changed. */
export interface Download {
	/** The file's name in the asset folder: the digest of its bytes, and its extension. */
	file: string;
	etag: string | null;
	lastModified: string | null;
}

/**
 * Thrown when the host says that there is no such file, so that any copy of the file is out of
 * date.
 */
export class FileGoneError extends PermanentError {}

/** Thrown when the web server asks for its Basic password. */
class PasswordError extends PermanentError {}

const MAX_BYTES = 100 * 2 ** 20;
const MAX_REDIRECTS = 5;
const SNIFFED_BYTES = 4096;
const IMAGE_TIMEOUT_MS = 30_000;
const FILE_TIMEOUT_MS = 180_000;
/**
 * How to ask a font service. A page works without the copy, so there is one short try. Google sends
 * WOFF2 only to a browser that it knows.
 */
const FONT_SERVICE = {
	retries: 0,
	timeoutMs: 5000,
	headers: {
		'user-agent':
			'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Safari/537.36',
	},
};

/**
 * Downloads a file into the asset folder. Gives `known` back if the host says that the file has not
 * changed. `hostLimit` is the size of the largest file that the site's host takes.
 */
export async function download(
	url: string,
	known: Download | undefined,
	addresses: WordPressAddresses,
	folder: AssetFolder,
	hostLimit = MAX_BYTES,
): Promise<Download> {
	const { pathname } = new URL(url);
	const isResized = /\.(?:jpe?g|png|webp|avif)$/i.test(pathname);
	const options = {
		redirect: 'manual',
		retries: 2,
		timeoutMs: isResized ? IMAGE_TIMEOUT_MS : FILE_TIMEOUT_MS,
		headers: {
			...(known?.etag && { 'If-None-Match': known.etag }),
			...(known?.lastModified && { 'If-Modified-Since': known.lastModified }),
		},
		...(addresses.isFontService(new URL(url)) && FONT_SERVICE),
	} as const;

	async function read(response: Response): Promise<Download | URL> {
		if (response.status === 200) {
			return save(response, pathname, folder, isResized ? MAX_BYTES : hostLimit);
		}

		await response.body?.cancel();

		if (response.status === 304 && known) {
			return known;
		}

		const isRedirect = response.status < 400 && response.status !== 304;
		const location = isRedirect && response.headers.get('location');
		const redirect = location && URL.parse(location, response.url);

		if (redirect) {
			return redirect;
		}

		const reason = `it answered ${response.status} ${response.statusText}`.trim();

		if (response.status === 404 || response.status === 410) {
			throw new FileGoneError(reason);
		}

		if (asksForPassword(response)) {
			throw new PasswordError(`${reason}. ${PASSWORD_ADVICE}`);
		}

		throw new PermanentError(reason);
	}

	async function ask(target: URL): Promise<Download | URL> {
		const { serverLogin, credentials } = addresses.loginsFor(target);

		function send(login: typeof serverLogin): Promise<Download | URL> {
			const headers = { ...options.headers, ...(login && { authorization: basic(login) }) };

			return request(target, { ...options, headers }, read);
		}

		// A site may have the web server's password in CHISEL_WP_USER and CHISEL_WP_PASSWORD.
		return send(serverLogin).catch((error: unknown) => {
			if (error instanceof PasswordError && credentials && !serverLogin) {
				return send(credentials);
			}

			throw error;
		});
	}

	let next = new URL(url);
	const asked = new Set<string>();

	while (asked.size <= MAX_REDIRECTS) {
		const allowed = addresses.downloadUrl(next);

		if (!allowed) {
			throw new PermanentError(
				`it redirects to ${next.host || next.protocol}, which is not in mediaHosts`,
			);
		}

		// If the host redirects back to its public name or scheme, follow the redirect as written.
		const target = asked.has(allowed.href) ? next : allowed;

		if (asked.has(target.href)) {
			break;
		}

		asked.add(target.href);

		const result = await ask(target);

		if (!(result instanceof URL)) {
			return result;
		}

		next = result;
	}

	throw new PermanentError('it redirects too many times');
}

async function save(
	response: Response,
	path: string,
	folder: AssetFolder,
	maxBytes: number,
): Promise<Download> {
	const { headers } = response;
	const chunks: AsyncIterable<Uint8Array> | never[] = response.body ?? [];
	const hash = createHash('sha256');
	let start = '';
	let size = 0;

	function checkedType(): string {
		const type = size > 0 && typeOf(path, headers.get('content-type') ?? '', start);

		if (!type) {
			throw new PermanentError('what came back is not a media file of a known type');
		}

		return type;
	}

	const file = await folder.create(async (draft) => {
		for await (const chunk of chunks) {
			size += chunk.length;

			if (Math.max(size, Number(headers.get('content-length'))) > maxBytes) {
				const whose = maxBytes === MAX_BYTES ? 'the' : "the host's";

				throw new PermanentError(`it is over ${whose} limit of ${maxBytes / 2 ** 20} MB`);
			}

			start += Buffer.from(chunk.subarray(0, SNIFFED_BYTES - start.length)).toString('latin1');

			if (start.length === SNIFFED_BYTES) {
				checkedType();
			}

			hash.update(chunk);
			// Write synchronously rather than through a stream, because Node's fetch crashes if a reply
			// with no length ends while paused.
			appendFileSync(draft, chunk);
		}

		return `${hash.digest('hex').slice(0, 20)}.${checkedType()}`;
	});

	return { file, etag: headers.get('etag'), lastModified: headers.get('last-modified') };
}
