import type { Entry, ListingSeo } from '../../prepare/content.ts';
import { urlOf } from '../../urls/encoding.ts';
import { languageAt, type TrailingSlash, withoutSlash } from '../../urls/paths.ts';
import { Collections } from './collection.ts';
import { ItemIndex } from './item-index.ts';
import { termGroups } from '../pages/item-page.ts';
import type { Items } from './items.ts';
import { lazy } from '../lazy.ts';
import { ownPage, ownPath } from './own-page.ts';
import type { FullItem, OwnPage } from '../page.ts';
import type { Answers, Question, Selection } from './questions.ts';

import { homePages, translationsOf, withTranslations } from '../pages/translations.ts';

type OwnPageQuestion = Extract<Question, { of: 'ownPage' }>;

/** What a catalog needs besides the items. */
export interface CatalogOptions {
	trailingSlash?: TrailingSlash | undefined;
	/** What an SEO plugin says of each language's home page, by path. */
	homeSeo: Partial<Record<string, ListingSeo>>;
	/** Gives the page that Chisel has at a path, or else its 404 page. */
	viewAt?: (path: string) => Answers['view'];
	/** Is told of a question that is probably a mistake. */
	warn: (message: string) => void;
}

/** Answers the questions that pages ask about one version of the site. The class needs nothing of Node. */
export class Catalog {
	readonly items: Items;
	readonly index: ItemIndex;
	readonly options: CatalogOptions;

	constructor(items: Items, options: CatalogOptions, first?: ItemIndex) {
		this.items = items;
		this.index = new ItemIndex(items.source, first);
		this.options = options;
	}

	readonly ask = <Asked extends Question>(question: Asked): Answers[Asked['of']] =>
		this.#answer(question) as Answers[Asked['of']];

	/** Gives the path under which the page that asked belongs in the sitemap, if it does. */
	pathForSitemap(question: OwnPageQuestion): string | undefined {
		const { head } = this.#ownPage(question);
		const path = this.#pathOf(question);

		return !head.noindex && head.canonical === urlOf(path, this.items.source.shared)
			? path
			: undefined;
	}

	#answer(question: Question): Answers[Question['of']] {
		const { source } = this.items;

		switch (question.of) {
			case 'site':
				return this.items.in(question.language).source.shared.site;
			case 'language':
				return this.#languageAt(this.#pathOf(question));
			case 'item':
				return this.#item(source.entry(question.id), this.items.in(question.language));
			case 'items':
				this.#checkNames(question);

				return this.index.select(question).map(this.items.in(question.language).cardWithFields);
			case 'ownPage':
				return this.#ownPage(question);
			case 'view':
				return this.options.viewAt?.(question.path);
			case 'collection':
				return source
					.entries()
					.filter(({ type }) => question.types.includes(type))
					.map((entry): [number, string] => [entry.id, this.#versionInCollection(entry)]);
			case 'entries':
				return question.ids
					.flatMap((id) => source.entry(id) ?? [])
					.map((entry) =>
						this.#collections().entryOf(entry, this.items.withFields(entry, source.body(entry.id))),
					);
		}
	}

	/** A card in a declared field changes with the item that it shows, so the fields are part of the version. */
	#versionInCollection(entry: Entry): string {
		const fields = entry.fields && this.items.card(entry).fields;

		return this.#collections().versionOf(entry) + JSON.stringify(fields ?? '');
	}

	#item(entry: Entry | undefined, items: Items): FullItem | undefined {
		return (
			entry && {
				...items.cardWithFields(entry),
				terms: termGroups((taxonomy) => items.termsOf(entry, taxonomy), items.source.shared),
				body: entry.protected ? null : items.withFields(entry, items.source.body(entry.id)),
			}
		);
	}

	#ownPage(question: OwnPageQuestion): OwnPage {
		const path = this.#pathOf(question);
		const items = this.items.in(this.#languageAt(path));
		const { shared } = items.source;
		const entry = this.#byPath().get(withoutSlash(path));
		const item =
			entry && !entry.protected
				? { entry, body: items.withFields(entry, items.source.body(entry.id)) }
				: undefined;
		const page = ownPage(path, question, { item, seo: this.options.homeSeo[path] }, shared);
		const translations = entry ? translationsOf(entry, items.source.entry, shared) : [];

		return withTranslations(
			page,
			path === shared.homePath ? homePages(shared) : translations,
			shared,
		);
	}

	/** Gives the language of the item at a path, or else that of the folder which the path is in. */
	#languageAt(path: string): string {
		const { languages } = this.items.source.shared;
		const ofItem = languages && this.#byPath().get(withoutSlash(path))?.language;

		return ofItem ?? (languages && (languageAt(path, languages) ?? languages[0]))?.slug ?? '';
	}

	#pathOf({ pathname }: { pathname: string }): string {
		return ownPath(pathname, this.items.source.shared.base, this.options.trailingSlash);
	}

	/** Warns, and does not throw, because an administrator can switch a type off at any time. */
	#checkNames({ types, language, terms = [] }: Selection): void {
		const { source } = this.items;
		const taxonomies = terms
			.flat()
			.flatMap((term) => (typeof term === 'string' ? term.split(':', 1) : []));

		for (const [kind, asked, known] of [
			['type', types, source.types],
			[
				'language',
				language ? [language] : [],
				source.shared.languages?.map(({ slug }) => slug) ?? [],
			],
			['taxonomy', taxonomies, source.taxonomies.map(({ name }) => name)],
		] as const) {
			const unknown = asked.find((name) => !known.includes(name));

			if (unknown !== undefined && source.entries().length > 0) {
				this.options.warn(
					`getItems() finds nothing of the ${kind} "${unknown}". WordPress has: ${known.join(', ')}.`,
				);
			}
		}
	}

	readonly #byPath = lazy(
		() =>
			new Map(
				this.items.source
					.entries()
					.filter(({ path }) => path)
					.map((entry) => [withoutSlash(entry.path), entry]),
			),
	);

	readonly #collections = lazy(
		() => new Collections(this.items.source.taxonomies, this.items.source.shared),
	);
}
