import { join } from 'node:path';
import { Router } from 'express';
import { fileOf, isFile } from '../engine/files.ts';
import { hrefOf } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import type { PublishingThread } from './publishing-thread.ts';

/**
 * Redirects WordPress's `/?p=`, `/?page_id=` and `/?feed=` URLs, which a folder of files would
 * answer with the home page.
 */
export function queryRedirects(folder: string, publishing: PublishingThread): Router {
	return Router().get('/', (request, response, next) => {
		const { feed, p, page_id: pageId } = request.query;
		const path = feed ? PATHS.atom : publishing.paths.get(Number(p ?? pageId));
		const redirect = path && publishing.redirects.find(({ from }) => from === path);

		if (path !== undefined && isFile(join(folder, fileOf(path)))) {
			response.redirect(301, hrefOf(path, { base: request.baseUrl }));
		} else if (redirect) {
			response.redirect(redirect.status, redirect.to);
		} else {
			next();
		}
	});
}
