import type { Login } from '../settings/url.ts';

/** The two passwords that may stand between the client and WordPress. */
export interface Logins {
	/** The application password. */
	credentials?: Login | undefined;
	/** The web server's Basic password. */
	serverLogin?: Login | undefined;
}

/** Gives the value of an `Authorization` header. */
export function basic({ user, password }: Login): string {
	const bytes = new TextEncoder().encode(`${user}:${password}`);

	return `Basic ${btoa(String.fromCharCode(...bytes))}`;
}

/**
 * Gives the headers that carry the passwords to the REST API. The application password has a second
 * header, because the web server may need the standard one, and many proxies drop it.
 */
export function restAuthorization({ credentials, serverLogin }: Logins): Record<string, string> {
	const standard = serverLogin ?? credentials;

	if (!standard) {
		return {};
	}

	return {
		authorization: basic(standard),
		'x-chisel-authorization': credentials ? basic(credentials) : 'none',
	};
}

/** Gives the header that gets a request for a file or a page past the web server's password. */
export function serverAuthorization({ serverLogin }: Logins): Record<string, string> {
	return serverLogin ? { authorization: basic(serverLogin) } : {};
}

/** Tells whether a reply is a web server's demand for its Basic password. */
export function asksForPassword({ status, headers }: Response): boolean {
	return status === 401 && /^basic\b/i.test(headers.get('www-authenticate') ?? '');
}

/** What to do about such a demand. */
export const PASSWORD_ADVICE =
	"Put the web server's password in CHISEL_WP_URL, as in https://user:password@cms.example.com";
