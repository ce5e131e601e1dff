import { changesSchema, type Item, type Site } from '../../client/wordpress/schema.ts';

/** What a client holds after following `changes`. */
export interface Held {
	cursor: string;
	items: Map<number, Item>;
	site?: Site;
}

/** Follows `changes` to its end, and holds each reply against the schema. */
export async function follow(url: string, held?: Held): Promise<Held> {
	const next: Held = { cursor: '', ...held, items: new Map(held?.items) };

	for (let more = true, refusals = 0; more;) {
		const response = await fetch(`${url}/?rest_route=/chisel/v1/changes&since=${next.cursor}`);
		const text = await response.text();

		if (response.status === 503 && refusals++ < 3) continue;
		if (!response.ok) throw new Error(`changes answered ${response.status}: ${text}`);

		const page = changesSchema.parse(JSON.parse(text));

		if (page.reset) next.items.clear();
		for (const item of page.items) next.items.set(item.id, item);
		for (const id of page.deleted) next.items.delete(id);

		next.cursor = page.cursor;
		next.site = page.site ?? next.site;
		more = page.more;
	}

	return next;
}
