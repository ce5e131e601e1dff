import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '../engine/files.ts';
import { adviceOnRedirects, type Build, hostOf, redirectsAtHost } from '../engine/host-output.ts';
import type { LastOutput } from '../engine/last-output.ts';
import type { PlannedSite } from '../engine/pipeline.ts';
import type { Project } from '../engine/project.ts';
import { routedSite } from '../engine/routed-site.ts';
import { type Answer, route, type RoutedSite } from '../engine/router.ts';
import { ENDINGS } from '../plan/hosts/host-file.ts';
import type { Redirect } from '../plan/redirects/redirect.ts';
import { RedirectTable } from '../plan/redirects/table.ts';
import type { Entry } from '../prepare/content.ts';
import type { StaticHost } from '../settings/static-host.ts';
import { decodePath } from '../urls/encoding.ts';
import { pageFile } from '../urls/paths.ts';

/** Where a visitor of the built site ends up. */
export interface Arrival {
	status: number;
	/** The file that the visitor gets. */
	file?: string;
	/** The URL of another site, such as WordPress, to which the visitor is sent. */
	elsewhere?: string;
	isRedirected: boolean;
	/** Whether the last address has a query, which a file ignores. */
	hasQuery: boolean;
	/** Whether the way there needs a redirect that the static host's file lacks. */
	needsServer: boolean;
}

const MOST_HOPS = 10;

/** Answers addresses from the folder of a built or served site, as `chisel serve` would. */
export class BuiltSite {
	readonly project: Project;
	/** The items that have a page of their own, by the page's file. */
	readonly items: ReadonlyMap<string, Entry>;
	/** The static host, if the site is a build and its host is known. */
	readonly host: StaticHost | undefined;
	readonly hostAdvice: string = '';

	readonly #folder: string;
	readonly #site: RoutedSite;
	readonly #hostLacks: ReadonlySet<Redirect> | undefined;
	readonly #endings: RedirectTable;

	constructor(
		{ folder, publicFolder, project }: LastOutput,
		planned: PlannedSite,
		host?: StaticHost,
	) {
		const isItemPage = ({ path }: Entry): boolean => {
			const each = planned.plan.routes.get(path);

			return each?.kind === 'page' && each.view === 'item';
		};

		this.project = project;
		this.#folder = folder;
		this.#site = routedSite(
			planned,
			project,
			(path) => !/\/\.\.\//.test(path) && isFile(join(folder, path)),
		);
		this.items = new Map(
			[...planned.content.entries.values()]
				.filter((entry) => !entry.source && isItemPage(entry))
				.map((entry) => [pageFile(entry.path), entry]),
		);

		if (publicFolder !== null) {
			const build: Build = { folder, publicFolder, host, address: project };

			this.host = hostOf(build);
			this.hostAdvice = adviceOnRedirects(build);
			this.#hostLacks = new Set(redirectsAtHost(planned.plan, build).leftOut);
		}

		this.#endings = new RedirectTable(
			this.host === 'apache' || this.host === 'vercel' ? ENDINGS : [],
			'',
		);
	}

	/** Gives the address of a link on one of the site's pages, or `undefined` if it leads elsewhere. */
	addressOf(href: string, page = '/'): string | undefined {
		const { origin, base } = this.project;
		const url = URL.parse(href, origin + base + page);

		if (url?.origin !== origin || !`${url.pathname}/`.startsWith(`${base}/`)) {
			return undefined;
		}

		return (url.pathname.slice(base.length) || '/') + url.search;
	}

	/** Asks for an address, and follows redirects within the site. */
	open(start: string): Arrival {
		let address = start;
		let needsServer = false;

		for (let hops = 0; hops < MOST_HOPS; hops++) {
			const [, path = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(address) ?? [];
			const answer = route(this.#site, decodePath(path), query);
			const { status, file, location } = answer;
			const next = location && this.addressOf(location, address);

			needsServer ||= this.#needsServer(answer, path);

			if (!next) {
				return {
					status,
					file,
					elsewhere: location,
					isRedirected: hops > 0,
					hasQuery: query !== '',
					needsServer,
				};
			}

			address = next;
		}

		return { status: 508, isRedirected: true, hasQuery: false, needsServer };
	}

	has(file: string): boolean {
		return this.#site.hasFile(file);
	}

	read(file: string): string {
		return readFileSync(join(this.#folder, file), 'utf8');
	}

	#needsServer({ by }: Answer, path: string): boolean {
		if (!by || !this.#hostLacks) {
			return false;
		}

		return by === 'guess' ? !this.#endings.find(path) : this.#hostLacks.has(by);
	}
}
