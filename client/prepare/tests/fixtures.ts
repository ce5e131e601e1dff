import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { digest } from '../../digest.ts';
import { emptySnapshot } from '../../store/empty.ts';
import type { Snapshot } from '../../store/snapshot.ts';
import type { Item, Site } from '../../wordpress/schema.ts';
import { elementsIn, parse } from '../html/dom.ts';
import { Preparer } from '../preparer.ts';
import type { PreparerOptions } from '../preparer.ts';

export const CMS = 'https://cms.example.com';
export const UPLOADS = `${CMS}/wp-content/uploads`;

export function anItem(id: number, changes: Partial<Item> = {}): Item {
	const slug = changes.slug ?? `post-${id}`;

	return {
		id,
		slug,
		type: 'post',
		path: `/${slug}/`,
		title: `Post ${id}`,
		titleText: `Post ${id}`,
		description: '',
		excerpt: '',
		content: '',
		date: '2024-05-17 09:00:00',
		published: '2024-05-17T09:00:00+00:00',
		modified: '2024-05-17T09:00:00+00:00',
		image: false,
		featuredImage: null,
		category: [],
		terms: {},
		author: { id: 3, slug: 'editor', name: 'Editor', path: '/author/editor/' },
		parent: null,
		sticky: false,
		protected: false,
		css: '',
		blocks: [],
		seo: { title: null, description: null, canonical: null, image: null, noindex: false },
		fields: {},
		warnings: [],
		...changes,
	};
}

export function aSite(changes: Partial<Site> = {}, home = CMS): Site {
	const term = (id: number, slug: string, path: string) => {
		return { id, slug, name: slug, path, parent: null, description: '' };
	};

	return {
		...emptySnapshot(home).site,
		types: [
			{ name: 'post', label: 'Posts', hierarchical: false, queryVar: null, archive: null },
			{ name: 'page', label: 'Pages', hierarchical: true, queryVar: null, archive: null },
			{ name: 'book', label: 'Books', hierarchical: false, queryVar: 'book', archive: '/books/' },
		],
		taxonomies: [
			{
				name: 'category',
				label: 'Categories',
				queryVar: 'category_name',
				terms: [term(4, 'news', '/category/news/')],
			},
			{ name: 'post_tag', label: 'Tags', queryVar: 'tag', terms: [term(5, 'tea', '/tag/tea/')] },
			{
				name: 'genre',
				label: 'Genres',
				queryVar: 'kind',
				terms: [term(6, 'epic', '/genre/epic/')],
			},
		],
		...changes,
	};
}

/** `reads` lists the IDs that were read from it. */
export function aSnapshot(
	items: Item[],
	site = aSite(),
	stylesheets: Record<string, string> = {},
): Snapshot & { reads: number[] } {
	const stored = new Map(
		items.map((item) => [item.id, { item, digest: digest(JSON.stringify(item)) }]),
	);
	const siteDigest = digest(JSON.stringify(site));
	const reads: number[] = [];

	return {
		cursor: digest(siteDigest + [...stored.values()].map((each) => each.digest).join()),
		site,
		siteDigest,
		keys: new Map(
			[...stored].map(([id, { item, digest }]) => [
				id,
				{ id, type: item.type, slug: item.slug, path: item.path, digest },
			]),
		),
		archives: new Map(),
		stylesheet: (hash) => Promise.resolve(stylesheets[hash]),
		reads,
		read(ids) {
			reads.push(...ids);
			return Promise.resolve(ids.flatMap((id) => stored.get(id) ?? []));
		},
	};
}

/** With remote media unless told otherwise, and a data folder that goes when the test ends. */
export function aPreparer(changes: Partial<PreparerOptions> = {}) {
	const warnings: string[] = [];
	const dataDir = changes.dataDir ?? mkdtempSync(join(tmpdir(), 'chisel-prepare-'));
	const preparer = new Preparer({
		wordpressUrl: CMS,
		origin: 'https://example.com',
		base: '',
		media: 'remote',
		mediaHosts: [],
		log: { info: () => undefined, warn: (message) => warnings.push(message) },
		...changes,
		dataDir,
	});

	onTestFinished(() => {
		preparer.close();
		rmSync(dataDir, { recursive: true, force: true });
	});

	return { preparer, warnings, dataDir };
}

/** What some content becomes, as item 1 of a site with remote media. */
export async function prepared(
	content: string,
	options: Partial<PreparerOptions> = {},
	others: Item[] = [],
	site = aSite(),
) {
	const { preparer, warnings } = aPreparer(options);
	const result = await preparer.prepare(aSnapshot([anItem(1, { content }), ...others], site));

	return { ...result.body(1), entry: result.entries.get(1)!, warnings };
}

/** The attributes of each element of that name. */
export function attributesOf(html: string, name: string): Record<string, string>[] {
	return elementsIn(parse(html))
		.filter((element) => element.name === name)
		.map(({ attribs }) => attribs);
}

type Reply = Buffer | string | ((response: ServerResponse, request: IncomingMessage) => void);

/** A loopback host that serves `files` by path, with ETags, and notes what it was asked. */
export async function aHost(files: Record<string, Reply> = {}) {
	const requests: { path: string; status: number }[] = [];
	const server = createServer((request, response) => {
		const path = decodeURI(request.url ?? '');
		const reply = files[path];
		const noted = { path, status: 0 };

		requests.push(noted);

		if (typeof reply === 'function') {
			reply(response, request);
		} else if (reply === undefined) {
			response.writeHead(404).end('<html>Not found</html>');
		} else {
			const etag = `"${digest(reply)}"`;

			response
				.writeHead(request.headers['if-none-match'] === etag ? 304 : 200, { etag })
				.end(reply);
		}

		noted.status = response.statusCode;
	});

	await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
	onTestFinished(() => {
		server.close();
		server.closeAllConnections();
	});

	return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, files, requests };
}
