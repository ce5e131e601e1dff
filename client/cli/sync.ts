import { count, type Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { SyncedStore } from '../store/synced-store.ts';

/**
 * Runs `chisel sync`. Unlike a build, the command fails when WordPress does not answer, even if the
 * store has content.
 */
export async function syncStore(
	settings: Settings,
	{ force = false, confirmRemoval = false }: { force?: boolean; confirmRemoval?: boolean },
	log: Log,
): Promise<void> {
	const store = new SyncedStore(settings, log, { confirmsRemoval: confirmRemoval });
	const started = performance.now();
	const { state, totals, failure } = await store
		.read(force || confirmRemoval ? 0 : settings.cacheTtl, (result) => Promise.resolve(result))
		.finally(() => store.close());
	const held = count(state?.size ?? 0, 'item');

	if (failure && state) {
		throw new Error(`${failure.message}\nThe store keeps its ${held}.`);
	}

	if (failure) {
		throw failure;
	}

	if (!totals) {
		log.info(`The store is fresh, with ${held}. Add --force to ask WordPress anyway.`);
		return;
	}

	const ms = Math.round(performance.now() - started);

	log.info(
		`Synced in ${ms} ms: ${totals.changed} changed, ${totals.removed} removed, ${held} in all.`,
	);
}
