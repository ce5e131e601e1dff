import { findAll } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { z } from 'zod';
import { digest } from '../digest.ts';
import { messageOf } from '../log.ts';
import {
	checked,
	commonOptions,
	jsonOf,
	type Source,
	type SourceContext,
	SourceError,
	type SourceItem,
	type SourceOptions,
	webUrl,
} from './source.ts';

/** The options of `instagram()`. Without `posts`, it reads the API with `CHISEL_INSTAGRAM_TOKEN`. */
export interface InstagramOptions extends SourceOptions {
	/** The URLs of the posts to show, for a site that has no token. */
	posts?: string[];
	/** Another origin at which to ask for the API and the posts, such as a proxy's. */
	origin?: string;
}

const POSTS = 24;
const DAY_MS = 86_400_000;
/** A token lasts 60 days, and can be renewed once it is a day old. */
const RENEW_AFTER_MS = 7 * DAY_MS;
const SHORTCODE = /\/(?:p|reel|tv)\/([\w-]+)/;
/** The moment from which the time in a post's ID counts. */
const ID_EPOCH_MS = 1_314_220_021_721;

const optionsSchema = z.strictObject({
	...commonOptions,
	posts: z.array(webUrl.regex(SHORTCODE, 'Give the URL of a post')).max(POSTS).optional(),
	origin: webUrl.optional(),
});
const text = z.string().optional();
const media = z.object({
	data: z.array(
		z.object({
			id: z.string(),
			permalink: z.string(),
			timestamp: z.string(),
			caption: text,
			media_type: text,
			media_url: text,
			thumbnail_url: text,
		}),
	),
});

/** What is kept of the token: a hash of the one that was set, the newest one, and when that was made. */
interface Token {
	given?: string;
	token?: string;
	since?: number;
	isRenewed?: boolean;
}

/** Brings in the newest posts of an Instagram account. They have no pages: their cards link to Instagram. */
export function instagram(options: InstagramOptions = {}): Source {
	const { posts, origin, ...common } = checked('instagram', optionsSchema, options);

	return {
		name: 'instagram',
		...common,
		type: common.type ?? 'instagram',
		label: common.label ?? 'Instagram',
		params: posts,
		hosts: origin ? [origin] : [],
		load: (context) =>
			posts
				? Promise.all(posts.map((url) => fromPage(context, url, origin)))
				: fromApi(context, origin),
	};
}

async function fromApi(
	context: SourceContext,
	origin = 'https://graph.instagram.com',
): Promise<SourceItem[]> {
	const query = new URLSearchParams({
		fields: Object.keys(media.shape.data.element.shape).join(),
		limit: String(POSTS),
		access_token: await currentToken(context, origin),
	});
	const { data } = await jsonOf(
		media,
		context.fetch(new URL(`/me/media?${query.toString()}`, origin)),
	);

	return data.map(
		({ id, permalink, timestamp, caption = '', media_type, media_url, thumbnail_url }) => ({
			id,
			title: caption.trim().split('\n')[0] || 'A post on Instagram',
			text: caption,
			published: timestamp,
			url: permalink,
			image: media_type === 'VIDEO' ? thumbnail_url : media_url,
			// The URL has a signature, which is new in each reply.
			imageId: id,
		}),
	);
}

/** Gives the newest token, and renews it each week. A token that someone has set anew replaces the kept one. */
async function currentToken(
	{ secret, state, fetch, warn }: SourceContext,
	origin: string,
): Promise<string> {
	const given = secret('CHISEL_INSTAGRAM_TOKEN');
	const kept = state as Token;

	if (!given) {
		throw new SourceError('It needs CHISEL_INSTAGRAM_TOKEN, or the option "posts".');
	}

	if (kept.given !== digest(given)) {
		Object.assign(kept, {
			given: digest(given),
			token: given,
			since: Date.now(),
			isRenewed: false,
		});
	}

	const { token = given, since = 0 } = kept;

	// Nothing says how old a token is that has just been set.
	if (!kept.isRenewed || Date.now() - since > RENEW_AFTER_MS) {
		const query = new URLSearchParams({ grant_type: 'ig_refresh_token', access_token: token });

		try {
			const reply = await jsonOf(
				z.object({ access_token: z.string() }),
				fetch(new URL(`/refresh_access_token?${query.toString()}`, origin)),
			);

			Object.assign(kept, { token: reply.access_token, since: Date.now(), isRenewed: true });
		} catch (error) {
			if (Date.now() - since > DAY_MS) {
				warn(
					`The token could not be renewed, and ends 60 days after it last was. ${messageOf(error)}`,
				);
			}
		}
	}

	return kept.token ?? given;
}

/** Reads the picture that a post's page offers to previews of links. Instagram may refuse, and the card then has none. */
async function fromPage(
	{ fetch, previous, warn }: SourceContext,
	url: string,
	origin?: string,
): Promise<SourceItem> {
	const id = SHORTCODE.exec(url)?.[1] ?? '';
	const known = previous.find((item) => item.id === id);
	const post = { id, url, title: 'A post on Instagram', published: timeOf(id), imageId: id };

	try {
		const page = parseDocument(
			await (await fetch(new URL(new URL(url).pathname, origin ?? url))).text(),
		);
		const tag = (name: string): string | undefined =>
			findAll(({ attribs }) => attribs.property === name, page.children)[0]?.attribs.content;

		if (!tag('og:image')) {
			throw new SourceError('Its page names no picture.');
		}

		return { ...post, title: tag('og:title') ?? post.title, image: tag('og:image') };
	} catch (error) {
		warn(
			`The post ${id} ${known?.image ? 'keeps its picture' : 'has no picture'}. ${messageOf(error)}`,
		);

		return known ?? post;
	}
}

/** A shortcode is the post's ID in base 64, and the ID starts with the time at which the post was made. */
function timeOf(shortcode: string): Date {
	const id = BigInt(
		`0x${Buffer.from(shortcode.slice(0, 11).padStart(12, 'A'), 'base64url').toString('hex')}`,
	);

	return new Date(ID_EPOCH_MS + Number(id >> 23n));
}
