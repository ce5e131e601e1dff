import { STATUS_CODES } from 'node:http';
import compression from 'compression';
import express, { type ErrorRequestHandler, type Express, Router } from 'express';
import { type Log, messageOf } from '../log.ts';
import { PATHS } from '../urls/paths.ts';

/**
 * Makes the Express app, with the routers under the site's `base`. `base` is a function because the
 * value is known only once the project is compiled.
 */
export function httpApp(routers: Router[], base: () => string, log: Log): Express {
	const app = express().disable('x-powered-by');
	const site = Router().use(routers);
	const mounted = new Map<string, Router>();

	// Do not compress the reply to a range request, since a range counts the bytes of the file
	// itself.
	app.use(
		compression({ filter: (req, res) => !req.headers.range && compression.filter(req, res) }),
	);

	app.use((request, response, next) => {
		const path = base();
		const router = mounted.get(path) ?? Router().use(path || '/', site);

		mounted.set(path, router);
		response.set('x-content-type-options', 'nosniff');
		router(request, response, next);
	});

	// Answer outside the base too, because a container's health check does not know the base.
	app.get(PATHS.healthApi, site);
	app.get('/', (_request, response) => response.redirect(`${base()}/`));

	const onError: ErrorRequestHandler = (error: { status?: number }, _request, response, next) => {
		const status = error instanceof URIError ? 400 : (error.status ?? 500);

		if (status >= 500) {
			log.warn(messageOf(error));
		}

		if (response.headersSent) {
			next(error);
		} else {
			response.status(status).json({ error: STATUS_CODES[status] });
		}
	};

	return app.use(onError);
}
