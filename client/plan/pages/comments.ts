import type { Entry, PreparedComment } from '../../prepare/content.ts';
import { commentPagePath } from '../../urls/paths.ts';
import type { NumberedPath, Placer } from '../structure/listings.ts';
import { formatDate } from '../locale.ts';
import type { Comment, Comments } from '../page.ts';
import { pagination } from './pagination.ts';
import type { PlacedEntry } from '../structure/placed-entry.ts';
import type { SharedPageData } from './shared-page-data.ts';

/** Says which page of an item's comments a page shows. Without it, that is the item's first page. */
export interface CommentPage {
	paths: NumberedPath[];
	number: number;
}

/** Gives a path to each page of comments. The page that WordPress shows first has the item's own. */
export function commentPathsOf(
	entries: PlacedEntry[],
	placer: Placer,
): Map<number, NumberedPath[]> {
	function pathsOf({ path: own, comments }: PlacedEntry): NumberedPath[] {
		return Array.from({ length: comments?.pages ?? 0 }, (_, at) => at + 1).flatMap((number) => {
			const path =
				number === comments?.firstPage
					? own
					: placer.claim(commentPagePath(own, number), 'page of comments');

			return path ? { number, path } : [];
		});
	}

	return new Map(
		entries
			.filter(({ comments }) => comments && comments.pages > 1)
			.map((entry) => [entry.id, pathsOf(entry)]),
	);
}

/** Makes the comments of an item's page, or gives nothing if the item neither has nor takes any. */
export function commentsOf(
	{ id, comments: summary }: Entry,
	pages: PreparedComment[][] | undefined,
	page: CommentPage | undefined,
	shared: SharedPageData,
): Comments | undefined {
	if (!summary) {
		return undefined;
	}

	const { status, url, linksToForm, requiresName, count, firstPage } = summary;
	const { paths = [], number = firstPage } = page ?? {};

	return {
		count,
		threads: nest(pages?.[number - 1] ?? [], shared),
		pagination: pagination(
			paths,
			paths.findIndex((each) => each.number === number),
			shared,
		),
		isLaterPage: number !== firstPage,
		form:
			status === 'open'
				? { action: url, fields: { comment_post_ID: String(id), chisel: 'comment' }, requiresName }
				: null,
		loginHref: status === 'login' ? url : null,
		...(linksToForm && { linksToForm }),
	};
}

/** Puts each reply below its parent. A reply whose parent is on the page before starts a thread. */
function nest(list: PreparedComment[], { site }: SharedPageData): Comment[] {
	const threads: Comment[] = [];
	const byId = new Map<number | null, Comment>();

	for (const { id, parent, author, url, avatar, date, html, takesReplies } of list) {
		const comment = {
			id,
			author: author || site.words.anonymous,
			authorHref: url ?? null,
			avatar: avatar ?? null,
			date: { iso: date, label: formatDate(date.slice(0, 10), site.language) },
			html,
			takesReplies,
			replies: [],
		};

		byId.set(id, comment);
		(byId.get(parent)?.replies ?? threads).push(comment);
	}

	return threads;
}
