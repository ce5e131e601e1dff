import { z } from 'zod';
import { digest } from '../digest.ts';
import { isReservedPath, PATHS } from '../urls/paths.ts';

/** One video, episode or post, as a source gives it. Chisel trusts none of it. */
export interface SourceItem {
	/** What the service calls the item. It must not change. */
	id: string;
	/** Plain text. */
	title: string;
	published: Date | string;
	/** The item's address at the service. */
	url?: string | undefined;
	/** What the page says: HTML, which is sanitised, or else plain `text`. */
	html?: string | undefined;
	text?: string | undefined;
	/** The URL of a picture, which is copied to the site. */
	image?: string | undefined;
	/** Names that picture, if its URL changes while the picture does not. */
	imageId?: string | undefined;
	/** The URL of a player for a frame, which loads only when it is clicked. */
	embed?: string | undefined;
	/** An audio or video file, which stays where it is. */
	enclosure?: { url: string; type?: string | undefined } | undefined;
	/** In seconds. */
	duration?: number | undefined;
	views?: number | undefined;
}

/** What a source can use while it loads. */
export interface SourceContext {
	/**
	 * GETs a URL whole, within Chisel's limits of time and size, and only from the source's `hosts` or
	 * a public address. Throws unless the status is 200.
	 */
	fetch: (url: string | URL, headers?: Record<string, string>) => Promise<Response>;
	/** Gives a variable of the environment or of `.env`. Its value is kept out of every message. */
	secret: (name: string) => string | undefined;
	/** The items of the last load that worked. */
	previous: SourceItem[];
	/** JSON that is kept from one load to the next, even if a load fails. It is never published. */
	state: Record<string, unknown>;
	warn: (message: string) => void;
}

/** The options that every source takes. */
export interface SourceOptions {
	/** The post type of its items, for `getItems()`. */
	type?: string;
	/** Its name in the header, and the title of its listing. */
	label?: string;
	/** The path of its listing, below which each item has a page. With `null`, cards link to the service. */
	path?: string | null;
	/** The seconds for which a load stays fresh. Default: an hour. */
	ttl?: number;
}

/** An origin of content besides WordPress. */
export interface Source extends SourceOptions {
	/** Names the service, in messages and in `site.sources`. */
	name: string;
	type: string;
	label: string;
	/** JSON that says which content this is, such as a feed's URL. Other parameters are cached apart. */
	params?: unknown;
	/** URLs whose hosts may be asked even if they are on a private network. */
	hosts?: string[];
	/** Gives all the items. If it throws, the last good ones stay. */
	load(context: SourceContext): Promise<SourceItem[]>;
}

/** Thrown by a source for a fault whose message is safe in public, as in `/api/health`. */
export class SourceError extends Error {}

/** What the rest of Chisel knows of a source. It is plain JSON, and holds no parameter. */
export interface SourceInfo extends Pick<Source, 'name' | 'type' | 'label'> {
	key: string;
	path: string | null;
}

const sourceSchema = z.looseObject({
	name: z.string().min(1),
	type: z
		.string()
		.regex(
			/^(?!post$|page$)[a-z][\w-]*$/,
			'Give a name such as "episode", and not "post" or "page"',
		),
	label: z.string().min(1),
	path: z
		.string()
		.regex(/^\/(?:[\p{L}\p{N}_-]+\/)+$/u, 'Give a path such as "/videos/"')
		.refine((path) => !isReservedPath(path) && path !== PATHS.blog, 'Chisel needs that path itself')
		.nullish(),
	ttl: z.number().nonnegative().optional(),
	hosts: z.array(z.url()).optional(),
	load: z.custom((value) => typeof value === 'function', 'Give a function'),
});

/** Checks the `sources` option. */
export const sourcesSchema: z.ZodType<Source[], Source[]> = z
	.custom<Source[]>()
	.superRefine((sources, context) => {
		const { data = [], error } = z.array(sourceSchema).safeParse(sources);

		error?.issues.forEach(({ path, message }) =>
			context.addIssue({ code: 'custom', path, message }),
		);

		for (const key of ['type', 'path'] as const) {
			const values = data.flatMap((source) => source[key] ?? []);
			const twice = values.find((value, at) => values.indexOf(value) < at);

			if (twice) {
				context.addIssue(`Two sources have the ${key} "${twice}". Give one of them another`);
			}
		}
	});

/** Describes a source. */
export function infoOf({ name, type, label, path = null, params }: Source): SourceInfo {
	return { key: digest(JSON.stringify([name, params])), name, type, label, path };
}

/** Checks the options of a built-in source, and throws an error that lists every fault. */
export function checked<Options>(
	name: string,
	schema: z.ZodType<Options>,
	options: unknown,
): Options {
	const { data, error } = schema.safeParse(options);

	if (error) {
		throw new Error(`Mend the options of ${name}() in Astro's config:\n${z.prettifyError(error)}`);
	}

	return data;
}

/** The options that every source takes, which `chisel()` checks. */
export const commonOptions = {
	type: z.string().optional(),
	label: z.string().optional(),
	path: z.string().nullish(),
	ttl: z.number().optional(),
};

/** An `http` or `https` URL. */
export const webUrl = z.url({ protocol: /^https?$/ });

/** Reads a reply as JSON of some shape. */
export async function jsonOf<Shape>(
	schema: z.ZodType<Shape>,
	reply: Promise<Response>,
): Promise<Shape> {
	const { data, error } = schema.safeParse(await (await reply).json().catch(() => undefined));

	if (error) {
		throw new SourceError('Its reply is not what the service promises.');
	}

	return data;
}
