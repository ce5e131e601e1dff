import type { Page } from '../plan/page.ts';

/** Each suspect costs a render, and a page that fails on one of so many is more likely at fault itself. */
const MOST_SUSPECTS = 100;

/** A page without the items that it lists or links to, and the same page with each of those alone. */
interface Parts {
	core: Page;
	withEach: [href: string, page: Page][];
}

/**
 * Finds out which items a view fails on, by rendering the page with one of them at a time.
 *
 * @param isSuspect Tells whether the item at an `href` has changed since the page last rendered.
 * @returns The `href` of each item at fault.
 */
export async function blame(
	page: Page,
	isSuspect: (href: string) => boolean,
	renders: (page: Page) => Promise<boolean>,
): Promise<string[]> {
	const { core, withEach } = partsOf(page);
	const suspects = withEach.filter(([href]) => isSuspect(href));
	const own = page.href !== null && isSuspect(page.href) ? [page.href] : [];
	const culprits: string[] = [];

	if (suspects.length === 0 || !(await renders(core))) {
		return own;
	}

	for (const [href, withOne] of suspects) {
		if (!(await renders(withOne))) {
			culprits.push(href);
		}
	}

	return culprits.length > 0 ? culprits : own;
}

/**
 * Finds out which of the items in its answers a page fails on, by leaving all of them out, and then
 * all but one at a time.
 */
export async function blameAnswers(
	suspects: number[],
	rendersWithout: (ids: number[]) => Promise<boolean>,
): Promise<number[]> {
	if (
		suspects.length === 0 ||
		suspects.length > MOST_SUSPECTS ||
		!(await rendersWithout(suspects))
	) {
		return [];
	}

	const culprits: number[] = [];

	for (const id of suspects) {
		if (
			suspects.length === 1 ||
			!(await rendersWithout(suspects.filter((other) => other !== id)))
		) {
			culprits.push(id);
		}
	}

	return culprits;
}

function partsOf(page: Page): Parts {
	if ('cards' in page) {
		return {
			core: { ...page, cards: [] },
			withEach: page.cards.map((card) => [card.href, { ...page, cards: [card] }]),
		};
	}

	if (page.view !== 'item') {
		return { core: page, withEach: [] };
	}

	const core = { ...page, parent: null, previous: null, next: null };

	return {
		core,
		withEach: (['parent', 'previous', 'next'] as const).flatMap((relation) => {
			const link = page[relation];

			return link
				? [[link.href, { ...core, [relation]: link }] satisfies Parts['withEach'][0]]
				: [];
		}),
	};
}
