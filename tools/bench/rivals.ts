// Runs the two sites that people would otherwise build: Next.js with on-demand revalidation, and Astro with
// its route cache. Each has bare post pages, one index, and a WordPress of its own without Chisel.

import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDir } from '../paths.ts';
import { freePort } from '../ports.ts';
import { run, start } from '../processes.ts';
import { startFilledWordPress } from './blog.ts';
import type { Server } from './edits.ts';

const PACKAGES = [
	'next@16.5.2',
	'react@19.3.1',
	'react-dom@19.3.1',
	'astro@7.5.1',
	'@astrojs/node@11.1.13',
	// The server's bundle imports this from the top, where npm would put the adapter's older one.
	'@astrojs/internal-helpers@0.14.0',
	'typescript@5',
	'@types/react@19',
	'@types/node@24',
];

const NEXT = '../node_modules/next/dist/bin/next';
const COMMANDS = {
	next: { build: [NEXT, 'build'], start: [NEXT, 'start', '--hostname', '127.0.0.1'] },
	astro: {
		build: ['../node_modules/astro/bin/astro.mjs', 'build'],
		start: ['dist/server/entry.mjs'],
	},
};

const folder = join(cacheDir, 'rivals');

/** Installs the rivals' packages into the cache, unless they are there. */
export async function installRivals(): Promise<void> {
	const mark = join(folder, `.${PACKAGES.join().replaceAll('/', '-')}`);

	if (!existsSync(mark)) {
		mkdirSync(folder, { recursive: true });
		writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
		await run('npm', ['install', '--ignore-scripts', '--no-audit', ...PACKAGES], { cwd: folder });
		writeFileSync(mark, '');
	}

	Object.keys(COMMANDS).forEach((name) =>
		rmSync(join(folder, name), { recursive: true, force: true }),
	);
	cpSync(join(import.meta.dirname, 'rivals'), folder, { recursive: true });
}

/** Builds and starts a rival, whose WordPress calls it during each save and waits for the answer. */
export async function startRival(name: keyof typeof COMMANDS, posts: number): Promise<Server> {
	const port = await freePort();
	const url = `http://127.0.0.1:${port}`;
	const wp = await startFilledWordPress(posts, {}, false);
	const env = {
		WP_URL: wp.url,
		HOST: '127.0.0.1',
		PORT: String(port),
		NEXT_TELEMETRY_DISABLED: '1',
		ASTRO_TELEMETRY_DISABLED: '1',
	};
	const options = { cwd: join(folder, name), env };

	wp.muPlugin(
		'revalidate',
		`add_action( 'save_post_post', fn ( $id, $post ) => wp_remote_get( "${url}/api/revalidate/?slug=$post->post_name" ), 10, 2 );`,
	);
	await run(process.execPath, COMMANDS[name].build, options);

	const server = start(process.execPath, COMMANDS[name].start, options);

	await server.until(() =>
		fetch(`${url}/blog/`).then(
			({ ok }) => ok,
			() => false,
		),
	);

	return { posts, wp, url, process: server };
}
