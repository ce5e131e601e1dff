import type { Content, Entry, PreparedSite } from '../../prepare/content.ts';
import type { PlacedEntry } from './placed-entry.ts';
import {
	asFolder,
	dateArchivePath,
	inFolder,
	type LinkedArchive,
	PATHS,
} from '../../urls/paths.ts';
import { en } from '../../words/en.ts';
import type { Words } from '../../words/words.ts';
import type { Languages, SiteLanguage } from './languages.ts';
import { lazy } from '../lazy.ts';
import { byCodeUnit, formatDate } from '../locale.ts';
import type { ListingPage } from '../page.ts';

type Taxonomy = PreparedSite['taxonomies'][number];
/** A category, a tag or a term of a custom taxonomy. */
export type Term = Taxonomy['terms'][number];

/**
 * A list of items, with the path that the list asks for. Another page may turn out to have that
 * path.
 */
export interface Archive extends Pick<ListingPage, 'kind' | 'label' | 'title' | 'description'> {
	path: string;
	entries: readonly PlacedEntry[];
	/** The name by which a warning refers to the archive. */
	name: string;
	/** What the archive has in common with its translations, and with no other archive. */
	subject: string;
	/** Whether the archive's pages show the category navigation. */
	inBlog: boolean;
	term?: Term & { taxonomy: string };
	/** The post type of the source whose items it lists. */
	source?: string;
	/** The WordPress page at its path, which it shows above its first page. */
	introduction?: Entry | undefined;
}

/**
 * Puts items of a custom type in the order that an editor gave them. Posts stay by date, as in
 * WordPress, whose `menu_order` of a post is often left over from some plugin.
 */
export function inHandOrder(entries: PlacedEntry[]): PlacedEntry[] {
	const isOrdered =
		entries.every(({ type }) => type !== 'post') && entries.some(({ order }) => order);

	return isOrdered ? entries.toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0)) : entries;
}

/** Gives the name of a taxonomy. WordPress sends it in the default language only. */
export function taxonomyLabel(
	{ name, label }: Taxonomy,
	{ words }: SiteLanguage,
	isDefault: boolean,
): string {
	const translated = { category: words.categories, post_tag: words.tags }[name];

	return isDefault ? label : (translated ?? label);
}

/** Gives the name of a source, in the site's language unless the project has chosen one. */
export function sourceLabel(label: string, words: Words): string {
	return { [en.videos]: words.videos, [en.podcast]: words.podcast }[label] ?? label;
}

/** Makes the list of all posts, with the sticky ones first. */
export function postIndex(
	posts: PlacedEntry[],
	introduction: Entry | undefined,
	path: string,
	{ words }: SiteLanguage,
): Archive {
	const { sticky = [], rest = [] } = Object.groupBy(posts, (post) =>
		post.sticky ? 'sticky' : 'rest',
	);

	return {
		kind: 'index',
		label: null,
		title: introduction?.titleText || words.blog,
		description: '',
		path: introduction?.path ?? path,
		entries: sticky.concat(rest),
		name: 'post index',
		subject: 'posts',
		inBlog: true,
		introduction,
	};
}

/**
 * Makes an archive for each term of a taxonomy. An archive includes the items of the term's
 * descendants.
 */
export function termArchives(
	taxonomy: Taxonomy,
	entries: readonly PlacedEntry[],
	languages: Languages,
): Archive[] {
	const groups = new Map(
		taxonomy.terms.map((term) => [term.id, { term, list: [] as PlacedEntry[] }]),
	);

	for (const entry of entries) {
		for (const id of entry.terms[taxonomy.name] ?? []) {
			let group = groups.get(id);

			// Add the entry to the term and its ancestors. Stopping at a term that already has the entry
			// also ends a loop of parents.
			while (group && group.list.at(-1) !== entry) {
				group.list.push(entry);
				group = group.term.parent === null ? undefined : groups.get(group.term.parent);
			}
		}
	}

	return [...groups.values()]
		.sort((a, b) => a.term.id - b.term.id)
		.map(({ term, list }) => ({
			kind: 'term',
			label: taxonomyLabel(taxonomy, languages.of(term), languages.of(term) === languages.of()),
			title: term.name,
			description: term.description,
			path: term.path,
			entries: inHandOrder(list),
			name: `${taxonomy.name} "${term.name}"`,
			subject: `term ${Math.min(term.id, ...Object.values(term.translations ?? {}))}`,
			inBlog: taxonomy.name === 'category' || taxonomy.name === 'post_tag',
			term: { ...term, taxonomy: taxonomy.name },
		}));
}

/** Makes an archive for each custom type that has one in WordPress. That of a translated type is in each language's folder. */
export function typeArchives(
	{ site }: Content,
	byType: Map<string, PlacedEntry[]>,
	{ folder }: SiteLanguage,
	isDefault: boolean,
): Archive[] {
	return site.types.flatMap(({ name, label, archive }): Archive[] => {
		const entries = byType.get(name) ?? [];

		if (archive === null || name === 'post' || (!isDefault && entries.length === 0)) {
			return [];
		}

		return [
			{
				kind: 'type',
				label: null,
				title: label,
				description: '',
				path: inFolder(entries.some(({ language }) => language) ? folder : PATHS.home, archive),
				entries,
				subject: `type ${name}`,
				name: `archive of "${label}"`,
				inBlog: false,
			},
		];
	});
}

/** Makes an archive for each source whose items have pages. */
export function sourceArchives(
	{ sources, entries }: Content,
	byType: Map<string, PlacedEntry[]>,
	{ words }: SiteLanguage,
): Archive[] {
	return (sources?.list ?? []).flatMap(({ type, label, path }): Archive[] => {
		const page = byType.get('page')?.find((each) => asFolder(each.path) === path);
		const introduction = page && entries.get(page.id);

		return path === null
			? []
			: [
					{
						kind: 'type',
						label: null,
						title: introduction?.titleText || sourceLabel(label, words),
						description: '',
						path: introduction?.path ?? path,
						entries: (byType.get(type) ?? []).filter(({ source }) => source),
						name: `listing of the source "${label}"`,
						inBlog: false,
						subject: `source ${type}`,
						source: type,
						introduction,
					},
				];
	});
}

/**
 * Makes an archive for each author, year and month that has a post, and for any other date or author
 * that an item or a menu links to.
 */
export function dateAndAuthorArchives(
	site: PreparedSite,
	{
		entries,
		posts,
		linked,
	}: { entries: PlacedEntry[]; posts: PlacedEntry[]; linked: LinkedArchive[] },
	language: SiteLanguage,
	languages: Languages,
): Archive[] {
	const links = new Map(linked.map((link) => [link.path, link]));
	const dates = languages.move(site.permalinks?.dates ?? PATHS.home, language);

	const addDate = (...parts: string[]): void => {
		const path = dateArchivePath(parts, dates);

		links.set(path, { path, date: parts.join('-') });
	};

	for (const month of new Set(posts.map(({ date }) => date.slice(0, 7)))) {
		addDate(month.slice(0, 4));
		addDate(...month.split('-'));
	}

	const authors = new Map<string, string>();

	posts.forEach(({ author }) => author && authors.set(author.path, author.slug));

	for (const [given, author] of authors) {
		const path = languages.move(given, language);

		links.set(path, links.get(path) ?? { path, author });
	}

	const byYear = lazy(() => Map.groupBy(posts, (post) => post.date.slice(0, 4)));
	const byAuthor = lazy(() => Map.groupBy(entries, (entry) => entry.author?.slug));

	function describe(link: LinkedArchive): Pick<Archive, 'kind' | 'label' | 'title' | 'entries'> {
		if ('date' in link) {
			const year = byYear().get(link.date.slice(0, 4)) ?? [];

			return {
				kind: 'date',
				label: language.words.archive,
				title: formatDate(link.date, language.language),
				entries: year.filter((post) => post.date.startsWith(link.date)),
			};
		}

		const written = byAuthor().get(link.author) ?? [];

		return {
			kind: 'author',
			label: language.words.author,
			title: written[0]?.author?.account ?? written[0]?.author?.name ?? link.author,
			entries: written.filter((entry) => entry.type === 'post' && !entry.unlisted),
		};
	}

	return [...links.values()]
		.sort((a, b) => byCodeUnit(a.path, b.path))
		.map((link) => {
			const archive = describe(link);
			const name = `archive of ${archive.title}`;

			const subject = 'date' in link ? `date ${link.date}` : `author ${link.author}`;

			return { ...archive, path: link.path, description: '', name, subject, inBlog: true };
		});
}
