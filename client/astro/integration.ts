import { fileURLToPath } from 'node:url';
import type { AstroIntegration, HookParameters, IntegrationResolvedRoute } from 'astro';
import { type ChiselOptions, parseOptions } from '../engine/options.ts';
import type { PlannedSite } from '../engine/pipeline.ts';
import { count, type Log, progress } from '../log.ts';
import { settingHints } from '../settings/hints.ts';
import { loadSettings, type Settings } from '../settings/settings.ts';
import { type PlannedPage, shared } from './bridge.ts';
import { configure } from './configure.ts';
import { describeProject } from './describe-project.ts';
import { compileMode } from './modes/compile.ts';
import type { Mode, Setup } from './modes/mode.ts';
import { loadFromStore } from './modes/stored.ts';
import { isOnDemand, isProjectRoute } from './routing.ts';
import { scanSource, type SourceScan } from './source-scan.ts';

type Command = HookParameters<'astro:config:setup'>['command'];

/** Brings WordPress's content into an Astro project, and with `view`, builds the whole site from it. */
export function chisel(userOptions: ChiselOptions = {}): AstroIntegration {
	const options = parseOptions(userOptions);
	let command: Command;
	let settings: Settings;
	let scan: SourceScan;
	const routes: IntegrationResolvedRoute[] = [];
	let mode: Mode | undefined;

	shared.sources = options.sources;

	function plannedSite(): Promise<PlannedSite> {
		if (!mode) {
			return Promise.reject(new Error('Astro has not read its config yet.'));
		}

		return mode.plannedSite();
	}

	return {
		name: 'chisel',
		hooks: {
			'astro:config:setup': (setup) => {
				const root = fileURLToPath(setup.config.root);

				// The `chisel` command has given the hints already.
				if (!shared.log && !shared.compile) {
					settingHints(root).forEach((hint) => setup.logger.warn(hint));
				}

				command = setup.command;
				settings = loadSettings(root);
				scan = scanSource(setup.config.srcDir);

				configure(setup, settings, options, {
					plannedSite,
					needsContent: () =>
						scan.usesGetItem ||
						scan.hasServerIslands ||
						routes.filter(isProjectRoute).some(isOnDemand),
				});
			},
			'astro:route:setup': ({ route }) => {
				if (shared.compile?.livePages?.includes(route.component)) {
					route.prerender = false;
				}
			},
			'astro:routes:resolved': (resolved) => {
				routes.splice(0, Infinity, ...resolved.routes);
			},
			'astro:config:done': async (hook) => {
				const { config, logger, injectTypes } = hook;
				const log = shared.log ?? logger;
				const project = describeProject(
					options,
					config,
					routes.filter(isProjectRoute),
					scan.blocks,
					settings.port,
				);

				mode = await modeFor(command, {
					settings,
					project,
					config,
					routes,
					scan,
					sources: options.sources,
					log,
				});
				await mode.hooks['astro:config:done']?.(hook);

				shared.ask = async (question) => {
					const catalog = (await plannedSite()).plan.catalog();
					const path = question.of === 'ownPage' && catalog.pathForSitemap(question);

					if (path) {
						mode?.listOwnPage?.(path);
					}

					return catalog.ask(question);
				};
				shared.bridge = {
					base: project.base,
					content: async () => (await plannedSite()).content,
					pages: async () => pagesOf(await plannedSite(), log),
				};

				if (project.fieldsFile) {
					injectTypes({ filename: 'fields.d.ts', content: fieldTypes(project.fieldsFile) });
				}
			},
			'astro:build:start': (hook) => mode?.hooks['astro:build:start']?.(hook),
			'astro:build:done': (hook) => mode?.hooks['astro:build:done']?.(hook),
			'astro:server:setup': (hook) => mode?.hooks['astro:server:setup']?.(hook),
			'astro:server:done': (hook) => mode?.hooks['astro:server:done']?.(hook),
		},
	};
}

/**
 * Makes the mode for one of Astro's commands. The pipeline's modules take a third of a second to load,
 * so they are imported only by a mode that reads content.
 */
async function modeFor(command: Command, setup: Setup): Promise<Mode> {
	if (command === 'build') {
		return shared.compile
			? compileMode(setup, shared.compile)
			: (await import('./modes/build.ts')).buildMode(setup);
	}

	if (command === 'dev') {
		return (await import('./modes/dev.ts')).devMode(setup);
	}

	return { plannedSite: loadFromStore(setup), hooks: {} };
}

/** Writes the declaration that gives pages and cards the types of a project's fields. */
function fieldTypes(file: string): string {
	return `declare namespace Chisel {
	type Declared = import('chisel-wp/fields').Declared<typeof import(${JSON.stringify(file)}).default>;

	interface Fields extends Declared {}
}
`;
}

/** Lists the plan's pages, wrapped so that progress is logged as Astro renders each one. */
function pagesOf({ plan }: PlannedSite, log: Log): PlannedPage[] {
	const routes = [...plan.routes.values()].filter((route) => route.kind === 'page');
	const report = progress(log);
	let rendered = 0;

	return routes.map((route) => ({
		path: route.path,
		page: () => {
			report(`Rendering: ${++rendered} of ${count(routes.length, 'page')}`);

			return route.page();
		},
	}));
}
