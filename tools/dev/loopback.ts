/**
 * Preloaded into Playground and wp-now. They listen on every interface and have no option for it,
 * which would put an administrator's screen on the network.
 */
import { Server } from 'node:net';

// oxlint-disable-next-line typescript/unbound-method -- It is applied to a server below.
const listen = Server.prototype.listen as (this: Server, ...args: unknown[]) => Server;

Server.prototype.listen = function (this: Server, ...[port, ...rest]: unknown[]) {
	const namesNoHost = typeof port === 'number' && typeof rest[0] !== 'string';

	return listen.call(this, port, ...(namesNoHost ? ['127.0.0.1'] : []), ...rest);
};
