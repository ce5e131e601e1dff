import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

/** Passes the request on to WordPress, and gives its reply to the host, which may change it. */
type Forward = () => Promise<{ status: number; type: string; body: Buffer }>;
export type Behaviour = (
	incoming: IncomingMessage,
	response: ServerResponse,
	forward: Forward,
) => void | Promise<void>;

export const pass: Behaviour = async (_incoming, response, forward) => {
	const { status, type, body } = await forward();

	response.writeHead(status, { 'content-type': type }).end(body);
};

export const down: Behaviour = (incoming) => void incoming.socket.destroy();

/**
 * Starts a proxy in front of a real WordPress. A test sets `behaviour` to make it misbehave as web
 * hosts do.
 */
export async function startProxy(wp: { url: string }) {
	const target = new URL(wp.url);
	const server = createServer((incoming, response) => {
		const forward: Forward = async () => {
			const headers = { ...incoming.headers, host: target.host };
			const outgoing = request(target.origin + incoming.url, { headers }).end();
			const [reply] = (await once(outgoing, 'response')) as [IncomingMessage];
			const type = reply.headers['content-type'] ?? 'text/plain';

			return { status: reply.statusCode ?? 502, type, body: await buffer(reply) };
		};

		proxy.requests.push(new URL(incoming.url ?? '', target));
		Promise.resolve(proxy.behaviour(incoming, response, forward)).catch(() => response.destroy());
	});

	await once(server.listen(0, '127.0.0.1'), 'listening');

	const proxy = {
		url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
		requests: [] as URL[],
		behaviour: pass,
		reset() {
			proxy.requests.length = 0;
			proxy.behaviour = pass;
		},
		stop() {
			server.closeAllConnections();
			server.close();
		},
	};

	return proxy;
}

export type Proxy = Awaited<ReturnType<typeof startProxy>>;
