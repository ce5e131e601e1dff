import { type Log, messageOf } from '../log.ts';
import type { Items } from '../plan/catalog/items.ts';
import type { Page } from '../plan/page.ts';
import { previewErrorPage, previewPage } from '../plan/pages/preview.ts';
import type { SharedPageData } from '../plan/pages/shared-page-data.ts';
import { FieldError, type FieldSchemas } from '../prepare/fields.ts';
import { preparePreview, type PreviewContext } from '../prepare/preview.ts';
import { PATHS } from '../urls/paths.ts';
import type { Logins } from '../wordpress/logins.ts';
import { WordPress, WordPressError } from '../wordpress/wordpress.ts';

const TOKEN = /^[\w.-]{1,512}$/;

/**
 * How many previews may be under way at once. Each is a request to WordPress, and strangers must
 * not be able to flood WordPress through the site.
 */
const MOST_AT_ONCE = 8;

const STATUSES = { invalid: 403, expired: 403, unavailable: 503 };

/**
 * The headers of a preview's reply. The token is in the URL, so the URL must stay out of caches,
 * search engines and `Referer` headers.
 */
export const PREVIEW_HEADERS = {
	'cache-control': 'private, no-store',
	'x-robots-tag': 'noindex, nofollow',
	'referrer-policy': 'strict-origin',
};

/**
 * The site's data that a preview needs besides its item. The data is plain JSON with no secret, so
 * that it can go into a bundle.
 */
export interface PreviewData {
	wordpressUrl: string;
	context: PreviewContext;
	shared: SharedPageData;
}

/** What a preview needs for an item's declared fields: their schemas, and the items that they refer to. */
export interface PreviewFields {
	schemas: FieldSchemas;
	items: Items;
}

/** The page and the HTTP status that answer a preview link. */
export interface Preview {
	page: Page;
	status: number;
}

let underWay = 0;

/**
 * Answers a preview link with the draft's page, or with a page that says why there is no preview.
 * The passwords come apart from the data, which must hold no secret.
 */
export async function preview(
	url: URL,
	data: PreviewData,
	{ credentials, serverLogin }: Logins,
	log: Log,
	fields?: PreviewFields,
): Promise<Preview> {
	const token = url.searchParams.get('token') ?? '';
	const refusal = (reason: keyof typeof STATUSES): Preview => ({
		page: previewErrorPage(reason, data.shared),
		status: STATUSES[reason],
	});

	if (!TOKEN.test(token)) {
		return refusal('invalid');
	}

	if (underWay >= MOST_AT_ONCE) {
		return refusal('unavailable');
	}

	underWay++;

	try {
		const { wordpressUrl } = data;
		const wordpress = new WordPress({ wordpressUrl, credentials, serverLogin }, log);
		const item = await wordpress.preview(token);
		const { entry, body } = await preparePreview(
			item,
			data.context,
			log,
			{ serverLogin },
			fields?.schemas,
		);
		const shown = fields?.items.in(entry.language).withFields(entry, body) ?? body;
		const draft = { entry, body: shown, comments: body.comments, terms: item.terms };

		return { page: previewPage(draft, data.shared), status: 200 };
	} catch (error) {
		if (error instanceof FieldError) {
			return { page: previewErrorPage('unavailable', data.shared, error.message), status: 422 };
		}
		const code = error instanceof WordPressError ? error.code : undefined;

		if (code === 'chisel_preview_invalid' || code === 'chisel_preview_expired') {
			return refusal(code === 'chisel_preview_expired' ? 'expired' : 'invalid');
		}

		log.warn(`A preview failed: ${messageOf(error).replaceAll(token, '[token]')}`);

		return refusal('unavailable');
	} finally {
		underWay--;
	}
}

/** Gives the URL to which `/api/preview` redirects. */
export function previewLocation(url: URL, base: string): string {
	return `${base}${PATHS.preview}?token=${encodeURIComponent(url.searchParams.get('token') ?? '')}`;
}
