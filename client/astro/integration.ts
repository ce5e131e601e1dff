import { fileURLToPath } from 'node:url';
import type { AstroIntegration, HookParameters, IntegrationResolvedRoute } from 'astro';
import { type ChiselOptions, parseOptions } from '../engine/options.ts';
import type { PlannedSite } from '../engine/pipeline.ts';
import { count, type Log, progress } from '../log.ts';
import { COMPILE_VARIABLE } from '../settings/compile-variable.ts';
import { loadSettings, type Settings } from '../settings/settings.ts';
import { type PlannedPage, shared } from './bridge.ts';
import { configure } from './configure.ts';
import { describeProject } from './describe-project.ts';
import { buildMode } from './modes/build.ts';
import { compileMode } from './modes/compile.ts';
import { devMode } from './modes/dev.ts';
import type { Mode, Setup } from './modes/mode.ts';
import { loadFromStore } from './modes/stored.ts';
import { isProjectRoute } from './routing.ts';

type Command = HookParameters<'astro:config:setup'>['command'];

/** Brings WordPress's content into an Astro project, and with `view`, builds the whole site from it. */
export function chisel(userOptions: ChiselOptions = {}): AstroIntegration {
	const options = parseOptions(userOptions);
	let command: Command;
	let settings: Settings;
	let projectRoutes: IntegrationResolvedRoute[] = [];
	let mode: Mode | undefined;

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
				command = setup.command;
				settings = loadSettings(fileURLToPath(setup.config.root));
				configure(setup, settings, options.view, async () => (await plannedSite()).previewData());
			},
			'astro:routes:resolved': ({ routes }) => {
				projectRoutes = routes.filter(isProjectRoute);
			},
			'astro:config:done': ({ config, logger }) => {
				const log = shared.log ?? logger;
				const project = describeProject(options, config, projectRoutes, settings.port);

				mode = modeFor(command, { settings, project, config, projectRoutes, log });
				shared.bridge = {
					base: project.base,
					content: async () => (await plannedSite()).content,
					pages: async () => pagesOf(await plannedSite(), log),
				};
			},
			'astro:build:start': (hook) => mode?.hooks['astro:build:start']?.(hook),
			'astro:build:done': (hook) => mode?.hooks['astro:build:done']?.(hook),
			'astro:server:setup': (hook) => mode?.hooks['astro:server:setup']?.(hook),
			'astro:server:done': (hook) => mode?.hooks['astro:server:done']?.(hook),
		},
	};
}

function modeFor(command: Command, setup: Setup): Mode {
	const bundleFolder = process.env[COMPILE_VARIABLE];

	if (command === 'build') {
		return bundleFolder ? compileMode(setup, bundleFolder) : buildMode(setup);
	}

	if (command === 'dev') {
		return devMode(setup);
	}

	return { plannedSite: loadFromStore(setup), hooks: {} };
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
