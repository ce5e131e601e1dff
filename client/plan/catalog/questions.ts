// What a page can ask about the site. A question is plain JSON, so that `chisel serve` can store it,
// and ask it again after an edit.

import type { Picture } from '../../prepare/content.ts';
import type { CollectionEntry } from './collection.ts';
import type { FullItem, ItemCard, OwnPage, Page, SiteDetails } from '../page.ts';

/** The orders in which items can be listed. */
export const ORDERS = ['date', 'modified', 'title', 'order', 'views'] as const;

/** Picks items for a list. */
export interface Selection {
	types: string[];
	/** Leaves out the items of other languages. An item with no language is in every one. */
	language?: string | undefined;
	/** An item needs a term of each group. A term is an ID, or a slug after its taxonomy: `category:news`. */
	terms?: (number | string)[][];
	exclude?: number[];
	orderBy?: (typeof ORDERS)[number];
	limit?: number;
}

/** What an own page says of itself. */
export interface OwnPageDetails {
	title?: string;
	description?: string;
	/** The image for the previews of links. */
	image?: Omit<Picture, 'srcset'> | null;
	noindex?: boolean;
}

/** A question, whose kind is `of`. */
export type Question =
	| { of: 'site'; language?: string | undefined }
	| { of: 'item'; id: number; language?: string | undefined }
	| { of: 'language'; pathname: string }
	| ({ of: 'items' } & Selection)
	/** `pathname` is that of `Astro.url`. */
	| ({ of: 'ownPage'; pathname: string } & OwnPageDetails)
	| { of: 'view'; path: string }
	| { of: 'collection'; types: string[] }
	| { of: 'entries'; ids: number[] };

/** The answer to each kind of question. */
export interface Answers {
	site: SiteDetails;
	/** The slug of the language of the page at a path, or `''` if the site has no languages. */
	language: string;
	item: FullItem | undefined;
	items: ItemCard[];
	ownPage: OwnPage;
	/** The page that Chisel has at a path, or else its 404 page. */
	view: { page: Page; status: number } | undefined;
	/** The ID of each entry of a collection, with a hash of the entry. */
	collection: [id: number, digest: string][];
	/** Those entries themselves. The answer to `collection` covers them. */
	entries: CollectionEntry[];
}

/** Answers a question. */
export type Ask = <Asked extends Question>(
	question: Asked,
) => Answers[Asked['of']] | Promise<Answers[Asked['of']]>;
