import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUNDLE } from '../astro/modes/compile.ts';
import type * as ServerEntry from '../astro/routes/server-entry.ts';
import type { Page } from '../plan/page.ts';
import { urlOf } from '../urls/encoding.ts';
import type { Bundle } from './compiler.ts';
import { RunFailure } from './failure.ts';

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
		const request = new Request(urlOf(path, project));

		try {
			const response = await app.render(request, {
				routeData,
				locals: { chisel: { page, status: 200 } },
				// Without this, Astro would fetch the project's error page from the public site.
				prerenderedErrorPageFetch: () => Promise.resolve(new Response()),
			});

			if (response.status !== 200) {
				throw new Error(`Astro answered ${response.status}; its error is above.`);
			}

			return new Uint8Array(await response.arrayBuffer());
		} catch (cause) {
			throw new RunFailure(`The page ${path} could not be rendered.`, { cause });
		}
	};
}
