import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { type Log, messageOf } from '../log.ts';
import { loginIn, wordpressUrl } from '../settings/url.ts';
import { isTooOld, type Machine, OLDEST_NODE, thisMachine } from './node-version.ts';
import { isStarterFile, pack, PACKAGE_DIR } from './pack.ts';
import { PNPM_WORKSPACE, siteManifest, TARBALL } from './site-manifest.ts';

const STARTER_DIR = join(PACKAGE_DIR, 'site');

const GITIGNORE = `node_modules/
dist/
.astro/
.chisel/
.env
.env.local
`;

/**
 * Runs `chisel init`, which makes a site from the starter. Nothing is written if any existing file
 * is in the way.
 */
export async function init(
	dir: string,
	options: { wp?: string },
	log: Log,
	machine = thisMachine(),
): Promise<void> {
	const root = resolve(dir);
	const url = options.wp === undefined ? undefined : checkedUrl(options.wp);

	const files = new Map<string, string | Buffer>([
		...starterFiles(STARTER_DIR),
		['package.json', `${JSON.stringify(siteManifest(nameOf(root), machine), null, '\t')}\n`],
		['pnpm-workspace.yaml', PNPM_WORKSPACE],
		['.env', envFile(url)],
		['.gitignore', GITIGNORE],
	]);

	refuseToOverwrite(root, [...files.keys(), TARBALL]);
	files.set(TARBALL, await pack());

	for (const [name, contents] of files) {
		await mkdir(dirname(join(root, name)), { recursive: true });
		await writeFile(join(root, name), contents, { flag: 'wx' });
	}

	log.info(nextSteps(root, url, machine));
}

function checkedUrl(text: string): string {
	try {
		const address = wordpressUrl(text);
		const login = loginIn(text);
		const encoded = login && [login.user, login.password].map(encodeURIComponent).join(':');

		return encoded ? address.replace('//', `//${encoded}@`) : address;
	} catch (cause) {
		throw new Error(`--wp ${messageOf(cause)}.`, { cause });
	}
}

function* starterFiles(dir: string): Generator<[string, Buffer]> {
	for (const entry of readdirSync(dir, { withFileTypes: true })) {
		const path = join(dir, entry.name);

		if (!isStarterFile(path)) continue;

		if (entry.isDirectory()) {
			yield* starterFiles(path);
		} else {
			yield [relative(STARTER_DIR, path), readFileSync(path)];
		}
	}
}

function nameOf(root: string): string {
	const words = basename(root)
		.toLowerCase()
		.match(/[a-z0-9]+/g);

	return words?.join('-') ?? 'site';
}

/** Writes `.env`. It sets nothing to a blank, which for Docker would undo a line pasted above. */
function envFile(url: string | undefined): string {
	return `# Where WordPress is.
${url ? `CHISEL_WP_URL=${url}` : '# CHISEL_WP_URL=https://cms.example.com'}

# Paste the lines from Chisel > Set up in WordPress here. CHISEL_SITE is this site's public address,
# for canonical links, feeds and the sitemap. CHISEL_SECRET lets "npm start" take webhooks.
`;
}

function refuseToOverwrite(root: string, names: string[]): void {
	const inTheWay = new Set(names.flatMap((name) => obstacleTo(join(root, name)) ?? []));

	if (inTheWay.size > 0) {
		const list = [...inTheWay].map((path) => `\n  ${relative('.', path)}`).join('');

		throw new Error(
			`Nothing was written, since these files are in the way:${list}\nName a new folder: chisel init my-site`,
		);
	}
}

/**
 * Finds what blocks writing to a path: anything at the path, or a file where one of its folders
 * must go.
 */
function obstacleTo(path: string, isFolder = false): string | undefined {
	const above = dirname(path) === path ? undefined : obstacleTo(dirname(path), true);

	if (above || !lstatSync(path, { throwIfNoEntry: false })) return above;

	if (isFolder && statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
		return undefined;
	}

	return path;
}

function nextSteps(root: string, url: string | undefined, machine: Machine): string {
	const folder = relative('.', root);
	const steps = [
		folder && `cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`,
		!url && "# Put WordPress's address in .env, as CHISEL_WP_URL.",
		machine.hasMusl &&
			isTooOld(machine.node) &&
			`# Install Node ${OLDEST_NODE} or later. This machine has ${machine.node}.`,
		'npm install',
		'npm run build',
	];

	return [`Made a site in ${root}. Next:\n`, ...steps.filter(Boolean)].join('\n  ');
}
