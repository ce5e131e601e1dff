import { count, type Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { fitToHost } from './host-output.ts';
import { noteOutput } from './last-output.ts';
import type { Pipeline, PlannedSite } from './pipeline.ts';
import type { Project } from './project.ts';

/** A build whose files are all written. */
interface WrittenBuild {
	folder: string;
	/** The project's `public/` folder. */
	publicFolder: string;
	project: Project;
	/** Whether a static host will serve the folder as Chisel's whole site. */
	isStaticSite: boolean;
}

/** Takes the last steps of every build: fits it to its host, notes it for the audit, and tidies the data folder. */
export async function finishBuild(
	{ folder, publicFolder, project, isStaticSite }: WrittenBuild,
	{ pipeline, planned }: { pipeline: Pipeline; planned: PlannedSite },
	{ staticHost, dataDir }: Settings,
	log: Log,
): Promise<void> {
	if (isStaticSite) {
		fitToHost(planned.plan, { folder, publicFolder, host: staticHost, address: project }).forEach(
			(warning) => log.warn(warning),
		);
	}

	noteOutput(dataDir, { folder, publicFolder, project });
	await pipeline.cleanUp(planned);
}

/** Gives the totals of a build, as a sentence without its full stop. */
export function totalsOf({ content }: PlannedSite, pages: number, seconds: number): string {
	const made = `${count(pages, 'page')} and ${count(content.assets().size, 'asset')}`;

	return `Built ${made} from ${count(content.entries.size, 'item')} in ${seconds.toFixed(1)} s`;
}
