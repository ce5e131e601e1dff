import type { Body, Entry, ListingSeo, Seo } from '../../prepare/content.ts';
import { absolute, urlOf } from '../../urls/encoding.ts';
import { canonicalOf, isDated, isNoindex, titleOf } from './entry.ts';
import type { Head } from '../page.ts';
import type { OwnPageDetails } from '../catalog/questions.ts';
import type { SharedPageData } from './shared-page-data.ts';

function documentTitle(title: string, { site }: SharedPageData): string {
	return `${title} – ${site.name}`;
}

function homeTitle({ site }: SharedPageData): string {
	return site.tagline ? `${site.name} – ${site.tagline}` : site.name;
}

function structuredData(type: string, head: Head, shared: SharedPageData): Record<string, unknown> {
	return {
		'@context': 'https://schema.org',
		'@type': type,
		name: type === 'WebSite' ? shared.site.name : head.shareTitle,
		url: head.canonical,
		inLanguage: shared.site.language,
		...(head.description && { description: head.description }),
		...(head.image && { image: head.image.src }),
	};
}

function seoImage({ image, imageSize }: Seo, shared: SharedPageData): Head['image'] {
	return image
		? { src: absolute(image, shared), width: null, height: null, ...imageSize, alt: '' }
		: null;
}

function imageOf(entry: Entry, shared: SharedPageData): Head['image'] {
	if (entry.protected) {
		return null;
	}

	if (entry.seo.image) {
		return seoImage(entry.seo, shared);
	}

	if (!entry.image) {
		return null;
	}

	const { src, width, height, alt } = entry.shareImage ?? entry.image;

	return { src: absolute(src, shared), width, height, alt };
}

/** Makes the head of a page that search engines should not list, such as the 404 page. */
export function unlistedHead(title: string, shared: SharedPageData): Head {
	return {
		title: documentTitle(title, shared),
		shareTitle: title,
		description: '',
		canonical: null,
		noindex: true,
		image: null,
		article: null,
		jsonLd: null,
	};
}

/** Makes the head of a listing, or of a home page that shows the latest posts. */
export function listingHead(
	title: string,
	description: string,
	path: string,
	shared: SharedPageData,
): Head {
	const atHome = path === shared.homePath;
	const head: Head = {
		...unlistedHead(title, shared),
		...(atHome && { title: homeTitle(shared) }),
		description: description || shared.site.tagline,
		canonical: urlOf(path, shared),
		noindex: false,
	};

	head.jsonLd = structuredData(atHome ? 'WebSite' : 'CollectionPage', head, shared);

	return head;
}

/** Makes the head of an own page. `item` is the head of the item that the page stands in for. */
export function ownHead(
	path: string,
	{ title, description, image, noindex = false }: OwnPageDetails,
	item: Head | undefined,
	shared: SharedPageData,
): Head {
	const atHome = path === shared.homePath;
	const { name } = shared.site;
	const base = item ?? listingHead(name, '', path, shared);
	const head: Head = {
		...base,
		...(!item && { title: homeTitle(shared) }),
		...(title && {
			title: title === name ? homeTitle(shared) : documentTitle(title, shared),
			shareTitle: title,
		}),
		description: description ?? base.description,
		image: image ? { ...image, src: absolute(image.src, shared) } : base.image,
		noindex: noindex || base.noindex,
	};

	return item?.article
		? head
		: { ...head, jsonLd: structuredData(atHome ? 'WebSite' : 'WebPage', head, shared) };
}

/** Lays an SEO plugin's values over the head of a listing's first page. */
export function withSeo(head: Head, seo: ListingSeo | undefined, shared: SharedPageData): Head {
	if (!seo) {
		return head;
	}

	return {
		...head,
		title: seo.title || head.title,
		shareTitle: seo.title || head.shareTitle,
		description: seo.description || head.description,
		canonical: seo.canonical ? absolute(seo.canonical, shared) : head.canonical,
		noindex: seo.noindex || head.noindex,
		image: seoImage(seo, shared) ?? head.image,
		jsonLd: seo.jsonLd ? oneDocument(seo.jsonLd) : head.jsonLd,
	};
}

/** Joins the JSON-LD documents of a page into one, whose graph holds the nodes of them all. */
function oneDocument(documents: Record<string, unknown>[]): Head['jsonLd'] {
	if (documents.length <= 1) {
		return documents[0] ?? null;
	}

	const nodes = documents.flatMap((document): unknown[] => {
		const { '@context': context, ...node } = document;

		if (typeof context !== 'string' || !/^https?:\/\/schema\.org\/?$/.test(context)) {
			return [document];
		}

		return [node['@graph'] ?? node].flat();
	});

	return { '@context': 'https://schema.org', '@graph': nodes };
}

/** Makes the head of an item's page. A value from an SEO plugin wins over the item's. */
export function itemHead(entry: Entry, { jsonLd }: Body, shared: SharedPageData): Head {
	const { seo, published, modified } = entry;
	const atHome = entry.path === shared.homePath;
	const title = titleOf(entry, shared);
	const description = entry.protected ? '' : seo.description || entry.description;

	const head: Head = {
		title: seo.title || (atHome ? homeTitle(shared) : documentTitle(title, shared)),
		shareTitle: seo.title || (atHome ? shared.site.name : title),
		description: description || (atHome ? shared.site.tagline : ''),
		canonical: canonicalOf(entry, shared),
		noindex: isNoindex(entry),
		image: imageOf(entry, shared),
		article: isDated(entry, shared) ? { published, modified } : null,
		jsonLd: null,
	};

	if (jsonLd && !entry.protected) {
		return { ...head, jsonLd: oneDocument(jsonLd) };
	}

	return { ...head, jsonLd: itemJsonLd(entry, head, shared) };
}

function itemJsonLd(entry: Entry, head: Head, shared: SharedPageData): Head['jsonLd'] {
	if (!head.article) {
		return structuredData(entry.path === shared.homePath ? 'WebSite' : 'WebPage', head, shared);
	}

	return {
		...structuredData(entry.type === 'post' ? 'BlogPosting' : 'Article', head, shared),
		headline: titleOf(entry, shared),
		datePublished: entry.published,
		dateModified: entry.modified,
		publisher: { '@type': 'Organization', name: shared.site.name },
		...(entry.author && { author: { '@type': 'Person', name: entry.author.name } }),
	};
}
