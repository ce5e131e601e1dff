// The messages between the two threads of `chisel serve`: the one that answers requests, and the one
// that publishes.

import type { RoutingUpdate } from './routing-updates.ts';
import type { Changed } from './served-folder.ts';

/**
 * The kind of a run. `sync` publishes WordPress's changes, `retry` also tries the items that a view
 * failed on, `refresh` also builds the project's own pages, and `rebuild` also prepares and renders
 * everything again.
 */
export type RunKind = 'sync' | 'retry' | 'refresh' | 'rebuild';

/** The outcome of a run, as `/api/health` reports it. */
export type RunResult = { at: string; ms: number } & (
	({ ok: true } & Changed) | { ok: false; reason: string }
);

/** How publishing stands. */
export interface PublishingState {
	hasSite: boolean;
	busy: boolean;
	cursor: string | null;
	lastRun: RunResult | null;
}

/** The reply to a preview link; `null` when the site has no previews. */
export type PreviewReply = {
	status: number;
	headers: Record<string, string>;
	body: string | Uint8Array;
} | null;

/** A message to the thread that publishes. */
export type Order =
	| { type: 'run'; kind: RunKind; cursor?: string; everywhere: boolean }
	| { type: 'preview'; id: number; url: string }
	| { type: 'stop' };

/** A message from that thread. */
export type Report =
	| { type: 'log'; level: 'info' | 'warn'; message: string }
	/** `runsTaken` counts the orders for a run that the state takes into account. */
	| { type: 'state'; state: PublishingState; runsTaken: number }
	| { type: 'routing'; update: RoutingUpdate }
	| { type: 'preview'; id: number; reply: PreviewReply };
