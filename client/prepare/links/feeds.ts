import { feedPath, inFolder, PATHS } from '../../urls/paths.ts';
import { type Destination, ONLY_IN_WORDPRESS, pageAt } from './destination.ts';
import { type Ask, folderOf } from './link-index.ts';

/**
 * Finds the destination of a link to a feed. `format` is WordPress's name for the feed, and `of` is
 * the page that the feed belongs to, if that is not the whole blog.
 */
export function feedOf(of: Destination | null, format: string, ask: Ask): Destination {
	const pluginFeed = ask(`feed:${format}`);
	const folder = folderOf(of?.kind === 'page' ? of.path : PATHS.home, ask);
	const main = pageAt(inFolder(folder, format === 'atom' ? PATHS.atom : PATHS.rss));

	if (pluginFeed) {
		return { kind: 'wordpress', url: pluginFeed, below: '' };
	}

	if (format.startsWith('comments')) {
		return ONLY_IN_WORDPRESS;
	}

	if (of?.kind === 'none') {
		return of;
	}

	const isDate = of?.kind === 'page' && of.archive && 'date' in of.archive;

	if (of?.kind !== 'page' || isDate || [ask(folder), ask(`index:${folder}`)].includes(of.path)) {
		return main;
	}

	// The feed of an item holds the item's comments.
	if (!of.archive && !ask(`listing:${of.path}`)) {
		return ONLY_IN_WORDPRESS;
	}

	return { ...of, path: feedPath(of.path) };
}
