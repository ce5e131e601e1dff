import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';

export const LOOPBACK = '127.0.0.1';

/** A loopback port that was free a moment ago. */
export async function freePort(): Promise<number> {
	const server = createServer().listen(0, LOOPBACK);
	await once(server, 'listening');

	const { port } = server.address() as AddressInfo;
	await once(server.close(), 'close');

	return port;
}

/** Whether a loopback port, or the socket at a path, takes connections. */
export async function isListening(address: number | string): Promise<boolean> {
	const socket = typeof address === 'number' ? connect(address, LOOPBACK) : connect(address);

	try {
		await once(socket, 'connect');
		return true;
	} catch {
		return false;
	} finally {
		socket.destroy();
	}
}
