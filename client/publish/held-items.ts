import { join } from 'node:path';
import type { Log } from '../log.ts';
import { type Content, type Entry, hidesText } from '../prepare/content.ts';
import { NO_DECLARATIONS } from '../prepare/declarations.ts';
import { hasDeclaredFields } from '../prepare/last-good-fields.ts';
import { hrefOf, type SiteAddress } from '../urls/encoding.ts';
import { pageFile } from '../urls/paths.ts';
import { blame, blameAnswers } from './blame.ts';
import type { LoadedBundle } from './bundles.ts';
import type { HeldItem, Ledger } from './ledger.ts';
import { differing, type ShownSite } from './outputs.ts';
import { RenderFailure } from './renderer.ts';
import type { ServedFolder } from './served-folder.ts';

/**
 * Holds back the items that the views cannot render, so that the rest of the site can go out.
 *
 * A held item is shown as it last rendered: on its page, in lists and in feeds. Those pages are still
 * rendered from data, so they follow every other edit and withdrawal.
 */
export class HeldItems {
	readonly #ledger: Ledger;
	readonly #folder: ServedFolder;
	readonly #log: Log;

	constructor(ledger: Ledger, folder: ServedFolder, log: Log) {
		this.#ledger = ledger;
		this.#folder = folder;
		this.#log = log;
	}

	/**
	 * Lets go of the items that have changed or gone, of those whose last good version lacks the declared
	 * fields, and with `retry`, of those that now render.
	 */
	async review(site: ShownSite, bundle: LoadedBundle, retry: boolean): Promise<void> {
		for (const [id, { digest, failedPath, lastGood }] of [...this.#ledger.held]) {
			const route = site.plan.routes.get(failedPath);
			const isMended = async (): Promise<boolean> =>
				route?.kind !== 'page' ||
				bundle.renderer.view(site.plan.catalog(), failedPath, route.page()).then(
					() => true,
					() => false,
				);

			if (
				site.content.entries.get(id)?.digest !== digest ||
				(lastGood && !(await fitsDeclarations(lastGood, site.content))) ||
				(retry && (await isMended()))
			) {
				await this.#ledger.release(id);
			}
		}
	}

	/**
	 * Holds back the changed items that made these pages fail, and tells whether there were any.
	 *
	 * @param before The content that was last served, if that is known.
	 */
	async holdCulprits(
		failures: Iterable<unknown>,
		content: Content,
		before: Content | undefined,
		address: SiteAddress,
	): Promise<boolean> {
		// With nothing to fall back on, an item that has a page is better off keeping that file.
		const changed = before
			? differing(content, before)
			: [...content.entries.values()].filter(({ path }) => !this.#folder.files.has(pageFile(path)));
		const suspects = new Map(
			changed
				.filter(({ id }) => !this.#ledger.held.has(id))
				.map((entry) => [hrefOf(entry.path, address), entry]),
		);
		const count = this.#ledger.held.size;

		for (const failure of failures) {
			if (!(failure instanceof RenderFailure) || suspects.size === 0) {
				continue;
			}

			const asked = [...suspects.values()].filter(({ id }) => failure.ids.has(id));
			const ids = asked.map(({ id }) => id);
			const inAnswers = await blameAnswers(ids, (hidden) => failure.rendersWithout(hidden));
			const inData =
				inAnswers.length === 0 && failure.page
					? await blame(
							failure.page,
							(href) => suspects.has(href),
							(page) => failure.rendersWithout(ids, page),
						)
					: [];
			const culprits = [
				...asked.filter(({ id }) => inAnswers.includes(id)),
				...inData.flatMap((href) => suspects.get(href) ?? []),
			];

			for (const entry of culprits.filter(({ id }) => !this.#ledger.held.has(id))) {
				await this.#hold(entry, failure.path, content, before);
			}

			// Every other page may have failed on the same answer.
			if (inAnswers.length > 0) {
				break;
			}
		}

		return this.#ledger.held.size > count;
	}

	/** Gives the content with each held item as it last rendered, or left out. */
	applyTo(content: Content): Content {
		const held = new Map(this.#ledger.held);

		if (held.size === 0) {
			return content;
		}

		const entries = new Map(content.entries);

		// The prepare stage may have deleted an old asset, but the served folder still has it.
		const assetsOf = (item: HeldItem | undefined): [string, string][] =>
			(item?.lastGood?.assets ?? [])
				.filter((path) => this.#folder.files.has(path))
				.map((path) => [path, join(this.#folder.path, path)]);

		for (const [id, { lastGood }] of held) {
			const path = content.entries.get(id)?.path;

			// The item is at its new path, to which links and redirects already lead.
			if (lastGood && path) {
				entries.set(id, { ...lastGood.entry, path });
			} else {
				entries.delete(id);
			}
		}

		return {
			...content,
			entries,
			body: (id) => held.get(id)?.lastGood?.body ?? content.body(id),
			assets: () => new Map([...[...held.values()].flatMap(assetsOf), ...content.assets()]),
			assetsOf: (id) => (held.has(id) ? new Map(assetsOf(held.get(id))) : content.assetsOf(id)),
		};
	}

	async #hold(
		entry: Entry,
		failedPath: string,
		content: Content,
		before: Content | undefined,
	): Promise<void> {
		const { id, digest, titleText, type, path } = entry;
		const old = hidesText(entry) ? undefined : before?.entries.get(id);
		const version =
			before && old
				? { entry: old, body: before.body(id), assets: [...before.assetsOf(id).keys()] }
				: null;
		const lastGood = version && (await fitsDeclarations(version, content)) ? version : null;

		await this.#ledger.hold(id, { version: 1, digest, failedPath, lastGood });

		this.#log.warn(
			`"${titleText}" (${type} ${id}, ${path}) makes a view fail on ${failedPath}, so it ` +
				`${lastGood ? 'keeps its last good page' : 'has no page'}. Astro's error is above.`,
		);
	}
}

/** Tells whether an earlier version of an item has the fields that a content's views expect. */
function fitsDeclarations(
	{ entry, body }: NonNullable<HeldItem['lastGood']>,
	{ declared = NO_DECLARATIONS }: Content,
): Promise<boolean> {
	return hasDeclaredFields(entry, () => body, declared);
}
