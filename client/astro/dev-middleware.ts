import { extname } from 'node:path';
import express, { type Express } from 'express';
import type { DevContent } from '../engine/dev-content.ts';
import { textOf } from '../engine/files.ts';
import { manifestOf } from '../engine/manifest.ts';
import { preview, PREVIEW_HEADERS, previewLocation } from '../engine/preview.ts';
import type { Project } from '../engine/project.ts';
import type { Log } from '../log.ts';
import type { Page } from '../plan/page.ts';
import type { Settings } from '../settings/settings.ts';
import { asFolder, PATHS } from '../urls/paths.ts';

/** The property of a request from which Astro's dev server reads `Astro.locals`. */
const LOCALS = Symbol.for('astro.locals');

/**
 * Serves what a build would write beside the pages, and tells Chisel's route which page to render.
 */
export function devMiddleware(
	content: DevContent,
	project: Project,
	publicFolder: string,
	{ credentials }: Settings,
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
		const route = routes.get(path) ?? routes.get(folderPath);
		const asset = path.startsWith(PATHS.assets) && planned.content.assets().get(path);

		function render(page: Page | undefined, status: number): void {
			Reflect.set(request, LOCALS, { chisel: page && { page, status } });
			next();
		}

		void content.refreshIfOld();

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
			const { page, status } = await preview(url, planned.previewData(), credentials, log);

			response.set(PREVIEW_HEADERS);
			render(page, status);
		} else {
			const notFound = routes.get(PATHS.notFound);

			render(notFound?.kind === 'page' ? notFound.page() : undefined, 404);
		}
	});
}
