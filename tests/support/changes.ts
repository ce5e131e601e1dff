import { setTimeout } from 'node:timers/promises';
import { changesSchema, type Item, type Site } from '../../client/wordpress/schema.ts';

/** What a client holds after following `changes`. */
export interface Held {
	cursor: string;
	items: Map<number, Item>;
	site?: Site;
	/** The SEO plugin's head for each archive, by the ID of its row. */
	archives: Map<string, { path: string; seo: Item['seo'] }>;
	/** Every stylesheet that has come, by hash. */
	stylesheets: Record<string, string>;
}

/** Follows `changes` to its end, and holds each reply against the schema. */
export async function follow(url: string, held?: Held, init?: RequestInit): Promise<Held> {
	const next: Held = {
		cursor: '',
		...held,
		items: new Map(held?.items),
		archives: new Map(held?.archives),
		stylesheets: { ...held?.stylesheets },
	};

	for (let more = true, refusals = 0; more;) {
		const response = await fetch(
			`${url}/?rest_route=/chisel/v1/changes&since=${next.cursor}`,
			init,
		);
		const text = await response.text();

		if (response.status === 503 && refusals++ < 20) {
			await setTimeout(Number(response.headers.get('retry-after')) * 1000);
			continue;
		}

		if (!response.ok) throw new Error(`changes answered ${response.status}: ${text}`);

		const page = JSON.parse(text);

		changesSchema.parse(page);

		if (page.reset) [next.items, next.archives].forEach((map) => map.clear());
		for (const item of page.items) next.items.set(item.id, item);
		for (const id of page.deleted) next.items.delete(id);

		for (const [id, archive] of Object.entries<any>(page.archives ?? {})) {
			if (archive) next.archives.set(id, archive);
			else next.archives.delete(id);
		}

		Object.assign(next.stylesheets, page.stylesheets);
		next.cursor = page.cursor;
		next.site = page.site ?? next.site;
		more = page.more;
	}

	return next;
}
