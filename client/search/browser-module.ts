/// <reference lib="dom" />

/** The content of `parts.json`, which tells a browser what the index consists of. */
export interface PartList {
	version: 1;
	parts: { folder: string; digest: string; languages: string[]; pages: number }[];
	/** The IDs of the results that are out of date, in all parts but that of recent changes. */
	hidden: string[];
	/** Those of the hidden results whose words are no longer in their part. */
	erased?: string[];
}

type Options = Record<string, unknown>;

interface Found {
	results: { id: string; score: number }[];
	unfilteredResultCount: number;
}

interface Instance {
	options: (options: Options) => Promise<unknown>;
	mergeIndex: (path: string, options?: Options) => Promise<unknown>;
	search: (term: string | null, options?: Options) => Promise<Found>;
	preload: (term: string, options?: Options) => Promise<unknown>;
	filters: () => Promise<unknown>;
	destroy: () => Promise<unknown>;
}

/**
 * Makes an instance with Pagefind's own API, which searches all parts of the index as one. The function
 * runs in a browser, so it can use nothing outside itself.
 */
function searchAllParts(create: (options: Options) => Instance, root: URL, given = {}): object {
	// Results are relative to the site's root, which is not the home page of a language that has a folder.
	const fixed = { baseUrl: new URL('..', root).pathname };
	const merged: Parameters<Instance['mergeIndex']>[] = [];
	let opened: { text: string; index: ReturnType<typeof open> } | undefined;
	let latest = 0;

	async function instanceOf(parts: PartList['parts']): Promise<Instance | undefined> {
		const [first, ...others] = parts.map(({ folder }) => root.pathname + folder);
		const instance = first ? create({ ...given, ...fixed, basePath: first }) : undefined;

		// All instances share one WebAssembly module, which breaks if two load it at once.
		await instance?.preload('');
		await Promise.all(
			others.map(async (path) => instance?.mergeIndex(path, { ...given, ...fixed })),
		);

		return instance;
	}

	async function open(
		list: PartList,
	): Promise<{ main?: Instance; recent?: Instance; list: PartList }> {
		const tag = document.documentElement.lang.toLowerCase();
		const own = list.parts.filter(({ languages }) =>
			languages.some((each) => each === tag || each === tag.split('-')[0]),
		);
		const parts = own.length > 0 ? own : list.parts;
		const main = await instanceOf(parts.filter(({ folder }) => folder !== 'recent/'));
		const recent = await instanceOf(parts.filter(({ folder }) => folder === 'recent/'));

		await Promise.all(merged.map(async (each) => (main ?? recent)?.mergeIndex(...each)));

		return { main, recent, list: { ...list, parts } };
	}

	/** The list is asked for each time, so that a page which has long been open finds nothing withdrawn. */
	async function current(): ReturnType<typeof open> {
		const text = await (await fetch(new URL('parts.json', root), { cache: 'no-cache' })).text();

		if (opened?.text !== text) {
			opened = { text, index: open(JSON.parse(text) as PartList) };
		}

		return opened.index;
	}

	async function search(term: string | null, options?: Options): Promise<Found> {
		const { main, recent, list } = await current();
		const [old, fresh] = await Promise.all([
			main?.search(term, options),
			recent?.search(term, options),
		]);
		const hidden = new Set(list.hidden);
		const results = old?.results.filter(({ id }) => !hidden.has(id)) ?? [];
		const added = fresh?.results ?? [];
		const total = list.parts.reduce((sum, { pages }) => sum + pages, 0);

		// No word is rare among a few pages, so their scores are raised to what they would be among all.
		const rarity = (hits: number, pages: number): number => Math.log((pages + 1) / (hits + 0.5));
		const weight =
			rarity(Math.min(results.length + added.length, total), total) /
			rarity(added.length, list.parts.at(-1)?.pages ?? 0);

		added.forEach((result) => (result.score *= weight));
		results.push(...added);

		const filteredOut = [old, fresh].reduce(
			(sum, found) => sum + (found ? found.unfilteredResultCount - found.results.length : 0),
			0,
		);

		return {
			...(old ?? fresh),
			results: options?.sort ? results : results.sort((a, b) => b.score - a.score),
			unfilteredResultCount: results.length + filteredOut,
		};
	}

	async function close(): Promise<void> {
		const { main, recent } = (await opened?.index) ?? {};

		opened = undefined;
		await Promise.all([main?.destroy(), recent?.destroy()]);
	}

	return {
		search,
		init: async () => void (await current()),
		destroy: close,
		options: (more: Options) => ((given = { ...given, ...more }), close()),
		mergeIndex: (...index: (typeof merged)[number]) => (merged.push(index), close()),
		filters: async () => (await current()).main?.filters() ?? {},
		preload: async (term: string, options?: Options) =>
			(await current()).main?.preload(term, options),

		async debouncedSearch(term: string, options?: Options, ms = 300) {
			const turn = ++latest;

			await new Promise((resolve) => setTimeout(resolve, ms));

			const found = turn === latest ? await search(term, options) : null;

			return turn === latest ? found : null;
		},
	};
}

/** The module that stands in the place of Pagefind's, which it imports as `core.js`. */
export const BROWSER_MODULE = `import { createInstance as create } from './core.js';
${searchAllParts.toString().replace(/\n\s*(\/\/.*)?/g, '\n')}
export const createInstance = (options) => searchAllParts(create, new URL('.', import.meta.url), options);
export const { debouncedSearch, destroy, filters, init, mergeIndex, options, preload, search } = createInstance();
`;
