import type { PreparedSite } from '../../prepare/content.ts';
import type { PlacedEntry } from './placed-entry.ts';
import { inFolder, languageAt, PATHS } from '../../urls/paths.ts';
import type { Language } from '../../wordpress/schema.ts';
import { type WordOverrides, type Words, wordsFor } from '../../words/words.ts';

/** One language of the site, with its words. The language of a site that has only one has no `slug`. */
export interface SiteLanguage extends Omit<Language, 'slug'> {
	slug?: string;
	words: Words;
}

/** Knows a site's languages, and which of them each item, term and path belongs to. */
export class Languages {
	/** The default language, and then the others that have an item. */
	readonly all: [SiteLanguage, ...SiteLanguage[]];

	constructor(
		site: PreparedSite,
		entries: readonly PlacedEntry[],
		overrides: WordOverrides | undefined,
	) {
		const [first = { ...site, label: '', folder: PATHS.home }, ...others] = site.languages ?? [];
		const withWords = (language: Omit<SiteLanguage, 'words'>): SiteLanguage => ({
			...language,
			words: wordsFor(language.language, overrides),
		});
		const inUse = others.filter(({ slug }) => entries.some(({ language }) => language === slug));

		this.all = [withWords(first), ...inUse.map(withWords)];
	}

	/** Gives the language of an item or a term. The default language has those with none. */
	readonly of = ({ language }: { language?: string | undefined } = {}): SiteLanguage =>
		(language && this.all.find(({ slug }) => slug === language)) || this.all[0];

	at(path: string): SiteLanguage {
		return languageAt(path, this.all) ?? this.all[0];
	}

	/** Moves a path into a language's folder, out of any that it is in. */
	move(path: string, { folder }: Pick<SiteLanguage, 'folder'>): string {
		const from = languageAt(path, this.all)?.folder ?? PATHS.home;

		return inFolder(folder, path.slice(from.length - 1));
	}
}
