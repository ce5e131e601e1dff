// Turns what a source gives into what is stored: checked, sanitised, and with a slug.

import { escapeUTF8 } from 'entities';
import sanitizeHtml from 'sanitize-html';
import { z } from 'zod';
import { count } from '../log.ts';
import { parse, plainText } from '../prepare/html/dom.ts';
import { itemWithoutLogins, withoutLogin, withoutLogins } from './logins.ts';
import { shorten } from './shorten.ts';
import { SourceError, type SourceItem, webUrl } from './source.ts';

const MAX_ITEMS = 5000;
const MAX_TITLE = 200;
const MAX_NOTES = 100_000;
const MAX_SLUG = 60;
const EXCERPT_LENGTH = 300;

/** A value that is wrong is left out, and does not cost the item its page. */
const optional = <Value>(schema: z.ZodType<Value>) => schema.optional().catch(undefined);

const itemSchema = z.object({
	id: z.string().min(1).transform(withoutLogins),
	title: z.string().transform((title) =>
		shorten(
			withoutLogins(title)
				.replace(/[\s\p{Cc}]+/gu, ' ')
				.trim(),
			MAX_TITLE,
		),
	),
	published: z.coerce
		.date()
		.min(0)
		.max(new Date('9999'))
		.transform((date) => date.toISOString()),
	url: optional(webUrl),
	html: optional(z.string().transform(withoutLogins)),
	text: optional(z.string().transform(withoutLogins)),
	image: optional(webUrl),
	imageId: optional(z.string()),
	embed: optional(webUrl),
	enclosure: optional(
		z.object({ url: webUrl, type: optional(z.string().regex(/^[\w.+-]+\/[\w.+-]+$/)) }),
	),
	duration: optional(z.number().min(1).max(1e7).transform(Math.round)),
	views: optional(z.int().nonnegative()),
});

/** An item as it is stored. Its `html` is safe. */
export interface StoredItem extends Omit<z.output<typeof itemSchema>, 'text'> {
	html: string;
	excerpt: string;
	slug: string;
	/** The slugs that the item had under other titles. */
	formerSlugs: string[];
}

/** Only text, lists and links are kept. A picture would tell its host of each visitor. */
const SAFE_HTML: sanitizeHtml.IOptions = {
	allowedTags: 'p br a b strong i em u s sub sup code pre blockquote ul ol li h2 h3 hr div'.split(
		' ',
	),
	allowedAttributes: { a: ['href', 'rel'] },
	allowedSchemes: ['http', 'https', 'mailto'],
	nestingLimit: 20,
	transformTags: {
		h1: 'h2',
		h4: 'h3',
		h5: 'h3',
		h6: 'h3',
		// A relative link would lead into this site.
		a: (tagName, { href = '' }): sanitizeHtml.Tag => ({
			tagName,
			attribs: /^(?:https?:\/\/|mailto:)/i.test(href) ? { href, rel: 'nofollow ugc' } : {},
		}),
	},
};

/** Checks a source's items, and gives them newest first. Of two with one ID, the first counts. */
export function storedItems(
	given: SourceItem[],
	previous: StoredItem[],
	warn: (message: string) => void,
	hosts?: string[],
): StoredItem[] {
	const valid = given.flatMap((item) => itemSchema.safeParse(item).data ?? []);
	const unique = Array.from(
		Map.groupBy(valid, ({ id }) => id).values(),
		([first]) => first as (typeof valid)[0],
	);
	const items = unique
		.sort((a, b) => Date.parse(b.published) - Date.parse(a.published))
		.slice(0, MAX_ITEMS);

	// Services answer with an empty list while they are broken.
	if (items.length === 0 && given.length + previous.length > 0) {
		throw new SourceError('It has given no items that can be read.');
	}

	if (items.length < given.length) {
		warn(
			`${count(given.length - items.length, 'item')} left out: each needs a title, a date and an ID ` +
				`of its own, and at most ${MAX_ITEMS} are kept.`,
		);
	}

	const locked = items.filter(
		({ enclosure, embed = enclosure?.url }) => embed && embed !== withoutLogin(embed),
	);

	if (locked.length > 0) {
		warn(
			`The player of ${count(locked.length, 'item')} has a login in its address, which is not ` +
				'published. If the host asks for that login, visitors cannot play them.',
		);
	}

	const before = new Map(previous.map((item) => [item.id, item]));
	const slugs = slugsOf(items, before);

	return items.map(({ text = '', html, ...item }) => {
		const safe = sanitizeHtml(
			html?.slice(0, MAX_NOTES) ?? htmlOf(text.slice(0, MAX_NOTES)),
			SAFE_HTML,
		);
		const slug = slugs.get(item.id) ?? '';
		const old = before.get(item.id);

		const stored = {
			...item,
			html: safe,
			excerpt: shorten(plainText(parse(safe)), EXCERPT_LENGTH),
			slug,
			formerSlugs: old
				? [...new Set([...old.formerSlugs, old.slug])].filter((each) => each !== slug).slice(-10)
				: [],
		};

		return itemWithoutLogins(stored, hosts);
	});
}

/** Gives each item a slug, by ID. An item keeps its slug while it keeps its title; otherwise the older item wins. */
function slugsOf(
	items: Pick<StoredItem, 'id' | 'title'>[],
	before: Map<string, StoredItem>,
): Map<string, string> {
	const slugs = new Map(
		items.flatMap(({ id, title }) =>
			before.get(id)?.title === title ? [[id, before.get(id)?.slug ?? '']] : [],
		),
	);
	const taken = new Set(slugs.values());

	for (const { id, title } of items.toReversed().filter((item) => !slugs.has(item.id))) {
		const words = title
			.toLowerCase()
			.normalize('NFKD')
			.replace(/(?<=[a-z])\p{M}+|['’]/gu, '')
			.normalize()
			.match(/[\p{L}\p{N}\p{M}]+/gu);
		const stem = [...(words?.join('-') ?? 'untitled')]
			.slice(0, MAX_SLUG)
			.join('')
			.replace(/-$/, '');
		let slug = stem;

		for (let suffix = 2; taken.has(slug) || slug === 'page' || slug === 'index'; suffix++) {
			slug = `${stem}-${suffix}`;
		}

		taken.add(slug);
		slugs.set(id, slug);
	}

	return slugs;
}

/** Writes plain text as paragraphs, with a link for each URL. */
function htmlOf(text: string): string {
	const linked = (line: string): string =>
		line
			.split(/(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)'])/)
			.map((part, at) =>
				at % 2 ? `<a href="${escapeUTF8(part)}">${escapeUTF8(part)}</a>` : escapeUTF8(part),
			)
			.join('');

	return text
		.split(/\n\s*\n/)
		.filter((paragraph) => paragraph.trim())
		.map((paragraph) => `<p>${paragraph.trim().split(/\r?\n/).map(linked).join('<br>')}</p>`)
		.join('');
}
