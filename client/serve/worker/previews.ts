import { previewFields } from '../../engine/pipeline.ts';
import { preview, PREVIEW_HEADERS, previewLocation } from '../../engine/preview.ts';
import type { Log } from '../../log.ts';
import { details } from '../../publish/failure.ts';
import type { RetiredAssets } from '../../publish/retired-assets.ts';
import type { Settings } from '../../settings/settings.ts';
import { PATHS } from '../../urls/paths.ts';
import type { PreviewReply } from '../messages.ts';
import type { Runner } from './runner.ts';

/** Answers `/preview/` and `/api/preview`. A preview is rendered for one reply, and is never stored. */
export async function previewReply(
	address: string,
	{ latest }: Runner,
	{ settings, retired, log }: { settings: Settings; retired: RetiredAssets; log: Log },
): Promise<PreviewReply> {
	if (!latest) {
		return text(503, 'The site is starting. Try this preview again in a moment.', {
			'retry-after': '5',
		});
	}

	const { planned, bundle } = latest;
	const { origin, base, hasViews } = bundle.project;

	if (!hasViews) {
		return null;
	}

	try {
		const url = new URL(address, origin);

		if (url.pathname.startsWith('/api/')) {
			return text(302, '', { location: previewLocation(url, base) });
		}

		const { page, status } = await preview(
			url,
			planned.previewData(),
			settings,
			log,
			previewFields(planned),
		);
		const headers = { ...PREVIEW_HEADERS, 'content-type': 'text/html; charset=utf-8' };

		if (bundle.hasMiddleware) {
			return { status, headers, page };
		}

		const { body = '', needs } = await bundle.renderer.view(
			planned.plan.catalog(),
			PATHS.preview,
			page,
		);

		// No published page may have these images yet.
		needs.forEach(({ path, copyOf }) => retired.lend(path, copyOf));

		return { status, headers, body };
	} catch (error) {
		log.warn(details(error));

		return text(500, 'The site’s code could not render this preview. Its log has the details.');
	}
}

function text(status: number, body: string, headers = {}): PreviewReply {
	return {
		status,
		headers: { ...PREVIEW_HEADERS, 'content-type': 'text/plain; charset=utf-8', ...headers },
		body,
	};
}
