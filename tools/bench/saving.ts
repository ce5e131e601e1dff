import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { editor, startFilledWordPress } from './blog.ts';
import { type Row, slower } from './rows.ts';
import { race } from './timing.ts';

/**
 * Waits for a save's background work to end, so that it does not slow the other WordPress's turn.
 */
const PAUSE_MS = 100;

/**
 * Times a save with the plugin on and a receiver that never answers, against a save with no plugin.
 */
export async function saving(posts: number): Promise<Row> {
	const callers: Socket[] = [];
	const receiver = createServer((socket) => callers.push(socket.on('error', () => undefined)));

	await once(receiver.listen(0, '127.0.0.1'), 'listening');

	const { port } = receiver.address() as AddressInfo;
	const chisel = await startFilledWordPress(posts, {
		CHISEL_WEBHOOK_URL: `http://127.0.0.1:${port}/`,
	});
	const bare = await startFilledWordPress(posts, {}, false);
	const [withPlugin, without] = await Promise.all([editor(chisel, 1), editor(bare, 1)]);
	const before = (): Promise<void> => sleep(PAUSE_MS);
	const times = await race(301, {
		chisel: { before, run: (round) => withPlugin.edit(`Edit ${round}.`) },
		bare: { before, run: (round) => without.edit(`Edit ${round}.`) },
	});

	await Promise.all([chisel.stop(), bare.stop()]);
	callers.forEach((socket) => socket.destroy());
	receiver.close();

	if (callers.length === 0) {
		throw new Error('WordPress never called the receiver.');
	}

	return slower('a save in WordPress, receiver hanging', times.chisel, times.bare, 1.15);
}
