import { Router } from 'express';
import { hrefOf } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import type { Runner } from './runner.ts';

/**
 * Redirects WordPress's `/?p=`, `/?page_id=` and `/?feed=` URLs, which a folder of files would
 * answer with the home page.
 */
export function queryRedirects(runner: Runner): Router {
	return Router().get('/', (request, response, next) => {
		const { feed, p, page_id: pageId } = request.query;
		const planned = runner.latest?.planned;
		const path = feed ? PATHS.atom : planned?.content.entries.get(Number(p ?? pageId))?.path;
		const from = planned?.content.site.elsewhere.find(({ id }) => id === Number(p ?? pageId))?.path;
		const redirect = from && planned?.plan.redirects().find((each) => each.from === from);

		if (path !== undefined && planned?.plan.routes.has(path)) {
			response.redirect(301, hrefOf(path, { base: request.baseUrl }));
		} else if (redirect) {
			response.redirect(redirect.status, redirect.to);
		} else {
			next();
		}
	});
}
