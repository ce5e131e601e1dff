import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import type { WordPress } from './wordpress.ts';

export interface Received {
	method: string;
	url: string;
	headers: IncomingHttpHeaders;
	body: string;
}

export interface Reply {
	status: number;
	headers?: Record<string, string>;
	body?: unknown;
}

export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

/**
 * Starts a server that records webhooks. It also stands for the public site, by serving
 * /chisel.json.
 */
export async function startReceiver() {
	const receiver = {
		url: '',
		requests: [] as Received[],
		answer: (() => ({ status: 202 })) as (request: Received) => Reply | Promise<Reply>,
		/** The content of /chisel.json. While this is unset, that path answers 404. */
		report: undefined as object | undefined,

		/** Leaves requests unanswered until the function that it gives is called. */
		hang(): () => void {
			const { promise, resolve } = Promise.withResolvers<Reply>();
			receiver.answer = () => promise;

			return () => resolve({ status: 202 });
		},

		received: (count: number) => expect.poll(() => receiver.requests.length).toBe(count),

		reset(): void {
			receiver.requests = [];
			receiver.answer = () => ({ status: 202 });
		},

		stop(): void {
			server.close();
			server.closeAllConnections();
		},
	};

	async function reply(request: Received): Promise<Reply> {
		if (request.url.startsWith('/chisel.json')) {
			return { status: receiver.report ? 200 : 404, body: receiver.report };
		}

		receiver.requests.push(request);

		return receiver.answer(request);
	}

	const server = createServer((request, response) => {
		const { method = '', url = '', headers } = request;

		void text(request)
			.then((body) => reply({ method, url, headers, body }))
			.then(({ status, headers, body }) => {
				response.writeHead(status, headers).end(JSON.stringify(body));
			});
	});

	await once(server.listen(0, '127.0.0.1'), 'listening');
	receiver.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

	return receiver;
}

/**
 * Reads the queue straight from the database, since the REST routes would also start due
 * deliveries.
 */
export function readQueue(wp: WordPress) {
	return wp.php<{ failures: number; due: number | null; error: string; sender: string }[]>(
		'return array_values( ( new Chisel\\Webhooks\\Queue() )->all() );',
	);
}

/**
 * Waits until the queue is empty. No further webhook can arrive then, since a change is queued
 * before its request ends.
 */
export function drained(wp: WordPress) {
	return expect.poll(() => readQueue(wp), { interval: 200 }).toEqual([]);
}

/** Makes these the site's only targets, with nothing queued. */
export function setTargets(wp: WordPress, ...forms: Record<string, string>[]) {
	return wp.php(
		`$targets = new Chisel\\Targets\\Targets( new Chisel\\Settings\\Settings() );
		array_map( $targets->remove( ... ), array_keys( $targets->all() ) );
		delete_option( 'chisel_queue' );
		foreach ( $args as $form ) {
			$targets->save( Chisel\\Targets\\TargetForm::read( $form ) );
		}`,
		forms,
	);
}
