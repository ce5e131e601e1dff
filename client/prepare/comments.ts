import type { ItemComments } from '../wordpress/schema.ts';
import type { CommentSummary, PreparedComment } from './content.ts';
import { rewriteFragment } from './html/urls.ts';
import { Links, type PrepareContext } from './links/links.ts';
import { remoteMedia } from './media/media.ts';

/** A page takes no further thread once it has this many comments, whatever WordPress's settings say. */
const FULL_PAGE = 100;
/** A thread of more comments than this goes on on the next page. */
const LONGEST_THREAD = 200;

type Thread = PreparedComment[];

/** Threads an item's comments, cuts them into pages, and points their links at the public site. */
export async function prepareComments(
	comments: ItemComments,
	path: string,
	context: PrepareContext,
): Promise<{ summary: CommentSummary; pages: PreparedComment[][] }> {
	// Strangers write comments, so a link in one must not make the site copy a file or build an archive.
	const links = new Links({ ...context, media: remoteMedia(context.addresses, null) }, path);
	const own = new Links(context, path);
	const { status, url, linksToForm, requiresName, items, firstPage } = comments;
	const pages = pagesOf(threadsOf(comments), comments);

	for (const comment of pages.flat()) {
		comment.html = await rewriteFragment(comment.html, links);
		comment.url &&= (await links.link(comment.url)) ?? undefined;
		comment.avatar &&= await own.file(comment.avatar);
	}

	return {
		summary: {
			status,
			url,
			...(linksToForm && { linksToForm }),
			requiresName,
			count: items.length,
			pages: pages.length,
			firstPage: firstPage === 'newest' ? pages.length : 1,
		},
		pages,
	};
}

/**
 * Lists the threads, oldest first, with each comment before its replies. As in WordPress, replies below
 * the deepest level are shown at that level.
 */
function threadsOf({ items, depth }: ItemComments): Thread[] {
	const ids = new Set<unknown>(items.map(({ id }) => id));
	const replies = Map.groupBy(items, ({ parent }) =>
		depth > 1 && ids.has(parent) ? parent : null,
	);
	const placed = new Set<number>();
	const threads: Thread[] = [];

	// What the first list leaves over is a loop of parents, which an import can make.
	for (const first of [...(replies.get(null) ?? []), ...items]) {
		const thread: Thread = [];
		const rest = [{ comment: first, parent: null as number | null, level: 1 }];

		for (let next = rest.pop(); next && !placed.has(next.comment.id); next = rest.pop()) {
			const { comment, parent, level } = next;
			const takesReplies = level < depth;
			const below = takesReplies ? { parent: comment.id, level: level + 1 } : { parent, level };
			const unplaced = replies.get(comment.id)?.filter(({ id }) => id !== first.id) ?? [];

			placed.add(comment.id);
			thread.push({ ...comment, parent, takesReplies });
			unplaced.reverse().forEach((reply) => rest.push({ comment: reply, ...below }));
		}

		if (thread.length > 0) {
			threads.push(thread);
		}
	}

	return threads;
}

/** Fills pages from the oldest thread on, so that a new comment moves no other to another page. */
function pagesOf(threads: Thread[], { perPage, order }: ItemComments): PreparedComment[][] {
	let page: Thread[] = [];
	const pages = [page];

	for (const thread of threads) {
		for (let at = 0; at < thread.length; at += LONGEST_THREAD) {
			if (page.length === perPage || page.flat().length >= FULL_PAGE) {
				pages.push((page = []));
			}

			page.push(thread.slice(at, at + LONGEST_THREAD));
		}
	}

	return pages.map((each) => (order === 'desc' ? each.toReversed() : each).flat());
}
