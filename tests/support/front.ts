/** Stands in for what hosts put in front of WordPress: a firewall, a challenge, a rate limit or a proxy. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import type { WordPress } from './wordpress.ts';

export interface FrontReply {
	status: number;
	headers?: Record<string, string>;
	body?: string;
}

/** The replies that such things give, by name. */
export const OBSTACLES = {
	'a 403': { status: 403, body: 'Forbidden' },
	'a 404': { status: 404, body: 'Not Found' },
	'a 502': { status: 502, body: 'Bad Gateway' },
	'a 429': { status: 429, headers: { 'retry-after': '3600' } },
	"Cloudflare's challenge": { status: 403, headers: { 'cf-mitigated': 'challenge' } },
	"SiteGround's challenge": { status: 202, headers: { 'sg-captcha': 'challenge' } },
	'a redirect': { status: 301, headers: { location: 'https://parked.example/' } },
	'an error page with 200': { status: 200, body: '<html><body>We are back soon.</body></html>' },
} satisfies Record<string, FrontReply>;

const MAKE_CERTIFICATE = `
	$key = openssl_pkey_new( array( 'private_key_bits' => 2048 ) );
	openssl_x509_export( openssl_csr_sign( openssl_csr_new( array( 'commonName' => 'test' ), $key ), null, $key, 1 ), $cert );
	openssl_pkey_export( $key, $private );
	return array( 'key' => $private, 'cert' => $cert );`;

/** Starts a proxy, with HTTPS on a second port, and has WordPress reach itself through it. */
export async function startFront(wp: WordPress) {
	const origin = new URL(wp.url);

	function pass(incoming: IncomingMessage, response: ServerResponse) {
		const headers = { ...incoming.headers, host: origin.host };

		incoming.pipe(
			request(origin.origin + incoming.url, { method: incoming.method, headers }, (reply) =>
				reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
			).on('error', () => response.destroy()),
		);
	}

	const plain = createServer((incoming, response) => {
		// The plugin's other requests to itself, which send webhooks, have no body.
		const isVisit = incoming.headers['content-length'] !== '0';
		const reply = isVisit ? front.answer(incoming.url!) : undefined;

		if (reply) {
			response.writeHead(reply.status, reply.headers).end(reply.body);
		} else {
			pass(incoming, response);
		}
	});
	const secure = createSecureServer(await wp.php<object>(MAKE_CERTIFICATE), pass);
	const servers = [plain, secure];

	await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));

	const [port, securePort] = servers.map((server) => (server.address() as AddressInfo).port);
	const front = {
		secureUrl: `https://127.0.0.1:${securePort}`,
		/** Gives the reply to a visit of a path. Without one, the visit reaches WordPress. */
		answer: (() => undefined) as (path: string) => FrontReply | undefined,
		open: () => void (front.answer = () => undefined),
		stop: () => servers.forEach((server) => server.close().closeAllConnections()),
	};

	wp.muPlugin(
		'front',
		`add_filter( 'chisel_loopback_url', fn () => 'http://127.0.0.1:${port}/' );`,
	);

	return front;
}
