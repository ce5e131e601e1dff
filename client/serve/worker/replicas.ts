import { randomUUID } from 'node:crypto';
import { type Log, messageOf } from '../../log.ts';
import { RedisConnection, redisPrefix } from '../../store/redis.ts';
import type { RunKind } from '../messages.ts';

interface Replicas {
	/** Asks every other server of this site for a run. */
	tell(kind: RunKind, cursor?: string): void;
	close(): void;
}

/**
 * Connects to the other servers of a site through Redis pub/sub, so that a webhook to one server
 * updates them all.
 */
export async function joinReplicas(
	{ redisUrl, wordpressUrl }: { redisUrl: string; wordpressUrl: string },
	run: (kind: RunKind, cursor?: string) => void,
	log: Log,
): Promise<Replicas> {
	const channel = `${redisPrefix(wordpressUrl)}runs`;
	const self = randomUUID();
	const [speaker, listener] = await Promise.all([
		RedisConnection.open(redisUrl),
		RedisConnection.open(redisUrl),
	]);

	function warn(error: unknown): void {
		log.warn(`Redis is down (${messageOf(error)}), so replicas do not hear of each other's runs.`);
	}

	async function subscribe(): Promise<void> {
		await listener.run((client) => client.subscribe(channel)).catch(warn);
	}

	listener.client.on('message', (_channel: string, message: string) => {
		const [sender, kind, cursor] = message.split(' ');

		if (sender !== self) {
			run(kind === 'rebuild' || kind === 'retry' ? kind : 'sync', cursor);
		}
	});

	// Messages are lost while the connection is down, so sync after each reconnection.
	listener.client.on('ready', () => void subscribe().then(() => run('sync')));
	await subscribe();

	return {
		tell: (kind, cursor = '') =>
			void speaker
				.run((client) => client.publish(channel, `${self} ${kind} ${cursor}`))
				.catch(warn),
		close: () => [speaker, listener].forEach((connection) => connection.close()),
	};
}
