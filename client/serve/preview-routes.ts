import { Router } from 'express';
import { PATHS } from '../urls/paths.ts';
import type { PublishingThread } from './publishing-thread.ts';

/** Makes the router for `/preview/` and `/api/preview`, which the publishing thread answers. */
export function previewRoutes(publishing: PublishingThread): Router {
	return Router().get(
		[`${PATHS.preview}{*rest}`, PATHS.preview, PATHS.previewApi],
		async (request, response, next) => {
			const reply = await publishing.preview(request.url);

			if (reply) {
				response.status(reply.status).set(reply.headers).end(reply.body);
			} else {
				next();
			}
		},
	);
}
