import { extname } from 'node:path';
import express, { type Express } from 'express';
import type { Log } from '../log.ts';
import type { Page } from '../plan/page.ts';
import { asFolder, PATHS } from '../urls/paths.ts';
import type { DevContent } from './dev-content.ts';
import { textOf } from './files.ts';
import { manifestOf } from './manifest.ts';
import { preview, PREVIEW_HEADERS, previewLocation } from './preview.ts';
import type { Project } from './project.ts';

/** Where Astro's dev server looks for a request's `Astro.locals`. */
const LOCALS = Symbol.for('astro.locals');

/** Serves what a build would write beside the pages, and tells Chisel's route which page to render. */
export function devMiddleware(
	content: DevContent,
	project: Project,
	publicFolder: string,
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
		const edition = await content.current();
		const { routes } = edition.plan;
		const route = routes.get(path) ?? routes.get(folderPath);
		const asset = path.startsWith(PATHS.assets) && edition.content.assets().get(path);

		function render(page: Page | undefined, status: number): void {
			Reflect.set(request, LOCALS, { chisel: page && { page, status } });
			next();
		}

		void content.refreshIfOld();

		if (asset) {
			response.sendFile(asset, { dotfiles: 'allow' });
		} else if (path === PATHS.manifest) {
			response.json(manifestOf(edition.content.cursor, project.hasViews));
		} else if (route?.kind === 'file') {
			response.type(extname(path) || 'txt').send(textOf(route, publicFolder));
		} else if (route) {
			render(route.page(), 200);
		} else if (!project.hasViews) {
			next();
		} else if (folderPath === asFolder(PATHS.previewApi)) {
			response.set(PREVIEW_HEADERS).redirect(previewLocation(url, project.base));
		} else if (folderPath === PATHS.preview) {
			const { page, status } = await preview(url, edition.previewKit(), log);

			response.set(PREVIEW_HEADERS);
			render(page, status);
		} else {
			const notFound = routes.get(PATHS.notFound);

			render(notFound?.kind === 'page' ? notFound.page() : undefined, 404);
		}
	});
}
