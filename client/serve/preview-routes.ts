import { Router } from 'express';
import { PATHS } from '../urls/paths.ts';
import type { AstroHost } from './astro-host.ts';
import type { PublishingThread } from './publishing-thread.ts';

/** Makes the router for `/preview/` and `/api/preview`, which the publishing thread answers. */
export function previewRoutes(publishing: PublishingThread, host: AstroHost): Router {
	return Router().get(
		[`${PATHS.preview}{*rest}`, PATHS.preview, PATHS.previewApi],
		async (request, response, next) => {
			const reply = await publishing.preview(request.url);

			if (reply && 'page' in reply) {
				await host.sendView(request, response, reply);
			} else if (reply) {
				response.status(reply.status).set(reply.headers).end(reply.body);
			} else {
				next();
			}
		},
	);
}
