import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { unfitAstro } from '../astro/astro-version.ts';
import type { BuildTarget } from '../astro/build-target.ts';
import { BUNDLE } from '../astro/bundle-parts.ts';
import { type CompileReport, digestsIn } from '../astro/modes/compile.ts';
import { digest } from '../digest.ts';
import type { Log } from '../log.ts';
import { COMPILE_VARIABLE } from '../settings/compile-variable.ts';
import type { Settings } from '../settings/settings.ts';
import { runScript } from './child-process.ts';
import { RunFailure } from './failure.ts';
import { fingerprint } from './fingerprint.ts';
import { bundlesPath } from './paths.ts';

/**
 * The result of one compile of the project: the server bundle of the views, and the project's
 * static files.
 */
export interface Bundle extends CompileReport {
	folder: string;
	/** The name of that folder. */
	name: string;
	fingerprint: string;
}

/** Compiles the project into `bundles/<fingerprint>-<time>/` in the data folder. */
export class Compiler {
	readonly #settings: Settings;
	readonly #log: Log;
	readonly #signal: AbortSignal | undefined;
	readonly #folder: string;

	/** `folder` takes the place of the data folder. */
	constructor(
		settings: Settings,
		log: Log,
		{ signal, folder = settings.dataDir }: { signal?: AbortSignal; folder?: string },
	) {
		this.#settings = settings;
		this.#log = log;
		this.#signal = signal;
		this.#folder = bundlesPath(folder);
		mkdirSync(this.#folder, { recursive: true });
	}

	/** Gives the newest bundle of the code as it is now, if there is one. */
	ofCurrentCode(): Bundle | undefined {
		const bundle = this.newest(fingerprint(this.#settings));
		const isSame = ([file, was]: [string, string]): boolean =>
			existsSync(file) && digest(readFileSync(file)) === was;

		return Object.entries(bundle?.imports ?? {}).every(isSame) ? bundle : undefined;
	}

	/** Gives the newest bundle that is whole: of the code with this fingerprint, or else of any code. */
	newest(print = ''): Bundle | undefined {
		const timeOf = (name: string): number => Number(name.split('-').at(-1));
		const names = readdirSync(this.#folder)
			.filter((name) => name.startsWith(print))
			.sort((a, b) => timeOf(b) - timeOf(a));

		for (const name of names) {
			const bundle = readIfWhole(join(this.#folder, name), name.replace(/-\d+$/, ''));

			if (bundle) {
				return bundle;
			}
		}

		return undefined;
	}

	/**
	 * Compiles the project into a new bundle. An earlier bundle of the same code saves a step. With
	 * `onTarget` the bundle is for `chisel build`, and the compile fails if the target needs Astro.
	 */
	async compile(earlier?: Bundle, onTarget?: (target: BuildTarget) => void): Promise<Bundle> {
		const unfit = unfitAstro();

		if (unfit) {
			throw new RunFailure(unfit);
		}

		const print = fingerprint(this.#settings);
		const folder = join(this.#folder, `${print}-${Date.now()}`);

		this.#log.info('Compiling the site…');

		const livePages = JSON.stringify(earlier?.fingerprint === print ? earlier.livePages : null);
		const { ok, printed } = await runScript(
			new URL('compile-process.js', import.meta.url),
			[livePages, onTarget ? 'build' : 'serve'],
			{
				cwd: this.#settings.root,
				env: {
					ASTRO_KEY: this.#key(),
					...process.env,
					[COMPILE_VARIABLE]: folder,
					ASTRO_TELEMETRY_DISABLED: '1',
				},
				signal: this.#signal,
				onMessage: onTarget,
			},
		);

		// What was printed before the compile started again is no fault.
		const errors = printed.split('\f').at(-1)?.trim();

		if (!ok) {
			await rm(folder, { recursive: true, force: true });
			throw new RunFailure("The site's code does not build.", { cause: errors });
		}

		if (onTarget && errors) {
			this.#log.warn(errors);
		}

		if (!existsSync(join(folder, BUNDLE.report))) {
			throw new RunFailure("Astro's config lacks the chisel() integration.");
		}

		return readBundle(folder, print);
	}

	/** Deletes every bundle whose folder has none of these names. */
	async keepOnly(names: (string | undefined)[]): Promise<void> {
		const unused = readdirSync(this.#folder).filter((name) => !names.includes(name));

		await Promise.all(
			unused.map((name) => rm(join(this.#folder, name), { recursive: true, force: true })),
		);
	}

	/**
	 * Gives the key with which Astro encrypts the props of server islands. Astro would make a new one
	 * for each compile, while the pages that were rendered with the old one stay.
	 */
	#key(): string {
		const file = join(this.#settings.dataDir, 'astro-key-v1');

		if (!existsSync(file) || readFileSync(file).length === 0) {
			writeFileSync(file, randomBytes(32).toString('base64'), { mode: 0o600 });
		}

		return readFileSync(file, 'utf8');
	}
}

/** Reads a bundle, unless a crash or a full disk has damaged any of its files. */
function readIfWhole(folder: string, print: string): Bundle | undefined {
	try {
		const bundle = readBundle(folder, print);
		const found = [dirname(BUNDLE.entry), BUNDLE.projectFiles].map((part) =>
			digestsIn(join(folder, part)),
		);

		return isDeepStrictEqual(found, [bundle.serverFiles, bundle.projectFiles]) ? bundle : undefined;
	} catch {
		return undefined;
	}
}

function readBundle(folder: string, print: string): Bundle {
	const report = JSON.parse(readFileSync(join(folder, BUNDLE.report), 'utf8')) as CompileReport;

	return { ...report, folder, name: basename(folder), fingerprint: print };
}
