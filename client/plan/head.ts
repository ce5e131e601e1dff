import type { Entry } from '../prepare/content.ts';
import { absolute, urlOf } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import { canonicalOf, isDated, isNoindex, titleOf } from './entry.ts';
import type { Frame } from './frame.ts';
import type { Head } from './page.ts';

function documentTitle(title: string, { site }: Frame): string {
	return `${title} – ${site.name}`;
}

function homeTitle({ site }: Frame): string {
	return site.tagline ? `${site.name} – ${site.tagline}` : site.name;
}

function structuredData(type: string, head: Head, frame: Frame): Record<string, unknown> {
	return {
		'@context': 'https://schema.org',
		'@type': type,
		name: type === 'WebSite' ? frame.site.name : head.shareTitle,
		url: head.canonical,
		inLanguage: frame.site.language,
		...(head.description && { description: head.description }),
		...(head.image && { image: head.image.src }),
	};
}

function imageOf(entry: Entry, frame: Frame): Head['image'] {
	if (entry.protected) {
		return null;
	}

	if (entry.seo.image) {
		return { src: absolute(entry.seo.image, frame), width: null, height: null, alt: '' };
	}

	if (!entry.image) {
		return null;
	}

	const { src, width, height, alt } = entry.image;

	return { src: absolute(src, frame), width, height, alt };
}

/** For a page that search engines should neither list nor learn anything from. */
export function unlistedHead(title: string, frame: Frame): Head {
	return {
		title: documentTitle(title, frame),
		shareTitle: title,
		description: '',
		canonical: null,
		noindex: true,
		image: null,
		article: null,
		jsonLd: null,
	};
}

export function listingHead(title: string, description: string, path: string, frame: Frame): Head {
	const atHome = path === PATHS.home;
	const head: Head = {
		...unlistedHead(title, frame),
		...(atHome && { title: homeTitle(frame) }),
		description: description || frame.site.tagline,
		canonical: urlOf(path, frame),
		noindex: false,
	};

	head.jsonLd = structuredData(atHome ? 'WebSite' : 'CollectionPage', head, frame);

	return head;
}

/** What an SEO plugin says wins. */
export function itemHead(entry: Entry, frame: Frame): Head {
	const { seo, published, modified, author } = entry;
	const atHome = entry.path === PATHS.home;
	const title = titleOf(entry);
	const description = entry.protected ? '' : seo.description || entry.description;

	const head: Head = {
		title: seo.title || (atHome ? homeTitle(frame) : documentTitle(title, frame)),
		shareTitle: seo.title || (atHome ? frame.site.name : title),
		description: description || (atHome ? frame.site.tagline : ''),
		canonical: canonicalOf(entry, frame),
		noindex: isNoindex(entry),
		image: imageOf(entry, frame),
		article: isDated(entry, frame) ? { published, modified } : null,
		jsonLd: null,
	};

	head.jsonLd = head.article
		? Object.assign(
				structuredData(entry.type === 'post' ? 'BlogPosting' : 'Article', head, frame),
				{
					headline: title,
					datePublished: published,
					dateModified: modified,
					publisher: { '@type': 'Organization', name: frame.site.name },
					...(author && { author: { '@type': 'Person', name: author.name } }),
				},
			)
		: structuredData(atHome ? 'WebSite' : 'WebPage', head, frame);

	return head;
}
