import type { Content } from '../prepare/content.ts';

/** Follows the path of each item, so that only changes need be sent to the thread that redirects. */
export class ItemPaths {
	#known = new Map<number, string>();

	/** Lists the items whose path differs from that of the last call, with `null` for those that are gone. */
	changesTo(content: Content | undefined): [id: number, path: string | null][] {
		const changes: [number, string | null][] = [];
		const elsewhere = new Map(content?.site.elsewhere.map((item) => [item.id, item]));

		for (const items of [elsewhere, content?.entries]) {
			items?.forEach(({ path }, id) => this.#known.get(id) === path || changes.push([id, path]));
		}

		for (const id of this.#known.keys()) {
			if (!content?.entries.has(id) && !elsewhere.has(id)) {
				changes.push([id, null]);
			}
		}

		applyChanges(this.#known, changes);

		return changes;
	}
}

/** Applies what `changesTo` gave to a map of paths. */
export function applyChanges(paths: Map<number, string>, changes: [number, string | null][]): void {
	for (const [id, path] of changes) {
		if (path === null) {
			paths.delete(id);
		} else {
			paths.set(id, path);
		}
	}
}
