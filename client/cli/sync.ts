import { count, type Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { SyncedStore } from '../store/synced-store.ts';

/** `chisel sync`. It has one job, so it fails when WordPress does, whatever is stored. */
export async function syncStore(settings: Settings, force: boolean, log: Log): Promise<void> {
	const store = new SyncedStore(settings, log);
	const started = performance.now();
	const { state, totals, failure } = await store
		.read(force ? 0 : settings.cacheTtl, (result) => Promise.resolve(result))
		.finally(() => store.close());
	const held = count(state?.size ?? 0, 'item');

	if (failure) {
		throw new Error(`${failure.message}${state ? `\nThe store keeps its ${held}.` : ''}`);
	}

	log.info(
		totals
			? `Synced in ${Math.round(performance.now() - started)} ms: ${totals.changed} changed, ` +
					`${totals.removed} removed, ${held} in all.`
			: `The store is fresh, with ${held}. Add --force to ask WordPress anyway.`,
	);
}
