import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { builtUrlPath } from '../astro/astro-paths.ts';
import { BUNDLE } from '../astro/modes/compile.ts';
import type * as ServerEntry from '../astro/routes/server-entry.ts';
import type { Page } from '../plan/page.ts';
import { urlOf } from '../urls/encoding.ts';
import type { Bundle } from './compiler.ts';
import { RunFailure } from './failure.ts';

/** How long a view may take over one page. One that never ends would hold up every other page. */
const RENDER_TIMEOUT_MS = 30_000;

/** Renders a page's data to HTML, as if the page were requested at `path`. */
export type Render = (path: string, page: Page) => Promise<Uint8Array>;

/** Loads a bundle's views into this process. */
export async function loadRenderer({ folder, project }: Bundle): Promise<Render> {
	const entry = pathToFileURL(join(folder, BUNDLE.entry)).href;
	const { app } = (await import(entry)) as typeof ServerEntry;
	const routeData = app.manifestData.routes.find(({ component }) =>
		component.endsWith('on-demand/page.astro'),
	);

	return async (path, page) => {
		const request = new Request(urlOf(builtUrlPath(path, project.trailingSlash), project));

		try {
			const rendering = app.render(request, {
				routeData,
				locals: { chisel: { page, status: 200 } },
				// Without this, Astro would fetch the project's error page from the public site.
				prerenderedErrorPageFetch: () => Promise.resolve(new Response()),
			});
			const response = await inTime(rendering);

			if (response.status !== 200) {
				throw new Error(`Astro answered ${response.status}; its error is above.`);
			}

			return new Uint8Array(await response.arrayBuffer());
		} catch (cause) {
			throw new RunFailure(`The page ${path} could not be rendered.`, { cause });
		}
	};
}

function inTime(rendering: Promise<Response>): Promise<Response> {
	const { promise: timeUp, reject } = Promise.withResolvers<never>();
	const timer = setTimeout(
		() => reject(new Error(`The view took over ${RENDER_TIMEOUT_MS / 1000} s.`)),
		RENDER_TIMEOUT_MS,
	);

	return Promise.race([rendering, timeUp]).finally(() => clearTimeout(timer));
}
