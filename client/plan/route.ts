import type { Content } from '../prepare/content.ts';
import type { StaticHost } from '../settings/static-host.ts';
import type { SiteAddress } from '../urls/encoding.ts';
import type { TrailingSlash } from '../urls/paths.ts';
import type { WordOverrides } from '../words/words.ts';
import type { Catalog } from './catalog/catalog.ts';
import type { Page } from './page.ts';
import type { Redirect } from './redirects/redirect.ts';

interface BaseRoute {
	/** The decoded path, without Astro's `base`: `/about/`, `/feed.xml`, `/404.html`. */
	path: string;
	/** The path of the file that holds the output: `/about/index.html`, `/feed.xml`. */
	file: string;
	/**
	 * Gives a hash of all the data that the route's output is made from. The hash is computed on
	 * demand.
	 */
	digest(): string;
}

/** The route of an HTML page, which the site's Astro views render. */
export interface PageRoute extends BaseRoute {
	kind: 'page';
	view: Page['view'];
	page(): Page;
}

/** The route of a text file that needs no view: a feed, a sitemap or a host's configuration. */
export interface FileRoute extends BaseRoute {
	kind: 'file';
	/** Gives the file's text. `own` is the text of the project's file of the same name, if it has one. */
	text(own?: string): string;
}

/** One output path of the site. */
export type Route = PageRoute | FileRoute;

/** Every output path of the site, with the site's redirects and any warnings from planning. */
export interface Plan {
	routes: ReadonlyMap<string, Route>;
	/** Lists the redirects in the order in which they are tried, which is also that of their importance. */
	redirects(): Redirect[];
	warnings: string[];
	/** Why each item that could be given no path has no page, by ID. */
	failures: ReadonlyMap<number, string>;
	/** The IDs of the items that have no page, because a redirect rule has their path. */
	redirected: number[];
	/** Gives what answers the questions of `chisel-wp/content`. */
	catalog(): Catalog;
	/** The paths of the first page of each list. `main` has the home pages and post indexes. */
	firstPages: Record<'main' | 'archives', string[]>;
	/**
	 * Gives the plan of some newer content, if that has the same structure. The work then depends on the
	 * edit, and not on the site's size. Both plans share their routes, so this one is of no further use.
	 */
	revise(content: Content): Plan | undefined;
	/** Present in a plan that `revise()` gave: the content before, and the routes whose digest may differ from then. */
	revision?: { before: Content; routes: Route[] };
}

/** The project's settings that shape the plan. */
export interface PlanOptions extends SiteAddress {
	search: boolean;
	/** The `redirects` option, which maps an old path to a new path or URL. */
	redirects: Record<string, string>;
	/** The paths that the Astro project builds itself, and that Chisel therefore leaves alone. */
	reserved: readonly string[];
	/** The files in the project's `public/` folder, as paths on the site. */
	publicFiles?: readonly string[];
	trailingSlash?: TrailingSlash;
	words?: WordOverrides;
	staticHost?: StaticHost | undefined;
	/** The paths of the project's own pages that belong in the sitemap. */
	ownPages?: readonly string[];
}
