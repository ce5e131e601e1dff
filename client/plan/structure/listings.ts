import type { Content, ListingSeo } from '../../prepare/content.ts';
import { asFolder, pagedPath, PATHS, spell } from '../../urls/paths.ts';
import type { Archive } from './archives.ts';
import type { Languages, SiteLanguage } from './languages.ts';
import type { PathClaims } from './path-claims.ts';
import type { Rules } from '../redirects/rules.ts';
import type { PlanOptions } from '../route.ts';

/** The path under which an SEO plugin's values for all date archives are sent. */
const ANY_DATE = '/%year%/';

/** The number and the path of one page of a listing. */
export interface NumberedPath {
	number: number;
	path: string;
}

/** An archive with a path for each of its pages. */
export interface Listing extends Archive {
	language: SiteLanguage;
	/** The path that links to the listing use: the path of its first page. */
	start: string;
	paths: NumberedPath[];
	/** What an SEO plugin says of the listing. */
	seo?: ListingSeo;
	/** Whether search engines should skip all of the listing's pages. */
	noindex: boolean;
	/** Whether the listing has a feed besides the site's. */
	hasFeed: boolean;
}

/** Gives paths to the pages that Chisel makes itself, around those of items and redirect rules. */
export class Placer {
	readonly content: Content;
	readonly options: PlanOptions;
	readonly languages: Languages;
	readonly claims: PathClaims;
	readonly rules: Rules;

	constructor(parts: Pick<Placer, 'content' | 'options' | 'languages' | 'claims' | 'rules'>) {
		this.content = parts.content;
		this.options = parts.options;
		this.languages = parts.languages;
		this.claims = parts.claims;
		this.rules = parts.rules;
	}

	spell(path: string): string {
		return spell(path, this.content.site.permalinks?.trailingSlash, this.options.trailingSlash);
	}

	/** Takes a path for a page, and gives it as the site spells it. Gives nothing if the path is taken. */
	claim(path: string, name: string): string | undefined {
		const spelled = this.spell(path);

		return !this.rules.takes(spelled) && this.claims.take(spelled, name) ? spelled : undefined;
	}

	/**
	 * Gives each page of an archive a path. An archive that lost its path starts at `page/1/` below
	 * that path, so that its items stay in reach.
	 */
	place(archive: Archive, language: SiteLanguage): Listing {
		const { kind, name, entries, introduction, source } = archive;
		const path = introduction?.path ?? this.spell(archive.path);
		const total = Math.max(1, Math.ceil(entries.length / this.content.site.postsPerPage));
		const paths = introduction || this.claim(path, name) ? [{ number: 1, path }] : [];

		for (let number = paths.length + 1; number <= total; number++) {
			const later = this.claim(pagedPath(path, number), name);

			if (later) {
				paths.push({ number, path: later });
			}
		}

		const seo = this.seoOf(archive, language);
		const noindex = entries.length === 0 || seo?.noindex === true;
		const hasFeed = kind !== 'index' && kind !== 'date' && !source;

		return {
			...archive,
			language,
			path,
			paths,
			start: paths[0]?.path ?? path,
			seo,
			noindex,
			hasFeed,
		};
	}

	/** Gives what an SEO plugin says of an archive. Only terms have a title of their own in each language. */
	seoOf({ kind, path }: Archive, language: SiteLanguage): ListingSeo | undefined {
		const { listingSeo } = this.content;

		if (kind === 'term' || kind === 'index') {
			return listingSeo.get(asFolder(path));
		}

		const bare = this.languages.move(asFolder(path), { folder: PATHS.home });
		const seo = listingSeo.get(kind === 'date' ? ANY_DATE : bare);

		return seo && language !== this.languages.all[0]
			? { ...seo, title: null, description: null, canonical: null, jsonLd: undefined }
			: seo;
	}
}
