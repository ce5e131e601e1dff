import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from '../../digest.ts';
import { listFiles } from '../../engine/files.ts';
import type { PlannedSite } from '../../engine/pipeline.ts';
import type { Project } from '../../engine/project.ts';
import { PATHS } from '../../urls/paths.ts';
import { type BuildTarget, buildTargetOf, sourceFile } from '../build-target.ts';
import { BUNDLE } from '../bundle-parts.ts';
import { isOnDemand, isProjectRoute } from '../routing.ts';
import type { Mode, Setup } from './mode.ts';
import { loadFromStore } from './stored.ts';

/** The integrations that work on the HTML files of a build, which a compile does not write. */
const NEED_EVERY_PAGE = ['@astrojs/sitemap', 'pagefind', '@playform/compress', '@playform/inline'];

/** What the parts of one compile tell each other. */
export interface Compile {
	folder: string;
	/**
	 * The files of the prerendered pages that read only through `chisel-wp/content`. They go into the
	 * server's bundle, so that an edit renders them without a compile. Missing until they are known.
	 */
	livePages?: string[] | undefined;
	/** The files of the project's other prerendered pages. */
	prerendered: string[];
	/** Whether any of those pages can read WordPress's content. */
	readsContent?: boolean;
	hasMiddleware?: boolean;
	/** The collections that `chiselLoader()` has filled. */
	collections: string[];
	/** The bundled files that are neither in the project nor in an installed package, as in a workspace. */
	imports: Set<string>;
	/** Present in a compile for `chisel build`. `outDir` is the project's own, which the compile leaves alone. */
	build?: { onTarget: (target: BuildTarget) => Promise<void>; outDir?: URL };
	/** Describes the bundle, once every integration has written its files. */
	report?: () => CompileReport;
}

/**
 * Describes a compiled project to `chisel serve`. The report is written into the bundle as JSON.
 */
export interface CompileReport {
	project: Project;
	/**
	 * The digest of each file that the project itself built (own pages, `public/`, bundled assets),
	 * by path.
	 */
	projectFiles: Record<string, string>;
	/** Those of them that are images which only the server's code imports. */
	originals: string[];
	/** The digest of each file of the views' code, by which a damaged bundle is noticed. */
	serverFiles: Record<string, string>;
	hasOwnPages: boolean;
	livePages: string[];
	/** The paths of the own pages that the compile has prerendered, and that belong in the sitemap. */
	listedPages: string[];
	/** The cursor of the content that those pages read. Missing if they read no content. */
	ownPagesCursor?: string | null;
	hasMiddleware: boolean;
	/** Whether any request needs the project's code to answer it. */
	needsServer: boolean;
	warnings: string[];
	/** The digest of each file from outside the project that is in the bundle, by its whole path. */
	imports?: Record<string, string>;
	/** Whether the compile read from another service. */
	readsOutside?: boolean;
	target?: BuildTarget | undefined;
}

/** Compiles the views into a server bundle, and prerenders only the own pages that cannot be in it. */
export function compileMode(setup: Setup, compile: Compile): Mode {
	const { project, config, routes, scan } = setup;
	const stored = loadFromStore(setup);
	const livePages = compile.livePages ?? [];
	const own = routes.filter(isProjectRoute);
	const listedPages = new Set<string>();
	let read: PlannedSite | undefined;

	const target =
		compile.build && buildTargetOf(setup, compile.build.outDir ?? config.outDir, livePages);

	if (config.i18n?.domains && !target) {
		throw new Error('chisel serve answers for one domain, so it cannot run with "i18n.domains".');
	}

	compile.prerendered = own
		.filter(({ type, isPrerendered }) => isPrerendered && type !== 'redirect')
		.map(({ entrypoint }) => entrypoint);

	compile.report = () => {
		const output = join(compile.folder, BUNDLE.projectFiles);
		const hasMiddleware =
			compile.hasMiddleware === true || sourceFile(config, 'fetch') !== undefined;
		const isForServer = (route: (typeof routes)[number]): boolean =>
			route.type === 'redirect' || (isOnDemand(route) && !livePages.includes(route.entrypoint));

		return {
			project,
			target,
			imports: Object.fromEntries(
				[...compile.imports].sort().map((file) => [file, digest(readFileSync(file))]),
			),
			projectFiles: digestsIn(output),
			originals: originalsIn(output),
			serverFiles: digestsIn(join(compile.folder, dirname(BUNDLE.entry))),
			hasOwnPages: compile.prerendered.length + livePages.length > 0,
			livePages,
			listedPages: [...listedPages],
			ownPagesCursor: compile.readsContent ? read?.content.cursor : undefined,
			hasMiddleware,
			needsServer:
				hasMiddleware ||
				scan.hasServerIslands ||
				own.some(isForServer) ||
				routes.some(({ pattern }) => pattern.startsWith('/_actions/')),
			warnings: config.integrations
				.filter(({ name }) => NEED_EVERY_PAGE.includes(name))
				.map(
					({ name }) => `Under chisel serve, ${name} sees none of the pages that follow WordPress.`,
				),
		};
	};

	return {
		plannedSite: async () => (read = await stored()),
		listOwnPage: (path) => listedPages.add(path),
		hooks: { 'astro:config:done': () => target && compile.build?.onTarget(target) },
	};
}

/** Gives the digest of each file below a folder, by path. */
export function digestsIn(folder: string): Record<string, string> {
	return Object.fromEntries(
		listFiles(folder).map((path) => [path, digest(readFileSync(join(folder, path)))]),
	);
}

/** Lists the bundled images that no stylesheet, script or prerendered page names. */
function originalsIn(folder: string): string[] {
	const files = listFiles(folder);
	const images = files.filter(
		(path) =>
			path.startsWith(PATHS.astroAssets) && /\.(?:avif|gif|jpe?g|png|tiff|webp)$/.test(path),
	);
	const texts = files
		.filter((path) => images.length > 0 && /\.(?:css|html|js|json|xml)$/.test(path))
		.map((path) => readFileSync(join(folder, path), 'utf8'));

	return images.filter((path) => {
		const name = path.slice(PATHS.astroAssets.length);

		return !texts.some((text) => text.includes(name) || text.includes(encodeURI(name)));
	});
}
