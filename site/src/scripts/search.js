// Runs the search page. The page inlines the file uncompiled, so
// the file is JavaScript with JSDoc types.

/** @typedef {{ url: string, excerpt: string, meta: { title?: string } }} Hit */
/** @typedef {{ data(): Promise<Hit> }} Result */
/**
 * @typedef {object} Pagefind
 * @property {(query: string, options: object, wait: number) => Promise<{ results: Result[] } | null>} debouncedSearch
 */

const PAGE_SIZE = 10;

const root = /** @type {HTMLElement} */ (document.querySelector('#search'));
const form = /** @type {HTMLFormElement} */ (root.querySelector('form'));
const input = /** @type {HTMLInputElement} */ (root.querySelector('input'));
const report = /** @type {HTMLElement} */ (root.querySelector('.search-status'));
const list = /** @type {HTMLElement} */ (root.querySelector('.search-results'));
const more = /** @type {HTMLElement} */ (root.querySelector('.search-more'));

/** Counts searches, so that a slow search cannot overwrite the results of a later one. */
let latest = 0;
let limit = PAGE_SIZE;

/** @param {string} query @returns {Promise<Result[]>} */
async function find(query) {
	/** @type {unknown} */
	const loaded = await import(/* @vite-ignore */ String(root.dataset.pagefind));
	const pagefind = /** @type {Pagefind} */ (loaded);

	return (await pagefind.debouncedSearch(query, {}, 150))?.results ?? [];
}

/** @param {Hit} hit */
function row({ url, excerpt, meta }) {
	const item = document.createElement('li');
	const link = document.createElement('a');
	const text = document.createElement('p');

	link.href = url;
	link.textContent = meta.title ?? url;
	// Pagefind escapes the text, and adds only <mark>.
	text.innerHTML = excerpt;
	item.append(link, text);

	return item;
}

/** @param {number} total @param {string} query */
function summary(total, query) {
	/** @type {unknown} */
	const given = JSON.parse(root.dataset.words ?? '');
	const words =
		/** @type {Pick<import('chisel-wp/views').Words, 'searchResults' | 'searchNothing'>} */ (given);
	const word = total === 0 ? words.searchNothing : words.searchResults;
	const form = new Intl.PluralRules(document.documentElement.lang.split('-')[0]).select(total);
	const text = typeof word === 'string' ? word : (word[form] ?? word.other);

	return text.replace('{count}', String(total)).replace('{query}', () => query);
}

async function show() {
	const search = ++latest;
	const query = input.value.trim();

	try {
		const results = query ? await find(query) : [];
		const hits = await Promise.all(results.slice(0, limit).map((result) => result.data()));

		if (search === latest) {
			list.replaceChildren(...hits.map(row));
			report.textContent = query && summary(results.length, query);
			more.hidden = results.length <= limit;
		}
	} catch {
		report.textContent = root.dataset.unavailable ?? '';
	}
}

/** @param {Event} event */
function start(event) {
	const query = input.value.trim();

	event.preventDefault();
	history.replaceState(
		null,
		'',
		query ? `?${new URLSearchParams({ q: query })}` : location.pathname,
	);
	limit = PAGE_SIZE;
	void show();
}

input.addEventListener('input', start);
form.addEventListener('submit', start);
more.addEventListener('click', () => {
	const firstNew = limit;

	limit += PAGE_SIZE;
	void show().then(() => list.children[firstNew]?.querySelector('a')?.focus());
});

// Read the words from `q`, or from `s`, which is WordPress's name for that argument.
const parameters = new URLSearchParams(location.search);

input.value = parameters.get('q') ?? parameters.get('s') ?? '';
input.focus();
void show();
