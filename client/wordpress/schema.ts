import { z } from 'zod';

const id = z.number().int().positive();

/**
 * A decoded path, with a slash at each end. A path becomes a folder, so it must not climb out of
 * the site.
 */
const path = z
	.string()
	.normalize()
	.regex(/^\/(?:[^/\\\p{Cc}]+\/)*$/u, 'must start and end with a slash')
	.refine((value) => !/\/\.\.?\//.test(value), 'must not hold "." or ".." segments');

/** A term or an author. `name` is plain text, and `path` is the path of the archive. */
const reference = z.object({ id, slug: z.string(), name: z.string(), path });

/** What an SEO plugin says of a page, as plain text. A value is `null` where it says nothing. */
const seo = z.object({
	title: z.string().nullable(),
	description: z.string().nullable(),
	canonical: z.string().nullable(),
	image: z.string().nullable(),
	noindex: z.boolean(),
	/** The JSON-LD of WordPress's page. */
	jsonLd: z.array(z.record(z.string(), z.unknown())).optional(),
});

/** An image in the media library. */
const imageSchema = z.object({
	url: z.string(),
	alt: z.string(),
	/** Plain text. */
	caption: z.string(),
	width: z.number().nullable(),
	height: z.number().nullable(),
});

/** Says where in a block's HTML an attribute is, as block.json does. A plugin's may be anything. */
const blockSourceSchema = z.object({
	source: z.string(),
	type: z.unknown().optional(),
	selector: z.string().optional().catch(undefined),
	attribute: z.string().optional().catch(undefined),
	get query() {
		return z.record(z.string(), blockSourceSchema).optional();
	},
});

/** The text of plugins' stylesheets, by the hash that items list. */
const stylesheetTexts = z.record(z.string(), z.string());

/** The language of an item or a term, on a site that has several. */
const translated = {
	/** The `slug` of one of the site's `languages`. */
	language: z.string().optional(),
	/** The ID of each public translation, by the slug of its language. */
	translations: z.record(z.string(), id).optional(),
};

/** An item's approved comments, with WordPress's rules for showing and adding them. */
const commentsSchema = z.object({
	/** `login` if a visitor must go to WordPress to comment: to log in, or for its form. */
	status: z.enum(['open', 'closed', 'login']),
	/** Where a form posts to; or, for `login`, where a visitor goes. */
	url: z.string(),
	/** Present if `url` is WordPress's own form, on which a plugin needs its fields or its script. */
	linksToForm: z.boolean().optional(),
	requiresName: z.boolean(),
	/** How many levels a thread has at most. */
	depth: z.number().int().positive(),
	/** The order of the threads on a page. */
	order: z.enum(['asc', 'desc']),
	/** The threads on a page, or `null` if WordPress shows all on one. */
	perPage: z.number().int().positive().nullable(),
	/** Which page is shown first. */
	firstPage: z.enum(['oldest', 'newest']),
	/** Oldest first. `author` is plain text, and `date` is in the site's time zone. */
	items: z.array(
		z.object({
			id,
			parent: id.nullable(),
			author: z.string(),
			url: z.string().optional(),
			avatar: z.string().optional(),
			date: z.string(),
			html: z.string(),
		}),
	),
});

/** One post, page or custom post, as a logged-out visitor sees it. Keys that filters add are kept. */
export const itemSchema = z.looseObject({
	/** HTML. */
	title: z.string(),
	slug: z.string(),
	/** The date as `Y-m-d H:i:s`, in the site's time zone. */
	date: z.string(),
	image: z.union([z.string(), z.literal(false)]),
	/** HTML. Empty when the item is protected. */
	excerpt: z.string(),
	/** HTML. Empty when the item is protected. */
	content: z.string(),
	category: z.array(z.string()),
	id,
	type: z.string(),
	path,
	/** Whether the permalink ends in a slash, as `path` always does. */
	trailingSlash: z.boolean().optional(),
	/** The ID by which WordPress's feeds name the item. */
	guid: z.string().optional(),
	/** WordPress's `menu_order`. */
	order: z.number().optional(),
	/** The audio or video file that WordPress's feeds give with the item. `length` is in bytes. */
	enclosure: z.object({ url: z.string(), length: z.number(), type: z.string() }).nullish(),
	...translated,
	/** Present while comments are on, if the item has any or takes them. */
	comments: commentsSchema.optional(),
	/** The attachment pages that the content linked to, each with its file. */
	attachmentPages: z.array(z.object({ path, url: z.string() })).optional(),
	titleText: z.string(),
	description: z.string(),
	published: z.iso.datetime({ offset: true }),
	modified: z.iso.datetime({ offset: true }),
	featuredImage: imageSchema.nullable(),
	terms: z.record(z.string(), z.array(reference)),
	/** `account` is the user's own name, and is present when `name` is a guest's byline. */
	author: reference.extend({ account: z.string().optional() }).nullable(),
	/** The parent may be an item that the public site lacks. */
	parent: id.nullable(),
	sticky: z.boolean(),
	protected: z.boolean(),
	/** The rules that WordPress generated for this item's blocks: layout, elements, variations. */
	css: z.string(),
	/**
	 * The names of the blocks in the item. A block with a stylesheet is a key of the site's
	 * `css.blocks`.
	 */
	blocks: z.array(z.string()),
	/**
	 * The hashes of the plugins' stylesheets that WordPress's page loaded, in the order of the
	 * cascade. Only an item that was visited has the list.
	 */
	stylesheets: z.array(z.string()).optional(),
	/** The classes of WordPress's `<body>` that those stylesheets depend on. */
	bodyClasses: z.array(z.string()).optional(),
	/** Whether a page builder's template gives the content the whole width of the page. */
	fullWidth: z.boolean().optional(),
	/** Whether WordPress's page prints no title outside the content. */
	hidesTitle: z.boolean().optional(),
	/** Whether the item has a page but belongs in no list, like a product hidden from a catalogue. */
	unlisted: z.boolean().optional(),
	/** Whether the page leaves out text or media that the post has, as a paywall does. */
	hidesText: z.boolean().optional(),
	/** A value that changes when an upload that the item uses is replaced or deleted. */
	mediaStamp: z.string().optional(),
	seo,
	fields: z.record(z.string(), z.unknown()),
	/** The images whose IDs are among the `fields`, by ID. */
	fieldImages: z.record(z.string(), imageSchema).optional(),
	/** What went wrong while WordPress rendered the item, in words that are safe in public. */
	warnings: z.array(z.string()),
});

/** The reply of `GET chisel/v1/preview`. */
export const previewSchema = itemSchema.extend({ stylesheetText: stylesheetTexts.optional() });

/** What an SEO plugin says of the home page or of an archive. `/%year%/` stands for all dates. */
const archiveSeoSchema = z.object({
	path,
	seo,
	/** Present when WordPress turns visitors away from an author's archive, or from those of dates. */
	switchedOff: z.enum(['redirects', 'missing']).optional(),
});

/** A rule of a redirect plugin, or of the filter `chisel_redirects`. */
const redirectRuleSchema = z.object({
	/** A path below WordPress's home, perhaps with a query; or with `regex`, a pattern for both. */
	from: z.string(),
	/** A path or a URL, which replaces what a pattern has matched. `null` unless the rule redirects. */
	to: z.string().nullable(),
	/** A redirect's status, an error's, or 200 for an exception to the rules that follow. */
	status: z.number().int(),
	regex: z.boolean().optional(),
	matchCase: z.boolean().optional(),
	matchSlash: z.boolean().optional(),
	dropsQuery: z.boolean().optional(),
	/** Whether the rule holds only where there is no page. */
	onlyIfMissing: z.boolean().optional(),
});

const menuItemSchema = z.object({
	/** Plain text. */
	label: z.string(),
	/** The URL as WordPress would print it. Empty for a heading that only opens a submenu. */
	url: z.string(),
	newTab: z.boolean(),
	/** The CSS classes that an editor has entered. */
	classes: z.array(z.string()).optional(),
	get children() {
		return z.array(menuItemSchema);
	},
});

/** What each language of a site has of its own. */
const perLanguage = {
	name: z.string(),
	tagline: z.string(),
	/** A BCP 47 language tag, such as `en-US`. */
	language: z.string(),
	direction: z.enum(['ltr', 'rtl']),
	frontPage: id.nullable(),
	postsPage: id.nullable(),
	/** The menus, with the main navigation first. */
	menus: z.array(
		z.object({ name: z.string(), locations: z.array(z.string()), items: z.array(menuItemSchema) }),
	),
};

/** One language of a site. `label` is the language's own name, and its listings are below `folder`. */
const languageSchema = z.object({
	slug: z.string(),
	label: z.string(),
	folder: path,
	...perLanguage,
});

/**
 * Everything that the public site shows apart from items. Names and descriptions are plain text.
 */
export const siteSchema = z.object({
	/** The plugin's version. */
	version: z.string(),
	...perLanguage,
	/** Present if a plugin gives the site languages. The default one is first, and is also the site's own. */
	languages: z.array(languageSchema).min(1).optional(),
	/** The names of the languages that have hosts of their own, and so stay in WordPress. */
	languagesLeftOut: z.array(z.string()).optional(),
	/** An IANA time zone name, or an offset such as `+05:30`. */
	timezone: z.string(),
	icon: z.string().nullable(),
	/**
	 * The URLs of WordPress's front end, its install folder and its uploads, without trailing
	 * slashes.
	 */
	addresses: z.object({ home: z.string(), wordpress: z.string(), uploads: z.string() }),
	postsPerPage: z.number().int().positive(),
	types: z.array(
		z.object({
			name: z.string(),
			label: z.string(),
			hierarchical: z.boolean(),
			queryVar: z.string().nullable(),
			archive: path.nullable(),
		}),
	),
	taxonomies: z.array(
		z.object({
			name: z.string(),
			label: z.string(),
			queryVar: z.string().nullable(),
			/** The terms that a public item has, and their ancestors. */
			terms: z.array(
				reference.extend({ parent: id.nullable(), description: z.string(), ...translated }),
			),
		}),
	),
	/** The values of the filter `chisel_site_fields`, and of ACF's options pages. */
	fields: z.record(z.string(), z.unknown()).optional(),
	blocks: z
		.object({
			/** The blocks that are marked in `content`, with their attributes. */
			withAttributes: z.array(z.string()),
			/** The attributes that are in each block's HTML. */
			sources: z.record(z.string(), z.record(z.string(), blockSourceSchema).catch({})),
		})
		.optional(),
	/** The former paths of items that moved. */
	redirects: z.array(z.object({ from: path, to: path })),
	/** The redirect rules, in the order in which they are tried. */
	redirectRules: z.array(redirectRuleSchema).optional(),
	/** The rules that no static site can follow. */
	redirectsLeftOut: z.array(z.object({ from: z.string(), reason: z.string() })).optional(),
	permalinks: z
		.object({
			/** Whether WordPress's own addresses are queries, such as `/?p=1`. */
			plain: z.boolean(),
			/** Whether the addresses of archives end in a slash. */
			trailingSlash: z.boolean(),
			/** The path below which the date archives are. */
			dates: path,
			/** The structures that posts' permalinks have had, such as `/%year%/%postname%/`. */
			former: z.array(z.string()),
		})
		.optional(),
	/** How many posts WordPress's feeds hold, and whether they leave out the content. */
	feed: z.object({ length: z.number().int().positive(), excerptsOnly: z.boolean() }).optional(),
	/** The feeds that plugins have added. `path` is `null` under plain permalinks. */
	pluginFeeds: z
		.array(z.object({ name: z.string(), path: path.nullable(), url: z.string() }))
		.optional(),
	/** The folders in which plugins answer with code of their own. */
	pluginFolders: z.array(path).optional(),
	/**
	 * The items whose path leads elsewhere. With `stays`, the item stays in WordPress, and `url` is
	 * its permalink. Otherwise WordPress redirects the item to `url`.
	 */
	elsewhere: z
		.array(
			z.object({ id, path, url: z.string(), status: z.literal([301, 302]), stays: z.boolean() }),
		)
		.optional(),
	/**
	 * The theme's stylesheets, with absolute URLs, in the order of the cascade. The maps are keyed by
	 * block name.
	 */
	css: z.object({
		blocks: z.record(z.string(), z.string()),
		global: z.string(),
		/** What theme.json says about each block. */
		themed: z.record(z.string(), z.string()),
	}),
});

/** What the last page of changes says about the site as a whole. */
const noticesSchema = z.object({
	/** The items that WordPress could not render, and that keep their last good JSON. ID 0 is the site. */
	failed: z.array(z.object({ id: z.number().int(), reason: z.string() })).optional(),
	/** The seconds after which a failed item is due for another try. */
	retryAfter: z.number().optional(),
	/** A name for the last Rebuild. */
	rebuild: z.string().optional(),
	/** How many items WordPress goes on sending although their posts are gone from its database. */
	missingPosts: z.number().optional(),
	/** Whether an administrator has agreed that the site should lose what WordPress lacks. */
	removalConfirmed: z.boolean().optional(),
});

/** The reply of `GET chisel/v1/changes`. */
export const changesSchema = noticesSchema.extend({
	cursor: z.string().min(1),
	more: z.boolean(),
	/** Whether WordPress did not know the cursor, so that this reply starts again from nothing. */
	reset: z.boolean(),
	items: z.array(itemSchema),
	deleted: z.array(id),
	site: siteSchema.optional(),
	stylesheets: stylesheetTexts.optional(),
	/** The archives whose SEO values changed, by an opaque ID. `null` removes an archive's values. */
	archives: z.record(z.string(), archiveSeoSchema.nullable()).optional(),
});

/** The reply of `GET chisel/v1/get_items`. */
export const itemsPageSchema = z.object({
	items: z.record(z.string(), itemSchema),
	order: z.array(id),
	totalItems: z.number().int(),
	totalPages: z.number().int(),
	stylesheets: stylesheetTexts.optional(),
});

/** The reply of `GET chisel/v1/ping`. */
export const pingSchema = z.object({
	version: z.string(),
	secretMatches: z.boolean(),
	/** The public site's address, or `''` while that is not set. */
	siteUrl: z.string().optional(),
	/** How each target stands. The last three keys are only for a caller who has the secret. */
	targets: z
		.array(
			z.object({
				kind: z.string(),
				paused: z.boolean(),
				failed: z.boolean(),
				label: z.string().optional(),
				error: z.string().optional(),
				tested: z.boolean().optional(),
			}),
		)
		.optional(),
	/** How visits stand. `tested` is for a caller who has the secret, and `direct` after an administrator's yes. */
	visits: z
		.object({
			needed: z.boolean(),
			tested: z.boolean(),
			direct: z.boolean(),
			obstacle: z.string().nullable(),
		})
		.optional(),
});

/** The plugin's version, how far it is set up, and whether the client has its secret. */
export type Ping = z.infer<typeof pingSchema>;
/** One post, page or custom post, as WordPress sends it. */
export type Item = z.infer<typeof itemSchema>;
/** An item as a preview shows it, with the text of its stylesheets. */
export type PreviewItem = z.infer<typeof previewSchema>;
/** What an SEO plugin says of the home page or of an archive. */
export type ArchiveSeo = z.infer<typeof archiveSeoSchema>;
/** Everything that the public site shows apart from items, as WordPress sends it. */
export type Site = z.infer<typeof siteSchema>;
/** One language of a site. */
export type Language = z.infer<typeof languageSchema>;
/** An item's comments, as WordPress sends them. */
export type ItemComments = z.infer<typeof commentsSchema>;
/** An image in the media library. */
export type LibraryImage = z.infer<typeof imageSchema>;
/** Where in a block's HTML an attribute is. */
export type BlockSource = z.infer<typeof blockSourceSchema>;
/** One link of a menu, with the links below it. */
export type MenuItem = z.infer<typeof menuItemSchema>;
/** What the last page of changes says about the site as a whole. */
export type Notices = z.infer<typeof noticesSchema>;
/** One page of what changed after a cursor. */
export type Changes = z.infer<typeof changesSchema>;
