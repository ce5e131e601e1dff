import { parseDocument } from 'htmlparser2';
import { getElementsByTagName, textContent } from 'domutils';
import { SaxesParser } from 'saxes';
import { digest } from '../../digest.ts';
import type { Body, Content, Entry, PreparedSite } from '../../prepare/content.ts';
import { plan } from '../plan.ts';
import type { Plan, PlanOptions } from '../route.ts';

export type Draft = Partial<Entry> & { id: number; html?: string };

export const OPTIONS: PlanOptions = {
	origin: 'https://example.com',
	base: '',
	search: true,
	redirects: {},
	reserved: [],
};

export const NO_SEO = {
	title: null,
	description: null,
	canonical: null,
	image: null,
	noindex: false,
};

export function bodyOf(html: string): Body {
	return { html, stylesheets: [], css: '', caption: '', fields: {} };
}

/** A post, unless told otherwise. A higher ID is a newer post. */
export function entryOf({ html, ...draft }: Draft): Entry {
	const date =
		draft.date ??
		new Date(Date.UTC(2024, 0, 1, draft.id)).toISOString().slice(0, 19).replace('T', ' ');
	const entry = {
		type: 'post',
		slug: `item-${draft.id}`,
		path: `/item-${draft.id}/`,
		title: draft.titleText ?? `Item ${draft.id}`,
		titleText: `Item ${draft.id}`,
		description: `About ${draft.id}`,
		excerpt: `Excerpt ${draft.id}`,
		date,
		published: `${date.replace(' ', 'T')}+00:00`,
		modified: `${date.replace(' ', 'T')}+00:00`,
		author: { id: 1, slug: 'editor', name: 'Editor', path: '/author/editor/' },
		parent: null,
		sticky: false,
		protected: false,
		image: null,
		terms: {},
		seo: NO_SEO,
		archives: [],
		...draft,
	};

	return { ...entry, digest: digest(JSON.stringify([entry, html])) };
}

export function posts(count: number, shared: Partial<Draft> = {}): Draft[] {
	return Array.from({ length: count }, (_, at) => ({ id: at + 1, ...shared }));
}

export function taxonomy(name: string, terms: { id: number; [key: string]: unknown }[]) {
	return {
		name,
		label: name,
		queryVar: null,
		terms: terms.map((term) => ({
			slug: `term-${term.id}`,
			name: `Term ${term.id}`,
			path: `/${name}/term-${term.id}/`,
			parent: null,
			description: '',
			...term,
		})),
	};
}

export function contentOf(drafts: Draft[], site: Partial<PreparedSite> = {}): Content {
	const html = new Map(drafts.map(({ id, html }) => [id, html ?? `<p>Body ${id}</p>`]));

	return {
		cursor: 'cursor',
		failures: new Map(),
		entries: new Map(drafts.map((draft) => [draft.id, entryOf(draft)])),
		body: (id) => bodyOf(html.get(id)!),
		listingSeo: new Map(),
		fonts: {},
		assets: () => new Map(),
		uploads: () => new Map(),
		assetsOf: () => new Map(),
		site: {
			name: 'Site',
			tagline: 'Tagline',
			language: 'en-US',
			direction: 'ltr',
			timezone: 'UTC',
			icon: null,
			frontPage: null,
			postsPage: null,
			postsPerPage: 10,
			types: [],
			taxonomies: [],
			menus: [],
			redirects: [],
			elsewhere: [],
			archives: [],
			...site,
		},
	};
}

export function planOf(
	drafts: Draft[],
	site: Partial<PreparedSite> = {},
	options: Partial<PlanOptions> = {},
) {
	return plan(contentOf(drafts, site), { ...OPTIONS, ...options });
}

/** A page's data, or a file's text. */
export function output({ routes }: Plan, path: string): any {
	const route = routes.get(path);

	if (!route) {
		throw new Error(`No route at ${path}`);
	}

	return route.kind === 'page' ? route.page() : route.text();
}

export function listed(result: Plan, path: string): string[] {
	return output(result, path).cards.map((card) => card.href);
}

/** The text of each element of a name. Throws unless the document is well-formed XML. */
export function xmlTexts(xml: string, name: string): string[] {
	new SaxesParser().write(xml).close();

	return getElementsByTagName(name, parseDocument(xml, { xmlMode: true })).map(textContent);
}
