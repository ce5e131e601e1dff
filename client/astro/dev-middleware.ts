import { extname, join } from 'node:path';
import express, { type Express } from 'express';
import type { DevContent } from '../engine/dev-content.ts';
import { isFile, textOf } from '../engine/files.ts';
import { manifestOf } from '../engine/manifest.ts';
import { type PlannedSite, previewFields } from '../engine/pipeline.ts';
import { preview, PREVIEW_HEADERS, previewLocation } from '../engine/preview.ts';
import type { Project } from '../engine/project.ts';
import { routedSite } from '../engine/routed-site.ts';
import { type Answer, route as routeRequest } from '../engine/router.ts';
import type { Log } from '../log.ts';
import type { Page } from '../plan/page.ts';
import type { Settings } from '../settings/settings.ts';
import { asFolder, PATHS, withoutSlash } from '../urls/paths.ts';

/** The property of a request from which Astro's dev server reads `Astro.locals`. */
const LOCALS = Symbol.for('astro.locals');

/**
 * Serves what a build would write beside the pages, and tells Chisel's route which page to render.
 */
export function devMiddleware(
	content: DevContent,
	project: Project,
	{ publicFolder, isOwn }: { publicFolder: string; isOwn: (path: string) => boolean },
	settings: Settings,
	log: Log,
): Express {
	const app = express().disable('x-powered-by');

	return app.get('/{*path}', async (request, response, next) => {
		const url = new URL(request.originalUrl, project.origin);

		if (!`${url.pathname}/`.startsWith(`${project.base}/`)) {
			return next();
		}

		const path = decodeURI(url.pathname.slice(project.base.length)) || '/';
		const folderPath = asFolder(path);
		const planned = await content.current();
		const { routes } = planned.plan;
		const route = routes.get(path) ?? routes.get(folderPath) ?? routes.get(withoutSlash(path));
		const asset = path.startsWith(PATHS.assets) && planned.content.assets().get(path);

		function render(page: Page | undefined, status: number): void {
			Reflect.set(request, LOCALS, { chisel: page && { page, status } });
			next();
		}

		if (settings.devCacheTtl > 0) {
			void content.refreshIfOld();
		}

		if (asset) {
			response.sendFile(asset, { dotfiles: 'allow' });
		} else if (path === PATHS.manifest) {
			response.json(manifestOf(planned.content.cursor, project.hasViews));
		} else if (route?.kind === 'file') {
			response.type(extname(path) || 'txt').send(textOf(route, publicFolder));
		} else if (route) {
			render(route.page(), 200);
		} else if (!project.hasViews) {
			next();
		} else if (folderPath === asFolder(PATHS.previewApi)) {
			response.set(PREVIEW_HEADERS).redirect(previewLocation(url, project.base));
		} else if (folderPath === PATHS.preview) {
			const { page, status } = await preview(
				url,
				planned.previewData(),
				settings,
				log,
				previewFields(planned),
			);

			response.set(PREVIEW_HEADERS);
			render(page, status);
		} else {
			const notFound = routes.get(PATHS.notFound);
			const { status, location } = answerFor(path, url, planned);

			if (location) {
				// A browser would keep a permanent redirect through the developer's next edit.
				response.set('cache-control', 'no-store').redirect(status, location);
			} else {
				render(notFound?.kind === 'page' ? notFound.page() : undefined, status);
			}
		}
	});

	/** Answers a path that the plan lacks. The project's own pages and files come before any redirect. */
	function answerFor(path: string, url: URL, planned: PlannedSite): Answer {
		if (isOwn(path) || isFile(join(publicFolder, path))) {
			return { status: 404 };
		}

		const files = new Set(Array.from(planned.plan.routes.values(), ({ file }) => file));
		const site = routedSite(planned, project, (file) => files.has(file));
		const answer = routeRequest(site, path, url.search.slice(1));

		return answer.status === 200 ? { status: 404 } : answer;
	}
}
