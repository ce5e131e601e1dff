// Translates between Express's requests and replies, and the web's, which Astro uses.

import type { SSRManifest } from 'astro';
import type { Request as NodeRequest, Response as Reply } from 'express';

import { queryOf } from './static-files.ts';

const BODY_LIMIT_BYTES = 10 * 2 ** 20;
const CLIENT_ADDRESS = Symbol.for('astro.clientAddress');

/** Says why a request with too large a body is refused. */
export const TOO_LARGE = 'The limit is 10 MB.';

/** Tells whether a request declares too large a body. One that declares none fails as it is read. */
export function isTooLarge(request: NodeRequest): boolean {
	return Number(request.get('content-length')) > BODY_LIMIT_BYTES;
}

/**
 * Makes the request that Astro is given. Its URL is on the site's own origin, whatever a proxy or a
 * stranger has put in `Host`.
 */
export async function webRequest(
	request: NodeRequest,
	origin: string,
	allowedDomains: SSRManifest['allowedDomains'],
): Promise<{ web: Request; clientAddress: string | undefined }> {
	const { createRequest } = await import('astro/app/node');
	const given = createRequest(request, { allowedDomains, bodySizeLimit: BODY_LIMIT_BYTES });
	const query = queryOf(request);
	const web = new Request(
		`${origin}${request.baseUrl}${request.path}${query && `?${query}`}`,
		given,
	);

	// Astro refuses a form from another origin than the URL's. A visitor may use another name of this server.
	if (URL.parse(request.get('origin') ?? '')?.host === request.get('host')) {
		web.headers.set('origin', origin);
	}

	return { web, clientAddress: Reflect.get(given, CLIENT_ADDRESS) as string | undefined };
}

/** Sends Astro's response, with some headers laid over its own. */
export async function sendResponse(
	response: Response,
	reply: Reply,
	headers: Record<string, string> = {},
): Promise<void> {
	const { writeResponse } = await import('astro/app/node');
	const sent = new Response(response.body, response);

	Object.entries(headers).forEach(([name, value]) => sent.headers.set(name, value));
	await writeResponse(sent, reply);
}
