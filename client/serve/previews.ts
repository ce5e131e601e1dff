import { Router } from 'express';
import { preview, PREVIEW_HEADERS, previewLocation } from '../engine/preview.ts';
import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { PATHS } from '../urls/paths.ts';
import type { Runner } from './runner.ts';

/**
 * Makes the router for `/preview/` and `/api/preview`. A preview is rendered for one reply, and is
 * never stored.
 */
export function previews(runner: Runner, { credentials }: Settings, log: Log): Router {
	return Router().get(
		[`${PATHS.preview}{*rest}`, PATHS.preview, PATHS.previewApi],
		async (request, response, next) => {
			if (!runner.latest) {
				response.status(503).set(PREVIEW_HEADERS).set('retry-after', '5').type('txt');
				response.send('The site is starting. Try this preview again in a moment.');
				return;
			}

			const { planned, bundle } = runner.latest;
			const { origin, base, hasViews } = bundle.project;
			const url = new URL(request.url, origin);

			if (!hasViews) {
				next();
			} else if (request.path.startsWith('/api/')) {
				response.set(PREVIEW_HEADERS).redirect(previewLocation(url, base));
			} else {
				const { page, status } = await preview(url, planned.previewData(), credentials, log);
				const html = await bundle.render(PATHS.preview, page);

				response.status(status).set(PREVIEW_HEADERS).type('html').end(html);
			}
		},
	);
}
