import { fileURLToPath } from 'node:url';
import type { AstroIntegration, HookParameters, IntegrationResolvedRoute } from 'astro';
import { count, type Log, progress } from '../log.ts';
import { loadSettings } from '../settings/settings.ts';
import { type PlannedPage, shared } from './bridge.ts';
import { configure } from './configure.ts';
import { buildMode } from './modes/build.ts';
import { COMPILE_VARIABLE, compileMode } from './modes/compile.ts';
import { devMode } from './modes/dev.ts';
import type { Mode, Setup } from './modes/mode.ts';
import { storedEdition } from './modes/stored.ts';
import type { Edition } from './pipeline.ts';
import { type ChiselOptions, describeProject, parseOptions } from './project.ts';
import { isOwnRoute } from './routing.ts';

type Command = HookParameters<'astro:config:setup'>['command'];

/** Brings WordPress's content into an Astro project, and with `view`, builds the whole site from it. */
export function chisel(userOptions: ChiselOptions = {}): AstroIntegration {
	const options = parseOptions(userOptions);
	let command: Command;
	let ownRoutes: IntegrationResolvedRoute[] = [];
	let mode: Mode | undefined;

	function edition(): Promise<Edition> {
		return mode ? mode.edition() : Promise.reject(new Error('Astro has not read its config yet.'));
	}

	return {
		name: 'chisel',
		hooks: {
			'astro:config:setup': (setup) => {
				command = setup.command;
				configure(setup, options.view, async () => (await edition()).previewKit());
			},
			'astro:routes:resolved': ({ routes }) => {
				ownRoutes = routes.filter(isOwnRoute);
			},
			'astro:config:done': ({ config, logger }) => {
				const log = shared.log ?? logger;
				const settings = loadSettings(fileURLToPath(config.root));
				const project = describeProject(options, config, ownRoutes, settings.port);

				mode = modeFor(command, { settings, project, config, ownRoutes, log });
				shared.bridge = {
					base: project.base,
					content: async () => (await edition()).content,
					pages: async () => pagesOf(await edition(), log),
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

	return command === 'dev' ? devMode(setup) : { edition: storedEdition(setup), hooks: {} };
}

/** The plan's pages, which report progress as Astro asks for them. */
function pagesOf({ plan }: Edition, log: Log): PlannedPage[] {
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
