import type { SiteAddress } from '../urls/encoding.ts';
import type { Page } from './page.ts';

interface BaseRoute {
	/** Decoded, and without Astro's `base`: `/about/`, `/feed.xml`, `/404.html`. */
	path: string;
	/** A fingerprint of all that the view shows. Computed on demand, so that one route is cheap. */
	digest(): string;
}

/** HTML, rendered by the site's Astro views. */
export interface PageRoute extends BaseRoute {
	kind: 'page';
	view: Page['view'];
	page(): Page;
}

/** A feed, a sitemap or a host's configuration: text that needs no template. */
export interface FileRoute extends BaseRoute {
	kind: 'file';
	text(): string;
}

export type Route = PageRoute | FileRoute;

/** `from` is a decoded path without `base`. `to` is ready for a `Location` header. */
export interface Redirect {
	from: string;
	to: string;
	status: 301 | 302;
}

/** Every output path of the site. */
export interface Plan {
	routes: ReadonlyMap<string, Route>;
	redirects(): Redirect[];
	warnings: string[];
}

export interface PlanOptions extends SiteAddress {
	search: boolean;
	/** The list in the site's config: old path to new path or URL. */
	redirects: Record<string, string>;
	/** Paths that the Astro project builds itself. Chisel leaves them alone. */
	reserved: readonly string[];
}
