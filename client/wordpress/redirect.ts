import { NotTheApiError } from './rest-error.ts';

/**
 * Gives the URL that a redirect leads to. A password goes along, so a redirect to another host or
 * down to HTTP is refused.
 */
export async function follow(
	reply: Response,
	from: URL,
	headers: Record<string, string>,
): Promise<URL> {
	const to = new URL(reply.headers.get('location') ?? '', from);
	const hostOf = (url: URL): string => url.host.replace(/^www\./, '');

	await reply.body?.cancel();

	if (hostOf(to) !== hostOf(from) || (from.protocol === 'https:' && to.protocol !== 'https:')) {
		throw new NotTheApiError(
			`redirects to ${to.origin}${to.pathname}. If WordPress lives there, put that in CHISEL_WP_URL.`,
		);
	}

	// Playground and some firewalls set a cookie, and redirect to the same address.
	const cookies = reply.headers.getSetCookie().map((cookie) => cookie.split(';')[0]);

	if (cookies.length > 0) {
		headers.cookie = cookies.join('; ');
	}

	return to;
}
