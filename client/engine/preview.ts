import { type Log, messageOf } from '../log.ts';
import type { Page } from '../plan/page.ts';
import { previewErrorPage, previewPage } from '../plan/preview.ts';
import type { SharedPageData } from '../plan/shared-page-data.ts';
import { preparePreview, type PreviewContext } from '../prepare/preview.ts';
import { PATHS } from '../urls/paths.ts';
import { WordPress, WordPressError } from '../wordpress/wordpress.ts';

const TOKEN = /^[\w.-]{1,512}$/;

/** Each preview is a request to WordPress, which strangers must not be able to multiply. */
const MOST_AT_ONCE = 8;

const STATUSES = { invalid: 403, expired: 403, unavailable: 503 };

/** The token is in the address, so the address must not travel either. */
export const PREVIEW_HEADERS = {
	'cache-control': 'private, no-store',
	'x-robots-tag': 'noindex, nofollow',
	'referrer-policy': 'strict-origin',
};

/** What a preview needs besides its item. Plain JSON with no secret, so it can go into a bundle. */
export interface PreviewData {
	wordpressUrl: string;
	context: PreviewContext;
	shared: SharedPageData;
}

export interface Preview {
	page: Page;
	status: number;
}

let underWay = 0;

/** The page for a preview link: the draft, or a friendly refusal. */
export async function preview(url: URL, data: PreviewData, log: Log): Promise<Preview> {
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
		const item = await new WordPress({ wordpressUrl: data.wordpressUrl }, log).preview(token);
		const prepared = await preparePreview(item, data.context);

		return { page: previewPage({ ...prepared, terms: item.terms }, data.shared), status: 200 };
	} catch (error) {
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

/** Where `/api/preview` sends people. */
export function previewLocation(url: URL, base: string): string {
	return `${base}${PATHS.preview}?token=${encodeURIComponent(url.searchParams.get('token') ?? '')}`;
}
