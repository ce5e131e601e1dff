import type { Body, Entry, PreparedSite, StoredBody } from '../../prepare/content.ts';
import { isMark } from '../../prepare/field-marks.ts';
import { hrefOf } from '../../urls/encoding.ts';
import { dateOf, titleOf } from '../pages/entry.ts';
import { getOrSet, oncePer } from '../lazy.ts';
import type { Card, ItemCard, Reference, TermLink } from '../page.ts';
import { sharedIn, type SharedPageData } from '../pages/shared-page-data.ts';

/** The items that have a page, and what their cards are made from. */
export interface ItemSource {
	shared: SharedPageData;
	/** Lists the items, newest first. */
	entries: () => readonly Entry[];
	/** The content's entries, by which two versions of one plan are compared. */
	versions?: ReadonlyMap<number, Entry>;
	entry: (id: number) => Entry | undefined;
	body(id: number): StoredBody;
	types: string[];
	taxonomies: PreparedSite['taxonomies'];
	/** Gives the link to each term's archive, by ID. WordPress's term IDs are unique across taxonomies. */
	termLinks(): ReadonlyMap<number, TermLink>;
}

/** The fields of types that declare none are in the compressed body, which is read once for each entry. */
const plainFields = new WeakMap<Entry, Body['fields']>();

/** Takes the comments out of a body. */
export function withoutComments({ comments, ...body }: StoredBody): Body {
	return body;
}

/** Makes the cards, terms and fields of one site's items. */
export class Items {
	readonly source: ItemSource;
	readonly #translated = new Map<SharedPageData, Items>();

	constructor(source: ItemSource) {
		this.source = source;
	}

	/** Gives the same items for the pages of a language, whose cards have that language's dates. */
	in(slug: string | undefined): Items {
		const shared = sharedIn(this.source.shared, slug);

		return shared === this.source.shared
			? this
			: getOrSet(this.#translated, shared, () => new Items({ ...this.source, shared }));
	}

	/** Gives the links to an item's terms in one taxonomy. */
	termsOf(entry: Entry, taxonomy: string): TermLink[] {
		const links = this.source.termLinks();

		return (entry.terms[taxonomy] ?? []).flatMap((id) => links.get(id) ?? []);
	}

	/** Gives an item's card for a listing. */
	readonly card = oncePer((entry: Entry): Card => {
		const reference = this.#reference(entry);

		return entry.fields ? { ...reference, fields: this.#resolve(entry.fields) } : reference;
	});

	/** Gives an item's card with its fields, whether or not they are declared. */
	readonly cardWithFields = oncePer((entry: Entry): ItemCard => {
		if (!entry.fields && !entry.protected && !plainFields.has(entry)) {
			plainFields.set(entry, this.source.body(entry.id).fields);
		}

		const fields = {
			...plainFields.get(entry),
			...(entry.source && { views: entry.source.views ?? null }),
		};

		return { fields, ...this.card(entry) } as ItemCard;
	});

	/** Gives a body as a view gets it: with the item's declared fields, and without its comments. */
	withFields(entry: Entry, stored: StoredBody): Body {
		const body = withoutComments(stored);

		return entry.fields ? { ...body, fields: this.card(entry).fields as Body['fields'] } : body;
	}

	/** Lists the IDs of the items that an item's fields refer to, public or not. */
	referredToBy({ fields }: Entry): number[] {
		const ids: number[] = [];

		this.#resolve(fields, (id) => ids.push(id));

		return ids;
	}

	#reference(entry: Entry): Reference {
		return {
			id: entry.id,
			type: entry.type,
			slug: entry.slug,
			href: entry.path ? hrefOf(entry.path, this.source.shared) : (entry.source?.url ?? ''),
			title: titleOf(entry, this.source.shared),
			excerpt: entry.protected ? '' : entry.excerpt,
			image: entry.protected ? null : entry.image,
			date: dateOf(entry, this.source.shared),
			category: this.termsOf(entry, 'category')[0]?.label ?? null,
			sticky: entry.sticky,
			protected: entry.protected,
		};
	}

	/** Replaces each mark in a field with the date or the cards that it stands for. */
	#resolve(value: unknown, onReference?: (id: number) => void): unknown {
		if (typeof value !== 'object' || value === null) {
			return value;
		}

		if (Array.isArray(value)) {
			return value.map((each) => this.#resolve(each, onReference));
		}

		if (!isMark(value)) {
			return Object.fromEntries(
				Object.entries(value).map(([key, each]) => [key, this.#resolve(each, onReference)]),
			);
		}

		if (value.$chisel === 'date') {
			return new Date(value.value as string);
		}

		const ids = [value.value ?? []].flat() as number[];
		const cards = ids
			.flatMap((id) => this.source.entry(id) ?? [])
			.map((each) => this.#reference(each));

		ids.forEach((id) => onReference?.(id));

		return value.$chisel === 'cards' ? cards : (cards[0] ?? null);
	}
}
