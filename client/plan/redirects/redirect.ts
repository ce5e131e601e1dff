/** A redirect, or an address that is answered with an error. */
export interface Redirect {
	/** A decoded path without `base`. With `regex`, a pattern for such a path and its query. */
	from: string;
	/**
	 * Ready for a `Location` header, or `''` for a status that is no redirect. With `regex`, it
	 * replaces what has matched, may name groups as `$1`, and has no `base`.
	 */
	to: string;
	/** 200 stands for an exception: none of the later redirects applies. */
	status: number;
	/** The arguments that a request must have, as a query without its `?`. */
	query?: string;
	regex?: boolean;
	ignoresCase?: boolean;
	/** Whether the closing slash of `from` must match too. */
	matchSlash?: boolean;
	/** Whether the request's query stays behind. */
	dropsQuery?: boolean;
	/** Whether the redirect is a last resort for an address that nothing else answers. */
	isFallback?: boolean;
}

/** Tells whether a status is a redirect's. */
export function isRedirect(status: number): boolean {
	return status >= 300 && status < 400;
}

/** Gives 301 or 302 for a redirect's status, since every host knows those two. */
export function commonStatus(status: number): 301 | 302 {
	return status === 301 || status === 308 ? 301 : 302;
}

/** Makes the fallback that leads from a folder, and from all below it, to another folder. */
export function folderRedirect(from: string, to: string, status: number): Redirect {
	const folder = from.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

	return { from: `^${folder}(.*)`, to: `${to}$1`, status, regex: true, isFallback: true };
}
