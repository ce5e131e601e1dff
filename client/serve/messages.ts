// The messages between the two threads of `chisel serve`: the one that answers requests, and the one
// that publishes.

import type { Page } from '../plan/page.ts';
import type { Question } from '../plan/catalog/questions.ts';
import type { Changed } from '../publish/served-folder.ts';
import type { SourceHealth } from '../sources/status.ts';
import type { RoutingUpdate } from './routing-updates.ts';

/**
 * The kind of a run. `sync` publishes WordPress's changes, `retry` also tries the items that a view
 * failed on, `refresh` also loads the sources and builds the project's own pages, and `rebuild` also prepares and renders
 * everything again.
 */
export type RunKind = 'sync' | 'retry' | 'refresh' | 'rebuild';

/** The outcome of a run, as `/api/health` reports it. */
export type RunResult = { at: string; ms: number } & (
	| ({ ok: true } & Changed)
	| { ok: false; reason: string }
);

/** How publishing stands. */
export interface PublishingState {
	hasSite: boolean;
	busy: boolean;
	cursor: string | null;
	lastRun: RunResult | null;
	sources?: SourceHealth[] | undefined;
}

/**
 * The reply to a preview link; `null` when the site has no previews. Where the project has middleware,
 * the page is left for the thread that has the request to render.
 */
export type PreviewReply =
	| ({ status: number; headers: Record<string, string> } & (
			| { body: string | Uint8Array }
			| { page: Page }
	  ))
	| null;

/** Something that the thread which answers requests needs of the other. */
export type Call = { type: 'preview'; url: string } | { type: 'ask'; question: Question };

/** A message to the thread that publishes. */
export type Order =
	| { type: 'run'; kind: RunKind; cursor?: string; everywhere: boolean }
	| { type: 'call'; id: number; call: Call }
	| { type: 'stop' };

/** A message from that thread. */
export type Report =
	| { type: 'log'; level: 'info' | 'warn'; message: string }
	/** `runsTaken` counts the orders for a run that the state takes into account. */
	| { type: 'state'; state: PublishingState; runsTaken: number; unremovable: ReadonlySet<string> }
	| { type: 'routing'; update: RoutingUpdate }
	| { type: 'reply'; id: number; value?: unknown; error?: string };
