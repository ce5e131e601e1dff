import { configuredSources } from '../astro/configured-sources.ts';
import { refresh } from '../engine/sources.ts';
import { count, type Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { infoOf } from '../sources/source.ts';
import { failureOf, warningsOf } from '../sources/status.ts';
import { SyncedStore } from '../store/synced-store.ts';

interface SyncOptions {
	force?: boolean;
	confirmRemoval?: boolean;
}

/**
 * Runs `chisel sync`. Unlike a build, the command fails when WordPress does not answer, even if the
 * store has content. A source that fails is a warning, as it is everywhere.
 */
export async function syncStore(settings: Settings, options: SyncOptions, log: Log): Promise<void> {
	try {
		await syncWordPress(settings, options, log);
	} finally {
		await syncSources(settings, options, log);
	}
}

async function syncSources(settings: Settings, { force }: SyncOptions, log: Log): Promise<void> {
	const sources = await configuredSources(settings.root).catch((error: Error) => {
		log.warn(`No source is refreshed. ${error.message}`);

		return [];
	});
	const prepared = await refresh(sources, settings, log, { force });

	for (const source of sources.map(infoOf)) {
		const failure = failureOf(source, prepared);

		if (failure) {
			log.warn(failure);
		} else {
			log.info(
				`The source "${source.label}" has ${count(prepared?.sources[source.key]?.items.length ?? 0, 'item')}.`,
			);
		}

		warningsOf(source, prepared).forEach((warning) => log.warn(warning));
	}
}

async function syncWordPress(
	settings: Settings,
	{ force, confirmRemoval = false }: SyncOptions,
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
