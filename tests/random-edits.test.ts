import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import type { Changes } from '../client/wordpress/schema.ts';
import { WordPress } from '../client/wordpress/wordpress.ts';
import { freePort } from '../tools/ports.ts';
import { AGENCY, AGENCY_PLUGIN } from './support/agency.ts';
import { siteFiles } from './support/folders.ts';
import { savePost } from './support/posts.ts';
import { createSite, type Site } from './support/site.ts';
import { HIDDEN_TEXT, prepareTroubles } from './support/troubles.ts';
import { cachedPages, skipToNextTry } from './support/visits.ts';
import { SECRET } from './support/webhook.ts';
import { startWordPress, type WordPress as TestWordPress } from './support/wordpress.ts';

const SEED = Number(process.env.CHISEL_TEST_SEED ?? 1);
const SERIES = Number(process.env.CHISEL_TEST_SERIES ?? 1);
const EDITS_BETWEEN_BUILDS = 21;

/** The edits that always show in the routes. Each of the others may touch something that no item uses. */
const ALWAYS_PUBLIC = [
	'publish a post',
	'publish a page',
	'publish a project',
	'publish a draft',
	'edit over REST',
	'change a slug',
	'change a date',
	'change an author',
	'set a password',
	'move a page',
	'unpublish',
	'trash',
	'delete',
	'stick',
	'add a term',
	'remove terms',
	'change global styles',
	'rename the site',
	'change the phone',
	'change the page size',
	'change the time zone',
];
const LOAD = `require_once '${join(import.meta.dirname, 'fixtures/random-edits.php')}';`;

const LOAD_FAULTS = `require_once '${join(import.meta.dirname, 'fixtures/random-faults.php')}';`;

/** The starter's view, but it fails on an item that holds this word, unless the variable is set. */
const FRAGILE_VIEW = `---
import View from './View.astro';

const { page } = Astro.props;

if (page.body?.html.includes('Unrenderable') && !process.env.LENIENT) throw new Error('No.');
---
<View page={page} />`;

/** Makes WordPress turn visitors away from some posts, by things that the edits change. A knock only asks whether it does. */
const GATES = `
	add_action( 'template_redirect', function () {
		$post = is_singular() && ! is_front_page() ? get_post() : null;

		if ( $post && 0 === crc32( get_post_meta( $post->ID, 'mood', true ) . $post->post_title ) % 5 ) {
			$post->ID % 2 ? auth_redirect() : wp_redirect( 'https://elsewhere.example/' ) && exit;
		}
	} );
	add_action( 'template_redirect', fn () => isset( $_POST['knock'] ) && exit( 'Let in' ), PHP_INT_MAX );
	add_filter( 'document_title', fn ( $title ) => "$title, tuned" );
	add_action( 'wp_footer', fn () => is_singular() && printf( '<style>.is-%d{color:red}</style>', strlen( get_the_title() ) ) );`;

/** Gives the published posts that no gate of that kind, and no paywall, turns visitors away from. */
const UNGATED_POSTS = `
	$is_open = fn ( $post ) => ! $post->paid && 0 !== crc32( $post->mood . $post->post_title ) % 5;
	$posts   = get_posts( array( 'post_type' => array( 'post', 'page', 'project' ), 'numberposts' => -1 ) );

	return array_map( 'strval', array_column( array_filter( $posts, $is_open ), 'ID' ) );`;

const FAILURES = `return $wpdb->get_col(
	"SELECT failure FROM wp_chisel_results JOIN wp_chisel_items ON id = item WHERE failure <> '' AND removed = 0"
);`;

let wp: TestWordPress;
let site: Site;
/** The real client, which retries: a read that overlaps the server's may be told to try again. */
let routes: WordPress;

/** Starts WordPress, and the starter with a fragile view unless another site is named. */
async function start(constants = {}, fixture?: string) {
	const port = await freePort();

	wp = await startWordPress({
		constants: {
			...constants,
			CHISEL_SECRET: SECRET,
			CHISEL_WEBHOOK_URL: `http://127.0.0.1:${port}/api/rebuild`,
		},
	});
	site = await createSite({
		wp,
		port,
		env: { CHISEL_SECRET: SECRET },
		fixture,
		files: fixture
			? {}
			: {
					'astro.config.ts': `import chisel from 'chisel-wp';
				export default { integrations: [chisel({ view: './src/views/Fragile.astro', search: false })] };`,
					'src/views/Fragile.astro': FRAGILE_VIEW,
				},
	});
	routes = new WordPress({ wordpressUrl: wp.url }, console);

	wp.muPlugin(
		'projects',
		`${AGENCY_PLUGIN}
		add_action( 'init', function () {
		register_taxonomy( 'genre', array( 'post', 'project' ), array( 'public' => true, 'label' => 'Genres' ) );
		register_post_meta( '', 'mood', array( 'show_in_rest' => true, 'single' => true, 'type' => 'string' ) );
	} );`,
	);
}

afterEach(() => Promise.all([site?.stop(), wp?.stop()]));

/** What a client holds that has only ever followed the cursor. */
class Follower {
	cursor: string | null = null;
	site: Changes['site'];
	/** The items that WordPress could not render, or sent in a shape that cannot be read. */
	broken = new Set<number>();
	items: Record<number, unknown> = {};
	archives: Record<string, unknown> = {};

	async catchUp() {
		for (let more = true; more;) {
			const page = await routes.changes(this.cursor);
			const archives = Object.entries({ ...(page.reset ? {} : this.archives), ...page.archives });

			this.items = {
				...(page.reset ? {} : this.items),
				...Object.fromEntries(page.items.map((item) => [item.id, item])),
			};
			page.deleted.forEach((id) => Reflect.deleteProperty(this.items, id));
			this.archives = Object.fromEntries(archives.filter(([, archive]) => archive));
			page.items.forEach(({ id }) => this.broken.delete(id));
			[...page.unreadable, ...(page.failed ?? [])].forEach(({ id }) => this.broken.add(id));
			this.site = page.site ?? this.site;
			({ cursor: this.cursor, more } = page);
		}

		return this.held();
	}

	held() {
		return { site: this.site, items: this.items, archives: this.archives };
	}
}

/** The published posts that a visitor is not turned away from. */
async function postsForVisitors(isVisited: boolean): Promise<string[]> {
	const published = await wp.php<{ ID: string; post_type: string }[]>(
		`return $wpdb->get_results( "SELECT ID, post_type FROM $wpdb->posts WHERE post_status = 'publish' AND post_type IN ('post', 'page', 'project') ORDER BY ID" );`,
	);
	const shown = [];

	for (const { ID, post_type } of published) {
		const url = `${wp.url}/?${post_type === 'page' ? 'page_id' : `post_type=${post_type}&p`}=${ID}`;

		// WordPress gives a POST no canonical redirect, so any redirect is a gate's.
		const knock = {
			method: 'POST',
			body: new URLSearchParams('knock'),
			redirect: 'manual',
		} as const;
		const reply = isVisited && (await fetch(url, knock));

		if (!reply || ((await reply.text()) === 'Let in' && reply.ok)) shown.push(ID);
	}

	return shown;
}

async function expectFreshRender(follower: Follower, isVisited: boolean, story: string) {
	const followed = follower.held();

	await wp.php(
		`$wpdb->query( "UPDATE {$wpdb->prefix}chisel_items SET rendered = NULL, bytes = 0" );`,
	);

	expect(Object.keys(followed.items), story).toEqual(await postsForVisitors(isVisited));
	expect(followed, story).toEqual(await new Follower().catchUp());
}

async function expectCleanBuild(story: string) {
	await site.idle();
	await site.buildWithAstro({ CHISEL_DATA_DIR: `.chisel/clean-${Date.now()}` });

	expect(siteFiles(site.served), story).toEqual(siteFiles(site.dist));
}

/** The first rule, for the items that are not broken. A broken one must at least be public. */
async function expectFreshRenderOfSoundItems(follower: Follower, story: string) {
	const isSound = (id: string) => !follower.broken.has(Number(id));
	const soundPart = ({ items, ...rest }: ReturnType<Follower['held']>) => ({
		...rest,
		items: Object.entries(items).filter(([id]) => isSound(id)),
	});
	const published = await postsForVisitors(false);
	const held = Object.keys(follower.items);

	await wp.php(`$wpdb->query( "UPDATE {$wpdb->prefix}chisel_items SET bytes = 0" );`);

	expect(soundPart(follower.held()), story).toEqual(soundPart(await new Follower().catchUp()));
	expect(held.filter(isSound), story).toEqual(published.filter(isSound));
	expect(published, story).toEqual(expect.arrayContaining(held));
}

/**
 * The second rule, for the pages of the other items. Only the server has a last good version of an
 * item that the site itself fails on, so a page that links to such an item may differ.
 */
async function expectCleanBuildOfSoundItems(follower: Follower, story: string) {
	await site.buildWithAstro({ CHISEL_DATA_DIR: `.chisel/clean-${Date.now()}`, LENIENT: '1' });

	const [served, built] = [siteFiles(site.served), siteFiles(site.dist)];
	const { failed = [] } = JSON.parse((await site.get('/chisel.json')).text);
	const ids: number[] = failed.flatMap((group: any) => group.ids);
	const lastGood = ids.flatMap((id) => follower.items[id]?.path ?? []);
	const paths = [...(await fixture<string[]>('paths_of', ids)), ...lastGood];
	const hrefs = paths.map((path) => `"${encodeURI(path)}"`);
	// A menu or a list of related posts may name a failed item on every page.
	const ownPart = (page = 'no page') =>
		page.replace(
			/<header class="site-header.*?<main|<nav class="related.*?<\/nav>|<\/main>.*/gs,
			'',
		);
	const files = Object.values<any>(follower.items)
		.filter(({ id }) => !ids.includes(id) && !follower.broken.has(id))
		.map(({ path }) => `${path}index.html`)
		.filter(
			(file) =>
				!hrefs.some((href) => [served, built].some((all) => ownPart(all[file]).includes(href))),
		);

	if (ids.length === 0) {
		expect(served, story).toEqual(built);
	}

	expect(files.length, story).toBeGreaterThan(0);
	files.forEach((file) =>
		expect(ownPart(served[file] ?? 'missing'), `${story}: ${file}`).toBe(ownPart(built[file])),
	);
}

const fixture = <Result>(name: string, ...args: unknown[]) =>
	wp.php<Result>(
		`${LOAD} ${LOAD_FAULTS} return Chisel\\Tests\\RandomEdits\\${name}( ...$args );`,
		args,
	);

/** Makes an edit, and checks that it took effect. */
async function edit(
	follower: Follower,
	kind: string,
	seed: number,
	story: string,
	mayShowNowhere: boolean,
) {
	let before = follower.held();

	// Earlier edits may have deleted all that this one could work on.
	if (!(await fixture('edit', kind, seed))) {
		await fixture('restock', seed);
		before = await follower.catchUp();
		expect(await fixture('edit', kind, seed), `${story} changed nothing`).toBe(true);
	}

	// The first read after a switch to or from plain permalinks moves the cursor, with no webhook.
	// Two such reads at once can each move it, so the server's read goes first.
	if (kind === 'change the permalinks') {
		await expect.poll(async () => (await site.health())?.cursor).not.toBe(follower.cursor);
	}

	const after = await follower.catchUp();

	// An edit of a post that is broken, or that visitors are turned away from, shows nowhere.
	if (!mayShowNowhere && ALWAYS_PUBLIC.includes(kind)) {
		expect(after, `${story} did not reach the routes`).not.toEqual(before);
	}
}

/** Gives series of these kinds. Each series holds every kind once, in an order of its own. */
function shuffled(kinds: string[], seed: number, numRuns: number): string[] {
	return fc
		.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), { seed, numRuns })
		.flat();
}

/** Makes the first content, and gives the edits to make to it. */
async function planEdits(seed: number): Promise<string[]> {
	const kinds = Object.keys(await fixture<object>('edits'));

	expect(kinds).toEqual(expect.arrayContaining(ALWAYS_PUBLIC));
	await fixture('restock', SEED * 1000 - 1);
	await fixture('restock', SEED * 1000 - 2);

	return shuffled(kinds, seed, SERIES);
}

/** Waits for the server, which only the plugin's webhook tells of an edit. */
function expectServerAt(follower: Follower, story: string) {
	return expect
		.poll(async () => (await site.health())?.cursor, { message: story, interval: 20 })
		.toBe(follower.cursor);
}

test(
	'with direct renders and the example site, after any series of edits, the routes equal a fresh render and the served folder a clean build',
	{ timeout: SERIES * 300_000 },
	async () => {
		await start({}, AGENCY);

		const series = await planEdits(SEED);
		const follower = new Follower();

		await site.serve();
		await follower.catchUp();
		await expectServerAt(follower, 'at the start');

		for (const [step, kind] of series.entries()) {
			const story = `seed ${SEED}, edit ${step}: ${kind}`;

			await edit(follower, kind, SEED * 1000 + step, story, false);
			await expectFreshRender(follower, false, story);
			await expectServerAt(follower, story);

			if ((step + 1) % EDITS_BETWEEN_BUILDS === 0) {
				await expectCleanBuild(story);
			}
		}

		await expectCleanBuild('at the end');
		expect(Object.values<object>(follower.items).filter((item) => 'stylesheets' in item)).toEqual(
			[],
		);
		expect(wp.phpLog()).not.toContain('plugin/includes');
	},
);

/** Catches up until the server has read as much. A retry can move the cursor at any time. */
function settle(follower: Follower, story: string) {
	const isLevel = async () => {
		await follower.catchUp();

		return (await site.health())?.cursor === follower.cursor;
	};

	return expect.poll(isLevel, { message: story }).toBe(true);
}

/** Checks that no hidden text is on the site or in the page cache, and that no public page has gone. */
async function expectNoLeakOrLoss(follower: Follower, before: string[], story: string) {
	const open = await wp.php<string[]>(UNGATED_POSTS);
	const files = siteFiles(site.served);
	const hasPage = (id: string) => `${follower.items[id]?.path}index.html` in files;

	expect(JSON.stringify([follower.held(), files]).includes(HIDDEN_TEXT), story).toBe(false);
	expect(cachedPages(wp).join().match(`${HIDDEN_TEXT}|data-chisel`)?.[0], story).toBeUndefined();
	expect(
		before.filter((id) => open.includes(id) && !follower.items[id]),
		story,
	).toEqual([]);
	expect(
		Object.keys(follower.items).filter((id) => !hasPage(id)),
		story,
	).toEqual([]);
}

/** Saves a paid post and previews a draft, neither of which a visitor may read. */
async function writeHiddenText() {
	await savePost(wp, { post_title: 'Paid', meta_input: { paid: 1 } });

	const id = await savePost(wp, { post_status: 'draft', post_content: HIDDEN_TEXT });
	const { body } = await wp.rest('/chisel/v1/preview-link', { as: 'admin', body: { id } });

	await routes.preview(new URL(body.url).searchParams.get('token')!);
	await wp.php('wp_delete_post( $args, true );', id);
}

test(
	'with visits, among firewalls, caches and broken plugins, nothing leaks or is lost, and both rules hold once the trouble ends',
	{ timeout: SERIES * 900_000 },
	async ({ onTestFinished }) => {
		await start();
		wp.muPlugin('gates', GATES);
		// This block theme renders an archive in half the time of the default one.
		await wp.php(`switch_theme( 'twentytwentythree' );`);
		await wp.rest('/chisel/v1/settings', { as: 'admin', body: { preview_url: site.url } });

		const { troubles, stop } = await prepareTroubles(wp);
		const series = [...(await planEdits(SEED)).entries()];
		const names = shuffled(Object.keys(troubles), SEED, SERIES);
		const follower = new Follower();

		onTestFinished(stop);
		await site.serve();
		await settle(follower, 'at the start');

		for (const [round, name] of names.entries()) {
			const [calm, ...troubled] = series.splice(
				0,
				Math.ceil(series.length / (names.length - round)),
			);
			const story = `seed ${SEED}, round ${round}: ${name}`;

			await edit(follower, calm[1], SEED * 1000 + calm[0], `${story}, before it`, true);
			await settle(follower, story);

			const before = Object.keys(follower.items);
			const end = await troubles[name](SEED + round);

			await writeHiddenText();

			// A change that every page shows has them all visited.
			await wp.php(`update_option( 'time_format', $args );`, `H:i ${round}`);

			for (const [step, kind] of troubled) {
				await edit(follower, kind, SEED * 1000 + step, `${story}, edit ${step}: ${kind}`, true);
				await settle(follower, story);
				await expectNoLeakOrLoss(follower, before, `${story}, edit ${step}: ${kind}`);
			}

			await end();

			// Time passes until nothing is left that has failed.
			await expect
				.poll(
					() =>
						skipToNextTry(wp)
							.then(() => follower.catchUp())
							.then(() => wp.php(FAILURES)),
					{ message: story },
				)
				.toEqual([]);
			await settle(follower, story);
			await expectFreshRender(follower, true, `${story}, after it`);

			if (round % 4 === 3 || round === names.length - 1) {
				await expectCleanBuild(`${story}, after it`);
			}
		}

		expect(
			Object.values<object>(follower.items).filter((item) => !('stylesheets' in item)),
		).toEqual([]);
		expect(wp.phpLog()).not.toContain('plugin/includes');
	},
);

test(
	'with broken items, failing queries and changes by SQL among the edits, a sweep makes both rules true for every other item',
	{ timeout: SERIES * 300_000 },
	async () => {
		await start({ DISABLE_WP_CRON: true });
		wp.muPlugin('faults', `${LOAD_FAULTS} Chisel\\Tests\\RandomEdits\\hook_faults();`);

		const series = await planEdits(SEED + 1);
		const faults = shuffled(Object.keys(await fixture<object>('faults')), SEED, 2 * SERIES);
		const follower = new Follower();

		async function sweep(story: string) {
			await wp.cli('chisel', 'sweep');
			await follower.catchUp();
			await expectServerAt(follower, story);
			await site.idle();
		}

		await site.serve();
		await follower.catchUp();

		for (const [step, kind] of series.entries()) {
			const fault = step % 2 === 0 && faults.shift();
			const story = `seed ${SEED}, edit ${step}: ${kind}, after the fault ${fault}`;

			if (fault) {
				await fixture('fault', fault, SEED * 1000 + step);
			}

			await edit(follower, kind, SEED * 1000 + step, story, true);

			if ((step + 1) % EDITS_BETWEEN_BUILDS === 0 || step === series.length - 1) {
				await sweep(story);
				await expectFreshRenderOfSoundItems(follower, story);
				await expectCleanBuildOfSoundItems(follower, story);
			}
		}

		expect(wp.phpLog()).toContain('could not load posts');
		expect(wp.phpLog()).toContain('could not render item');

		await fixture('mend');
		await sweep('once all is mended');
		await expectFreshRender(follower, false, 'once all is mended');
		await expectCleanBuild('once all is mended');
	},
);
