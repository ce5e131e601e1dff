import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { count } from '../log.ts';
import type { HostFile } from '../plan/hosts/host-file.ts';
import { hostFile } from '../plan/hosts/hosts.ts';
import type { Plan } from '../plan/route.ts';
import { FILE_LIMITS, type StaticHost } from '../settings/static-host.ts';
import type { SiteAddress } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import { listFiles, readOwn } from './files.ts';

/** The folder that Vercel deploys as it is, with the routes of the `config.json` beside it. */
const VERCEL_FOLDER = '.vercel/output/static';
const MOST_NAMED = 3;

/** A finished build, and the host that it is for. */
export interface Build {
	folder: string;
	/** The project's `public/` folder. */
	publicFolder: string;
	host: StaticHost | undefined;
	address: SiteAddress;
}

/** Gives a build's host, which its folder may give away. */
export function hostOf({ folder, host }: Pick<Build, 'folder' | 'host'>): StaticHost | undefined {
	return isVercelOutput(folder) ? 'vercel' : host;
}

/** Gives the file from which a build's host reads its redirects, with those that the host lacks. */
export function redirectsAtHost(plan: Plan, build: Build): HostFile {
	const host = hostOf(build);
	const own = readOwn(host === 'apache' ? PATHS.htaccess : PATHS.redirects, build.publicFolder);

	if (host === 'other' || (host === 'vercel' && !isVercelOutput(build.folder))) {
		return { text: '', leftOut: plan.redirects() };
	}

	return hostFile(host, plan, build.address, own);
}

/** Writes what a build's host needs beyond the site, and lists what the host will refuse or lack. */
export function fitToHost(plan: Plan, build: Build): string[] {
	const { text, leftOut } = redirectsAtHost(plan, build);
	const host = hostOf(build);
	const examples = leftOut
		.slice(0, MOST_NAMED)
		.map(({ from, query }) => from + (query ? `?${query}` : ''));

	if (isVercelOutput(build.folder)) {
		const config = join(build.folder, '../config.json');

		writeFileSync(`${config}.next`, text);
		renameSync(`${config}.next`, config);

		// Vercel would serve these as ordinary files.
		[PATHS.redirects, PATHS.htaccess].forEach((path) =>
			rmSync(join(build.folder, path), { force: true }),
		);
	}

	const lacking =
		`The host's file lacks ${count(leftOut.length, 'redirect')} of ${plan.redirects().length}, such ` +
		`as ${examples.join(', ')}. ${adviceOnRedirects(build)}`;

	return [
		...(leftOut.length > 0 && host !== 'other' ? [lacking] : []),
		...overLimits(build.folder, host),
	];
}

/** Says how to get the redirects that a host lacks. */
export function adviceOnRedirects(build: Build): string {
	const host = hostOf(build);

	if (host === 'vercel' && !isVercelOutput(build.folder)) {
		return `Vercel reads them only from a build with "--out ${VERCEL_FOLDER}".`;
	}

	return host
		? 'The host cannot do them, or has no room for them. "chisel serve" answers them all.'
		: 'It holds what both Netlify and Cloudflare can do. Name your host in CHISEL_STATIC_HOST for more.';
}

function isVercelOutput(folder: string): boolean {
	return resolve(folder).replaceAll(sep, '/').endsWith(`/${VERCEL_FOLDER}`);
}

/** Checks a folder against its host's limits, or against those of every host if none is named. */
function overLimits(folder: string, host: StaticHost | undefined): string[] {
	const paths = listFiles(folder);
	const folders = [...Map.groupBy(paths, (path) => dirname(path))];
	const hosts = Object.entries(FILE_LIMITS).filter(([name]) => !host || name === host);

	return hosts.flatMap(
		([name, { bytes = Infinity, files = Infinity, filesInFolder = Infinity }]) => {
			const takes = `${name.replace(/^./, (first) => first.toUpperCase())} takes`;
			const ifElsewhere = host ? '' : ' Name your host in CHISEL_STATIC_HOST.';
			const isLarge = (path: string): boolean => statSync(join(folder, path)).size > bytes;
			const remote = 'CHISEL_MEDIA=remote leaves media on WordPress.';

			return [
				...(paths.length > files
					? [
							`The site has ${count(paths.length, 'file')}, and ${takes} ${count(files, 'file')} on its free plan. ${remote}`,
						]
					: []),
				...folders
					.filter(([, inside]) => inside.length > filesInFolder)
					.map(
						([path]) =>
							`${path} has over ${count(filesInFolder, 'file')}, the most that ${takes}. ${remote}`,
					),
				...paths
					.filter((path) => bytes < Infinity && !path.endsWith('/index.html') && isLarge(path))
					.map((path) => `${path} is over ${bytes / 2 ** 20} MB, the most that ${takes}.`),
			].map((warning) => warning + ifElsewhere);
		},
	);
}
