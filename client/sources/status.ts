import { count } from '../log.ts';
import type { Prepared } from './prepared.ts';
import type { SourceInfo } from './source.ts';

/** How a source stands, as `/api/health` says it. */
export interface SourceHealth extends Pick<SourceInfo, 'name' | 'type'> {
	ok: boolean;
	items: number;
	/** When a load last worked. */
	loadedAt: string | null;
	reason?: string | undefined;
}

/** Says how each source stands, in words that are safe in public. */
export function healthOf(sources: SourceInfo[], prepared: Prepared | undefined): SourceHealth[] {
	return sources.map(({ key, name, type }) => {
		const { items = [], loadedAt = 0, failure } = prepared?.sources[key] ?? {};

		return {
			name,
			type,
			ok: !failure,
			items: items.length,
			loadedAt: loadedAt ? new Date(loadedAt).toISOString() : null,
			reason: failure?.reason,
		};
	});
}

/** Says that a source has failed, and what the site shows meanwhile; nothing if it has not. */
export function failureOf(
	{ key, label }: SourceInfo,
	prepared: Prepared | undefined,
): string | undefined {
	const { items = [], loadedAt = 0, failure } = prepared?.sources[key] ?? {};
	const kept = loadedAt
		? `keeps its ${count(items.length, 'item')} of ${new Date(loadedAt).toISOString()}`
		: 'has no items yet';

	return failure && `The source "${label}" failed, and ${kept}. ${failure.details}`;
}

/** Lists what else a source's owner should know. */
export function warningsOf({ key, label }: SourceInfo, prepared: Prepared | undefined): string[] {
	const { warnings = [], thumbnails = {} } = prepared?.sources[key] ?? {};
	const faults = Object.values(thumbnails).filter((each) => typeof each === 'string');
	const missing =
		faults.length > 0
			? [`${count(faults.length, 'picture')} could not be copied. ${faults[0]}`]
			: [];

	return [...warnings, ...missing].map((warning) => `The source "${label}": ${warning}`);
}
