import { decodePath } from '../../urls/encoding.ts';
import { inFolder, languageAt, PATHS } from '../../urls/paths.ts';
import type { Item, Language, Site } from '../../wordpress/schema.ts';

/** The fields of an item by which a link can name the item. */
export type LinkableItem = Pick<Item, 'id' | 'type' | 'slug' | 'path' | 'trailingSlash'>;

/** Takes from an item only what a link can name it by. */
export function linkableItem({ id, type, slug, path, trailingSlash }: LinkableItem): LinkableItem {
	return { id, type, slug, path, ...(trailingSlash === false && { trailingSlash }) };
}

/** An item's author. */
export type Author = NonNullable<Item['author']>;

/** The parts of the site that a link can name. */
export type LinkableSite = Pick<
	Site,
	'types' | 'taxonomies' | 'redirects' | 'postsPage' | 'elsewhere' | 'permalinks' | 'pluginFeeds'
> & { languages?: Pick<Language, 'slug' | 'folder' | 'frontPage' | 'postsPage'>[] | undefined };

/** Takes from a site only what a link can name. */
export function linkableSite(site: LinkableSite): LinkableSite {
	const { types, taxonomies, redirects, postsPage, elsewhere, permalinks, pluginFeeds } = site;

	const languages = site.languages?.map(({ slug, folder, frontPage, postsPage }) => ({
		slug,
		folder,
		frontPage,
		postsPage,
	}));

	return { types, taxonomies, redirects, postsPage, elsewhere, permalinks, pluginFeeds, languages };
}

/**
 * Asks the link index a question. A question is text, so that the prepare cache can store the
 * question with its answer and ask again. These are the questions, and what each gives:
 *
 * - `/about/`: the path that this path leads to, if it leads anywhere
 * - `id:12`, `slug:hello`, `item:book:dune`: an item's path
 * - `leaf:/hello/`: the same path, if it is an item that cannot have children
 * - `bare:/hello/`: `yes`, if WordPress spells that path without its slash
 * - `taken:/search/`: `yes`, if an item has that path
 * - `listing:/category/news/`: `yes`, if that is the archive of a term or a type
 * - `dates:`: the path below which the date archives are
 * - `feed:podcast`: WordPress's URL of a plugin's feed
 * - `term:category:#4`, `term:category:news`: a term's path
 * - `terms:/category/`: the taxonomy whose terms are below that path
 * - `var:tag`: `term:<taxonomy>` or `item:<type>`, for a query variable
 * - `archive:book`: the path of a type's archive, which for `post` is the post index
 * - `folders:`: `yes`, if the site has languages
 * - `folder:/fr/bonjour/`: the folder of the language that a path is in, or else that of the default one
 * - `language:fr`: the folder of the language with that slug
 * - `index:/fr/`: the post index of the language with that folder
 * - `author:3`, `author:editor`: an author's path
 * - `author-at:/author/editor/`: that author's slug
 * - `stays:/cart/`: WordPress's URL, if the item at that path stays in WordPress
 * - `stays:`: `yes`, if any item does
 */
export type Ask = (question: string) => string | undefined;

/**
 * Answers questions about what is at which path of the public site. The maps behind the answers are
 * built on first use.
 */
export class LinkIndex {
	readonly #site: LinkableSite;
	readonly #items: ReadonlyMap<number, LinkableItem>;
	readonly #authors: readonly Author[];
	#facts?: Map<string, string>;
	#byPath?: Map<string, LinkableItem>;
	#bySlug?: Map<string, LinkableItem[]>;

	constructor(
		site: LinkableSite,
		items: ReadonlyMap<number, LinkableItem>,
		authors: readonly Author[],
	) {
		this.#site = site;
		this.#items = items;
		this.#authors = authors;
	}

	readonly ask: Ask = (question) => {
		if (question.startsWith('/')) {
			return this.#itemAt(question)?.path ?? this.#fact(question);
		}

		const colon = question.indexOf(':');
		const subject = question.slice(colon + 1);

		switch (question.slice(0, colon)) {
			case 'id':
				return this.#items.get(Number(subject))?.path ?? this.#fact(question);
			case 'slug':
				return this.#itemsNamed(subject)[0]?.path;
			case 'item': {
				const [type, slug = ''] = subject.split(':');

				return (
					this.#itemsNamed(slug).find((item) => item.type === type)?.path ??
					this.#fact(`elsewhere:${slug}`)
				);
			}
			case 'bare': {
				const { trailingSlash } = this.#itemAt(subject) ?? this.#site.permalinks ?? {};

				return trailingSlash === false ? 'yes' : undefined;
			}
			case 'folder': {
				const { languages = [] } = this.#site;

				return (languageAt(subject, languages) ?? languages[0])?.folder;
			}
			case 'language':
				return this.#site.languages?.find(({ slug }) => slug === subject)?.folder;
			case 'folders':
				return this.#site.languages && 'yes';
			case 'taken':
				return this.#itemAt(subject) ? 'yes' : this.#fact(question);
			case 'leaf': {
				const item = this.#itemAt(subject);
				const type = this.#site.types.find(({ name }) => name === item?.type);

				return type?.hierarchical === false ? subject : undefined;
			}
			default:
				return this.#fact(question);
		}
	};

	#itemAt(path: string): LinkableItem | undefined {
		if (!this.#byPath) {
			this.#byPath = new Map();

			for (const item of this.#items.values()) {
				if (item.id < (this.#byPath.get(item.path)?.id ?? Infinity)) {
					this.#byPath.set(item.path, item);
				}
			}
		}

		return this.#byPath.get(path);
	}

	#itemsNamed(slug: string): LinkableItem[] {
		this.#bySlug ??= Map.groupBy(this.#items.values(), (item) => plainSlug(item.slug));

		return this.#bySlug.get(slug)?.sort((a, b) => a.id - b.id) ?? [];
	}

	#fact(question: string): string | undefined {
		this.#facts ??= new Map(this.#listFacts());

		return this.#facts.get(question);
	}

	/**
	 * Lists the questions about terms, types, authors, redirects and items with no page, each with
	 * its answer. A later answer replaces an earlier one.
	 */
	*#listFacts(): Generator<[string, string]> {
		const { types, taxonomies, redirects, postsPage, elsewhere = [] } = this.#site;
		const languages = this.#site.languages ?? [{ folder: PATHS.home, frontPage: null, postsPage }];
		const pathOf = (id: number | null): string | undefined => this.#items.get(id ?? 0)?.path;

		yield* redirects.map(({ from, to }): [string, string] => [from, to]);
		yield ['/', '/'];
		yield ['dates:', this.#site.permalinks?.dates ?? '/'];

		for (const { name, url } of this.#site.pluginFeeds ?? []) {
			yield [`feed:${name}`, url];
		}

		for (const { id, slug, path } of this.#authors) {
			yield [`author:${plainSlug(slug)}`, path];
			yield [`author:${id}`, path];
			yield [`author-at:${path}`, slug];
		}

		for (const { name, queryVar, terms } of taxonomies) {
			yield [`var:${queryVar ?? ''}`, `term:${name}`];

			for (const { id, slug, path, parent } of terms) {
				yield [path, path];
				yield [`listing:${path}`, 'yes'];
				yield [`term:${name}:${plainSlug(slugInUrl(name, slug))}`, path];
				yield [`term:${name}:#${id}`, path];

				if (parent === null && parentOf(path) !== '/') {
					yield [`terms:${parentOf(path)}`, name];
				}
			}
		}

		for (const { name, queryVar, archive } of types) {
			yield [`var:${queryVar ?? ''}`, `item:${name}`];

			if (archive && name !== 'post') {
				yield [archive, archive];
				yield [`listing:${archive}`, 'yes'];
				yield [`archive:${name}`, archive];
			}
		}

		// The default language comes last, so that `/` and `archive:post` are its own.
		for (const { folder, frontPage, postsPage } of languages.toReversed()) {
			const index = pathOf(postsPage) ?? inFolder(folder, PATHS.blog);
			const home = (folder !== PATHS.home && pathOf(frontPage)) || folder;

			yield [folder, home];
			yield [PATHS.home, home];
			yield [index, index];
			yield [`index:${folder}`, index];
			yield ['archive:post', index];
		}

		for (const { id, path, url, stays } of elsewhere) {
			yield [path, path];
			yield [`taken:${path}`, 'yes'];
			yield [`id:${id}`, path];
			yield [`elsewhere:${plainSlug(path.slice(parentOf(path).length, -1))}`, path];

			if (stays && !this.#itemAt(path)) {
				yield [`stays:${path}`, url];
				yield ['stays:', 'yes'];
			}
		}
	}
}

/** Gives the folder of the language that a path is in. A site with one language is asked one question for all paths. */
export function folderOf(path: string, ask: Ask): string {
	return (ask('folders:') && ask(`folder:${path}`)) || PATHS.home;
}

/** Gives a term's slug as addresses have it. That of a post format loses its prefix. */
export function slugInUrl(taxonomy: string, slug: string): string {
	return taxonomy === 'post_format' ? slug.replace(/^post-format-/, '') : slug;
}

/** Gives the folder above a path: `/a/b/` gives `/a/`. */
export function parentOf(path: string): string {
	return path.replace(/[^/]+\/$/, '');
}

/**
 * Decodes a slug and lowers its case, because WordPress stores slugs percent-encoded and matches
 * them in any case.
 */
export function plainSlug(slug: string): string {
	return (slug.includes('%') ? decodePath(slug) : slug).toLowerCase();
}
