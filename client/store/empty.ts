import type { Snapshot } from './snapshot.ts';

/** Makes the snapshot of an empty site, which stands in until WordPress first answers. */
export function emptySnapshot(wordpressUrl: string): Snapshot {
	return {
		cursor: null,
		siteDigest: 'empty',
		keys: new Map(),
		archives: new Map(),
		read: () => Promise.resolve([]),
		stylesheet: () => Promise.resolve(undefined),
		site: {
			version: '',
			name: 'Blog',
			tagline: '',
			language: 'en',
			direction: 'ltr',
			timezone: 'UTC',
			icon: null,
			addresses: {
				home: wordpressUrl,
				wordpress: wordpressUrl,
				uploads: `${wordpressUrl}/wp-content/uploads`,
			},
			frontPage: null,
			postsPage: null,
			postsPerPage: 10,
			types: [],
			taxonomies: [],
			menus: [],
			redirects: [],
			css: { blocks: {}, global: '', themed: {} },
		},
	};
}
