import { tmpdir } from 'node:os';
import { freePort, isListening } from '../../tools/ports.ts';
import { start } from '../../tools/processes.ts';

/** A real Redis on loopback, which saves nothing. */
export async function startRedis(wantedPort?: number) {
	const port = wantedPort ?? (await freePort());
	const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
	const server = start('redis-server', args, { cwd: tmpdir() });

	await server.until(() => isListening(port));

	return {
		port,
		url: `redis://127.0.0.1:${port}`,
		signal: (name: NodeJS.Signals) => process.kill(server.pid!, name),
		stop: () => server.stop('SIGKILL'),
	};
}
