import { quote } from './reply.ts';
import { PermanentError, retryAfterMs } from './request.ts';

/** The code with which WordPress says that it is still rendering the next changes. */
export const TRY_AGAIN = 'chisel_try_again';
/** The code with which WordPress says that it turns all visitors away. */
export const SITE_CLOSED = 'chisel_site_closed';
/** The code with which WordPress says that it has no items yet, and cannot visit their pages. */
export const BLOCKED = 'chisel_blocked';

const LONGEST_MESSAGE = 1000;

/** Thrown for a reply that comes from something other than the REST API, such as a page or a redirect. */
export class NotTheApiError extends PermanentError {}

/** Carries the code of a REST error through `request`. */
export class RestError extends PermanentError {
	readonly code: string;
	readonly retryAfterMs: number;

	constructor(message: string, code: string, { headers }: Response) {
		super(message);
		this.code = code;
		this.retryAfterMs = retryAfterMs(headers.get('retry-after'));
	}
}

/** Tells the plugin's own 503, which means that it is rendering, from that of a failing host. */
export async function saysTryAgain(response: Response): Promise<boolean> {
	return response.status === 503 && (await response.clone().text()).includes(`"${TRY_AGAIN}"`);
}

/** Completes the sentence "WordPress at this address …" for a REST error. */
export function explain(
	status: number,
	code: string,
	message: string,
	hasPassword: boolean,
): string {
	if (code === 'rest_no_route') {
		return 'has no chisel/v1 route. Activate the Chisel plugin there.';
	}

	if (code === SITE_CLOSED || code === BLOCKED) {
		return `publishes nothing for now: ${quote(message, LONGEST_MESSAGE)}`;
	}

	if (code === 'chisel_auth_required') {
		if (!hasPassword) {
			return 'has a private API. Set CHISEL_WP_USER and CHISEL_WP_PASSWORD to an application password.';
		}

		return (
			'never got the password: a proxy drops the Authorization and X-Chisel-Authorization ' +
			'headers. Have it pass one of them on.'
		);
	}

	if (status === 401 && hasPassword) {
		return (
			'refused CHISEL_WP_USER and CHISEL_WP_PASSWORD. Make a new application password under ' +
			'Users > Profile; the login password does not work here.'
		);
	}

	return `answered ${status}: ${quote(message)}`;
}
