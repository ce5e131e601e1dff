import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Log } from '../log.ts';
import type { Page } from '../plan/page.ts';
import type { Answers, Ask, Question } from '../plan/catalog/questions.ts';
import type { PageRoute } from '../plan/route.ts';
import type { Content } from '../prepare/content.ts';
import type { Source } from '../sources/source.ts';
import type { Compile } from './modes/compile.ts';

/** A page of the plan: its path, and the function that makes its data. */
export type PlannedPage = Pick<PageRoute, 'path' | 'page'>;

/**
 * Gives the code that Astro bundles, such as routes and loaders, access to the integration's
 * content.
 */
export interface Bridge {
	content(): Promise<Content>;
	pages(): Promise<PlannedPage[]>;
	/** Astro's `base`, without a trailing slash. */
	base: string;
}

/**
 * The key of the state that the integration shares with bundled code. Bundled pages and loaders get
 * a separate copy of every module, so only a global can reach them.
 */
const SHARED = Symbol.for('chisel-wp');

/** The state that is shared through that global. */
export const shared = ((globalThis as Record<symbol, unknown>)[SHARED] ??= {}) as {
	bridge?: Bridge;
	/** Answers `chisel-wp/content`, in each process that renders pages. */
	ask?: Ask;
	/** Holds the page that is being rendered. `language` is a slug, or `''` on a site that has no languages. */
	page?: AsyncLocalStorage<{ pathname: string; language?: string }> | undefined;
	/** The sources that `chisel()` was given, for the commands that read Astro's config without Astro. */
	sources?: Source[];
	/** Present in the process that compiles a project for `chisel serve`. */
	compile?: Compile;
	/**
	 * The log of `chisel build`, which silences Astro's line for each page but still shows Chisel's
	 * messages.
	 */
	log?: Log;
};

const NOT_RUNNING =
	"Chisel's integration is not running here. Add chisel() to `integrations` in Astro's " +
	'config, and prerender in the Node process that runs the build (no parallelPrerender).';

/** Asks a question about the site, of whatever renders the page. */
export async function ask<Asked extends Question>(question: Asked): Promise<Answers[Asked['of']]> {
	if (!shared.ask) {
		throw new Error(`${NOT_RUNNING} A browser cannot use chisel-wp/content: give an island props.`);
	}

	return shared.ask(question);
}

/** Says that a view is about to be given a page, so that the view's questions keep to that page's language. */
export function beginView({ site }: Page): void {
	Object.assign(shared.page?.getStore() ?? {}, { language: site.languageSlug ?? '' });
}

/** Gives the slug of the language of the page that is being rendered. `getStaticPaths()` runs for no page. */
export async function languageOfPage(): Promise<string | undefined> {
	const page = shared.page?.getStore();

	return (
		(page && (page.language ??= await ask({ of: 'language', pathname: page.pathname }))) ||
		undefined
	);
}

/** Gives the running integration's bridge, or throws if the integration is not in this process. */
export function bridge(): Bridge {
	if (!shared.bridge) {
		throw new Error(NOT_RUNNING);
	}

	return shared.bridge;
}
