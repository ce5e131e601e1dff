import { spawnSync } from 'node:child_process';
import { delimiter } from 'node:path';

/** The oldest Node on which Astro, and so every command but `init`, runs. */
export const OLDEST_NODE = '22.23.4';

/** What a machine offers a site that needs Node. */
export interface Machine {
	/** The version of the machine's own Node. */
	node: string;
	/** Whether its C library is musl, as on Alpine. The `node` package from npm cannot run there. */
	hasMusl: boolean;
}

/** Tells whether a version of Node is too old for Astro. */
export function isTooOld(node: string): boolean {
	return node.localeCompare(OLDEST_NODE, 'en', { numeric: true }) < 0;
}

/** Describes this machine. The Node that is running may be one that another project brought along. */
export function thisMachine(): Machine {
	const folders = (process.env.PATH ?? '').split(delimiter);
	const PATH = folders.filter((folder) => !folder.includes('node_modules')).join(delimiter);
	const asked = spawnSync('node', ['--version'], { env: { ...process.env, PATH } });
	const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };

	return {
		node: /^v(\S+)/.exec(String(asked.stdout))?.[1] ?? process.versions.node,
		hasMusl: process.platform === 'linux' && !header.glibcVersionRuntime,
	};
}
