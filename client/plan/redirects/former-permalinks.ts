import type { PreparedSite } from '../../prepare/content.ts';
import type { PlacedEntry } from '../structure/placed-entry.ts';
import { asFolder } from '../../urls/paths.ts';

/** Lists the paths that the posts had under the site's former permalink structures, the latest first. */
export function formerPermalinks(
	{ permalinks, taxonomies }: PreparedSite,
	posts: readonly PlacedEntry[],
): { from: string; to: string }[] {
	const categories = taxonomies.find(({ name }) => name === 'category')?.terms ?? [];
	const byId = new Map(categories.map((term) => [term.id, term]));

	/** WordPress puts the category with the lowest ID in a permalink, after its ancestors. */
	function categoryOf({ terms }: PlacedEntry): string {
		const slugs = new Set<string>();
		let term = byId.get(Math.min(...(terms.category ?? [])));

		for (; term && !slugs.has(term.slug); term = byId.get(term.parent ?? 0)) {
			slugs.add(term.slug);
		}

		return [...slugs].reverse().join('/') || 'uncategorized';
	}

	function pathOf(post: PlacedEntry, structure: string): string {
		const [year, monthnum, day, hour, minute, second] = post.date.split(/\D/);
		const tags: Record<string, string | undefined> = {
			...{ year, monthnum, day, hour, minute, second },
			post_id: String(post.id),
			postname: post.slug,
			author: post.author?.slug,
			category: structure.includes('%category%') ? categoryOf(post) : '',
		};

		return asFolder(
			`/${structure}`.replace(/%(\w+)%/g, (_, tag: string) => tags[tag] ?? ''),
		).replace(/\/+/g, '/');
	}

	return (permalinks?.former ?? []).flatMap((structure) =>
		posts.map((post) => ({ from: pathOf(post, structure), to: post.path })),
	);
}
