import { isDeepStrictEqual } from 'node:util';
import { differingKeys, withChanges } from '../edited-map.ts';
import type { Content, Entry, PreparedSite } from '../prepare/content.ts';
import type { SiteAddress } from '../urls/encoding.ts';
import { asFolder, type TrailingSlash } from '../urls/paths.ts';
import { entryOf, pathOf, type Place, type SourceEntry } from './entries.ts';
import { itemWithoutLogins } from './logins.ts';
import { imageKey, type Prepared, PreparedFolder } from './prepared.ts';
import type { SourceInfo } from './source.ts';
import { failureOf, healthOf, type SourceHealth, warningsOf } from './status.ts';

type Address = SiteAddress & { trailingSlash?: TrailingSlash | undefined };

/** The outside items of one refresh, ready to join WordPress's. */
interface Loaded {
	/** What they were made from. */
	inputs: string;
	prepared: Prepared | undefined;
	items: Map<number, SourceEntry>;
	assets: Map<string, string>;
	redirects: PreparedSite['redirects'];
}

/** Adds the items that the last refresh has left to WordPress's content. It asks no service. */
export class SourceContent {
	readonly #sources: SourceInfo[];
	readonly #address: Address;
	readonly #folder: PreparedFolder;
	#joined: (Pick<Content, 'site' | 'assets'> & { inputs: unknown[] }) | undefined;
	#last: (Record<'own' | 'all', Content['entries']> & { loaded: Loaded }) | undefined;
	#loaded: Loaded | undefined;

	constructor(sources: SourceInfo[], address: Address, dataDir: string) {
		this.#sources = sources;
		this.#address = address;
		this.#folder = new PreparedFolder(dataDir);
	}

	get health(): SourceHealth[] {
		return healthOf(this.#sources, this.#loaded?.prepared);
	}

	/** Lists the failures and warnings of the content that was last added. */
	warningsFor({ site }: Content): string[] {
		const prepared = this.#loaded?.prepared;

		return this.#sources.flatMap((source) => [
			...[failureOf(source, prepared) ?? []].flat(),
			...warningsOf(source, prepared),
			...site.types
				.filter(({ name }) => name === source.type)
				.map(
					({ name }) =>
						`WordPress has a post type "${name}" too, so lists mix the two. Give the source another "type".`,
				),
		]);
	}

	addTo(content: Content): Content {
		const loaded = this.#load(content.site);
		const { items, assets, redirects } = loaded;
		const entries = this.#entriesWith(content.entries, loaded);
		const links: Entry[] = [];
		const types = this.#sources.map(({ type: name, label }) => ({
			name,
			label,
			hierarchical: false,
			queryVar: null,
			archive: null,
		}));

		items.forEach(({ entry }) => !entry.path && entry.source?.url && links.push(entry));

		// What has not changed stays the same object, by which the plan knows that it keeps its structure.
		const inputs = [loaded, content.site, content.assets];

		if (!this.#joined?.inputs.every((each, at) => each === inputs[at])) {
			const { site, assets: own } = content;

			this.#joined = {
				inputs,
				site: {
					...site,
					types: [...site.types, ...types],
					redirects: [...site.redirects, ...redirects],
				},
				assets: () => new Map([...own(), ...assets]),
			};
		}

		return {
			...content,
			site: this.#joined.site,
			entries,
			sources: { list: this.#sources, links },
			body: (id) => items.get(id)?.body ?? content.body(id),
			assets: this.#joined.assets,
			assetsOf: (id) =>
				items.has(id) ? this.#assetsOf([items.get(id) as SourceEntry]) : content.assetsOf(id),
		};
	}

	/** Joins the outside items to WordPress's. After a mere edit, that is a change to the last result. */
	#entriesWith(own: Content['entries'], loaded: Loaded): Content['entries'] {
		const last =
			this.#last?.loaded === loaded && this.#last.own.size === own.size ? this.#last : undefined;
		const edited = last ? differingKeys(own, last.own) : [];
		const outside = loaded.items.entries().filter(([, { entry }]) => entry.path);
		const all =
			last && edited.every((id) => last.own.has(id))
				? withChanges(
						last.all,
						edited.map((id) => [id, own.get(id)]),
					)
				: withChanges(
						own,
						outside.map(([id, { entry }]) => [id, entry] as const),
					);

		this.#last = { own, all, loaded };

		return all;
	}

	#load({ timezone, permalinks }: PreparedSite): Loaded {
		const last = this.#loaded;
		const inputs = JSON.stringify([this.#folder.stamp(), timezone, permalinks?.trailingSlash]);

		if (last?.inputs === inputs) {
			return last;
		}

		const prepared = this.#folder.read() ?? last?.prepared;
		const place: Place = {
			...this.#address,
			hasSlashInWordPress: permalinks?.trailingSlash,
			localTime: clockOf(timezone),
		};
		const items = new Map<number, SourceEntry>();
		const redirects: Loaded['redirects'] = [];

		for (const source of this.#sources) {
			const { items: stored = [], thumbnails = {} } = prepared?.sources[source.key] ?? {};

			// A server publishes before its first refresh, when the file may be one that 0.2.0 has left.
			for (const item of stored.map((each) => itemWithoutLogins(each))) {
				const thumbnail = item.image ? thumbnails[imageKey(item)] : undefined;
				const made = entryOf(
					item,
					source,
					typeof thumbnail === 'object' ? thumbnail : undefined,
					place,
				);
				const old = last?.items.get(made.entry.id);
				const folderOf = (slug: string): string => asFolder(pathOf(source, slug, place));

				// An unchanged entry stays the same object, by which later stages know it.
				items.set(made.entry.id, old && isDeepStrictEqual(old.entry, made.entry) ? old : made);
				redirects.push(
					...(source.path ? item.formerSlugs : []).map((slug) => ({
						from: folderOf(slug),
						to: folderOf(item.slug),
					})),
				);
			}
		}

		return (this.#loaded = {
			inputs,
			prepared,
			items,
			redirects,
			assets: this.#assetsOf([...items.values()]),
		});
	}

	#assetsOf(items: SourceEntry[]): Map<string, string> {
		return new Map(
			items.flatMap(({ assets }) =>
				assets.map(([path, file]) => [path, this.#folder.assets.pathOf(file)]),
			),
		);
	}
}

/** Gives the function that writes a moment as WordPress's `date`. Swedish is the locale that spells it so. */
function clockOf(timeZone: string): Place['localTime'] {
	const format = (zone: string): Intl.DateTimeFormat =>
		new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
	let clock: Intl.DateTimeFormat;

	try {
		clock = format(timeZone);
	} catch {
		// PHP may know a zone that this Node does not.
		clock = format('UTC');
	}

	return (iso) => clock.format(new Date(iso));
}
