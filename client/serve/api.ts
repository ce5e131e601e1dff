import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import express, { type Request, type RequestHandler, type Response, Router } from 'express';
import { Webhook } from 'standardwebhooks';
import { messageOf } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import type { SourceHealth } from '../sources/status.ts';
import { PATHS } from '../urls/paths.ts';
import type { RunKind, RunResult } from './messages.ts';

const WEBHOOK_LIMIT_BYTES = 64 * 1024;

/** The body of a webhook, which a filter in WordPress may have changed in any way. */
interface Event {
	type?: unknown;
	data?: { cursor?: unknown; ids?: unknown } | null;
}

/** The reply of `/api/health`. */
export interface Health {
	/** The status is `starting` until there is a site to serve. */
	status: 'ok' | 'failing' | 'starting';
	busy: boolean;
	cursor: string | null;
	lastRun: RunResult | null;
	/** Present if the project has sources. One that fails does not change `status`. */
	sources?: SourceHealth[] | undefined;
}

/** Makes the router for `/api/rebuild`, `/api/regenerate` and `/api/health`. */
export function api(
	{ secret, apiKey }: Pick<Settings, 'secret' | 'apiKey'>,
	run: (kind: RunKind, cursor?: string) => void,
	health: () => Health,
): Router {
	const router = Router();
	const rawBody = express.raw({ type: () => true, limit: WEBHOOK_LIMIT_BYTES, inflate: false });

	router.post(PATHS.rebuildApi, refuseOversized, rawBody, (request, response) => {
		if (!secret) {
			return reply(response, 503, { error: 'CHISEL_SECRET is not set on this site.' });
		}

		let event: Event | null | undefined;

		try {
			event = verify(secret, request);
		} catch (error) {
			return reply(response, 401, { error: messageOf(error) });
		}

		const cursor = event?.data?.cursor;

		if (event?.type !== 'test') {
			run(kindOf(event), typeof cursor === 'string' ? cursor : undefined);
		}

		reply(response, 202, { accepted: true });
	});

	router.post(PATHS.regenerateApi, (request, response) => {
		if (!apiKey) {
			return reply(response, 404, { error: 'This route is off, since CHISEL_API_KEY is not set.' });
		}

		if (!timingSafeEqual(hash(request.get('x-api-key') ?? ''), hash(apiKey))) {
			return reply(response, 401, { error: 'The X-API-Key header is missing or wrong.' });
		}

		run('rebuild');
		reply(response, 202, { accepted: true });
	});

	router.get(PATHS.healthApi, (_request, response) => {
		const state = health();

		reply(response, state.status === 'starting' ? 503 : 200, state);
	});

	router.all([PATHS.rebuildApi, PATHS.regenerateApi], (_request, response) => {
		reply(response.set('allow', 'POST'), 405, { error: 'Use POST.' });
	});

	return router;
}

/**
 * Refuses a webhook that declares too large a body. The body parser would read the whole body
 * before refusing.
 */
const refuseOversized: RequestHandler = (request, response, next) => {
	if (Number(request.get('content-length')) > WEBHOOK_LIMIT_BYTES) {
		return reply(response.set('connection', 'close'), 413, { error: 'The limit is 64 KB.' });
	}

	next();
};

/** Gives a webhook's event, or throws unless the signature is right and at most five minutes old. */
function verify(secret: string, { body, headers }: Request): Event | null | undefined {
	return new Webhook(secret).verify(
		Buffer.isBuffer(body) ? body : '',
		headers as IncomingHttpHeaders & Record<string, string>,
	) as Event | null | undefined;
}

/** Gives the kind of run for an event. The Retry button sends one that names no items. */
function kindOf(event: Event | null | undefined): RunKind {
	const ids = event?.data?.ids;

	if (event?.type === 'site.rebuild') {
		return 'rebuild';
	}

	return Array.isArray(ids) && ids.length > 0 ? 'sync' : 'retry';
}

function reply(response: Response, status: number, body: object): void {
	response.status(status).set('cache-control', 'no-store').json(body);
}

function hash(text: string): Buffer {
	return createHash('sha256').update(text).digest();
}
