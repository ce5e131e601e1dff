import { shared } from '../astro/bridge.ts';
import { digest } from '../digest.ts';
import type { Pipeline, PlannedSite } from '../engine/pipeline.ts';
import { AnswerCheck } from '../publish/answers.ts';
import type { LoadedBundle } from '../publish/bundles.ts';
import type { Bundle } from '../publish/compiler.ts';
import { details } from '../publish/failure.ts';
import { LivePages } from '../publish/live-pages.ts';
import { Outputs } from '../publish/outputs.ts';
import { QuestionLog } from '../publish/question-log.ts';
import { Renderer } from '../publish/renderer.ts';
import type { ServedFolder, Updated } from '../publish/served-folder.ts';
import { SiteUpdate } from '../publish/site-update.ts';

/** How many files of a first build are written at a time. */
const BATCH = 250;

/** Loads a bundle's code, to render a planned site. */
export async function loadBundle(
	bundle: Bundle,
	pipeline: Pipeline,
	planned: PlannedSite,
): Promise<LoadedBundle> {
	shared.ask = (question) =>
		Promise.resolve((QuestionLog.current ?? planned.plan.catalog()).ask(question));

	const renderer = await Renderer.load(bundle);
	const check = new AnswerCheck();
	// Rebuild renders every page again. So does a new year, which many footers print.
	const fingerprint = digest(
		JSON.stringify([
			bundle.fingerprint,
			bundle.imports,
			planned.notes.rebuild,
			new Date().getFullYear(),
		]),
	);
	const live = new LivePages(renderer, check, fingerprint);

	return { ...bundle, fingerprint, codeName: bundle.name, renderer, check, live, pipeline };
}

/**
 * Fills an empty folder in batches, after each of which `onBatch` is called. Gives the number of files
 * written, and throws at the first that fails.
 */
export async function fillFolder(
	planned: PlannedSite,
	bundle: LoadedBundle,
	folder: ServedFolder,
	onBatch: () => void,
): Promise<number> {
	const outputs = new Outputs(planned, bundle);
	const all = [...outputs.all(await outputs.own(folder.uses), true)].filter(
		(each) => typeof each !== 'string',
	);
	let written = 0;

	for (let at = 0; at < all.length; at += BATCH) {
		written += unlessFailed(await folder.update(all.slice(at, at + BATCH), () => []));
		onBatch();
	}

	return written;
}

/** Renders the pages that differ from those in a folder. Gives their number, and throws if one fails. */
export async function renderChanges(
	planned: PlannedSite,
	bundle: LoadedBundle,
	folder: ServedFolder,
): Promise<number> {
	const update = new SiteUpdate(planned, { folder, bundle });

	await update.publishAll(true);

	return unlessFailed(update.updated);
}

function unlessFailed({ written, failed }: Updated): number {
	for (const cause of failed.values()) {
		throw new Error(details(cause), { cause });
	}

	return written;
}
