import type { Log } from '../../log.ts';
import { runScript } from '../../publish/child-process.ts';
import type { Settings } from '../../settings/settings.ts';
import { PreparedFolder } from '../../sources/prepared.ts';
import { CoalescingJob } from './job.ts';

/** Refreshes the sources beside publishing, one refresh at a time. */
export class SourceRefresher {
	readonly job: CoalescingJob;
	#force = false;

	/** `onDone` is told whether the refresh has left anything new. */
	constructor(
		settings: Settings,
		log: Log,
		signal: AbortSignal,
		onDone: (hasChanged: boolean) => void,
	) {
		const folder = new PreparedFolder(settings.dataDir);
		let stamp = folder.stamp();

		const refresh = async (): Promise<void> => {
			const args = this.#force ? ['--force'] : [];

			this.#force = false;

			const { ok, printed } = await runScript(
				new URL('sources-process.js', import.meta.url),
				args,
				{
					cwd: settings.root,
					signal,
				},
			);
			const errors = printed.trim();

			if (errors || !ok) {
				log.warn(
					ok ? errors : `The sources could not be refreshed, and keep their content. ${errors}`,
				);
			}
		};

		this.job = new CoalescingJob(
			refresh,
			(error) => signal.aborted || log.warn(String(error)),
			() => {
				const before = stamp;

				stamp = folder.stamp();
				onDone(stamp !== before);
			},
		);
	}

	/** Asks for a refresh. With `force`, sources that are still fresh are loaded too. */
	request(force: boolean): void {
		this.#force ||= force;
		this.job.request();
	}
}
