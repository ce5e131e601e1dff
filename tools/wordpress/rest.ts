export interface RestOptions {
	/** GET by default, or POST when there is a body. */
	method?: string;
	/** Sent as JSON. */
	body?: unknown;
	/** The login of a user. Without one, the request is a visitor's. */
	as?: string;
	headers?: Record<string, string>;
	/** Gives a reply with an error status to the caller. Without this, such a reply throws. */
	mayFail?: boolean;
}

export interface RestReply<Body> {
	status: number;
	headers: Headers;
	body: Body;
}

export interface RestClient {
	/** Calls a route such as `/chisel/v1/get_items?type=page`. */
	rest: <Body = unknown>(route: string, options?: RestOptions) => Promise<RestReply<Body>>;
	applicationPassword: (login: string) => Promise<string>;
}

const CREATE_PASSWORD = `
	$user = get_user_by( 'login', $args ) ?: throw new Exception( "There is no user called $args." );
	return WP_Application_Passwords::create_new_application_password( $user->ID, array( 'name' => 'Tests' ) )[0];`;

export function restClient(
	url: string,
	php: (code: string, args: unknown) => Promise<string>,
): RestClient {
	const passwords = new Map<string, Promise<string>>();

	function applicationPassword(login: string): Promise<string> {
		const password = passwords.get(login) ?? php(CREATE_PASSWORD, login);
		passwords.set(login, password);

		return password;
	}

	async function rest<Body>(route: string, options: RestOptions = {}): Promise<RestReply<Body>> {
		const { body, as, method = body === undefined ? 'GET' : 'POST' } = options;
		const headers = new Headers(options.headers);

		if (body !== undefined) headers.set('Content-Type', 'application/json');
		if (as) headers.set('Authorization', `Basic ${btoa(`${as}:${await applicationPassword(as)}`)}`);

		const query = route.replace(/^\/?/, '/').replace('?', '&');
		const response = await fetch(`${url}/?rest_route=${query}`, {
			method,
			headers,
			body: JSON.stringify(body),
		});
		const text = await response.text();

		const { status } = response;

		if (!response.ok && !options.mayFail) {
			throw new Error(`${method} ${route} answered ${status}:\n${text}`);
		}

		try {
			return { status, headers: response.headers, body: JSON.parse(text || 'null') as Body };
		} catch (cause) {
			throw new Error(`${route} answered ${status}, but not JSON:\n${text}`, { cause });
		}
	}

	return { rest, applicationPassword };
}
