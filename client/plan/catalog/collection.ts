import type { Body, Entry, PreparedSite } from '../../prepare/content.ts';
import { hrefOf, type SiteAddress } from '../../urls/encoding.ts';
import { asFolder } from '../../urls/paths.ts';
import type { Item } from '../../wordpress/schema.ts';

/** An item as an entry of a content collection, before the collection's schema has parsed it. */
export interface CollectionEntry {
	id: string;
	data: Record<string, unknown>;
	rendered: { html: string };
}

/** Makes the entries of content collections. */
export class Collections {
	readonly #terms: Map<number, Item['terms'][string][number]>;
	readonly #address: Pick<SiteAddress, 'base'>;

	constructor(taxonomies: PreparedSite['taxonomies'], address: Pick<SiteAddress, 'base'>) {
		this.#terms = new Map(taxonomies.flatMap(({ terms }) => terms.map((term) => [term.id, term])));
		this.#address = address;
	}

	/** Gives a text that changes whenever an item's entry does, without reading the item's body. */
	versionOf(entry: Entry): string {
		return JSON.stringify([
			entry.contentDigest ?? entry.digest,
			this.#termsOf(entry),
			hrefOf(entry.path, this.#address),
		]);
	}

	entryOf(entry: Entry, { html, jsonLd, titleIn, ...body }: Body): CollectionEntry {
		const data = {
			...entry,
			...body,
			seo: { ...entry.seo, ...(jsonLd && { jsonLd }) },
			hidesTitle: titleIn !== undefined,
			terms: this.#termsOf(entry),
			href: hrefOf(entry.path, this.#address),
			path: asFolder(entry.path),
		};

		return { id: String(entry.id), data, rendered: { html } };
	}

	#termsOf({ terms }: Entry): Item['terms'] {
		return Object.fromEntries(
			Object.entries(terms).map(([name, ids]) => [
				name,
				ids.flatMap((id) => this.#terms.get(id) ?? []),
			]),
		);
	}
}
