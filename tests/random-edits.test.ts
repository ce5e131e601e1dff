import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import type { Changes } from '../client/wordpress/schema.ts';
import { WordPress } from '../client/wordpress/wordpress.ts';
import { freePort } from '../tools/ports.ts';
import { siteFiles } from './support/folders.ts';
import { createSite, type Site } from './support/site.ts';
import { SECRET } from './support/webhook.ts';
import { startWordPress, type WordPress as TestWordPress } from './support/wordpress.ts';

const SEED = Number(process.env.CHISEL_TEST_SEED ?? 1);
const SERIES = Number(process.env.CHISEL_TEST_SERIES ?? 2);
const EDITS_BETWEEN_BUILDS = 13;

/** The edits that always show in the routes. Each of the others may touch something that no item uses. */
const ALWAYS_PUBLIC = [
	'publish a post',
	'publish a page',
	'publish a book',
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
	'change the page size',
	'change the time zone',
];
const LOAD = `require_once '${join(import.meta.dirname, 'fixtures/random-edits.php')}';`;

/** Makes WordPress turn visitors away from some posts, by things that the edits change. */
const GATES = `
	add_action( 'template_redirect', function () {
		$post = is_singular() && ! is_front_page() ? get_post() : null;

		if ( $post && 0 === crc32( get_post_meta( $post->ID, 'mood', true ) . $post->post_title ) % 5 ) {
			$post->ID % 2 ? auth_redirect() : wp_redirect( 'https://elsewhere.example/' ) && exit;
		}
	} );
	add_filter( 'document_title', fn ( $title ) => "$title, tuned" );
	add_action( 'wp_footer', fn () => is_singular() && printf( '<style>.is-%d{color:red}</style>', strlen( get_the_title() ) ) );`;

let wp: TestWordPress;
let site: Site;
/** The real client, which retries: a read that overlaps the server's may be told to try again. */
let routes: WordPress;

async function start() {
	const port = await freePort();

	wp = await startWordPress({
		constants: {
			CHISEL_SECRET: SECRET,
			CHISEL_WEBHOOK_URL: `http://127.0.0.1:${port}/api/rebuild`,
		},
	});
	site = await createSite({
		wp,
		port,
		env: { CHISEL_SECRET: SECRET },
		files: {
			'astro.config.ts': `import chisel from 'chisel-wp';
				export default { integrations: [chisel({ view: './src/views/View.astro', search: false })] };`,
		},
	});
	routes = new WordPress({ wordpressUrl: wp.url }, console);

	wp.muPlugin(
		'books',
		`add_action( 'init', function () {
		register_nav_menu( 'primary', 'Primary' );
		register_post_type( 'book', array( 'public' => true, 'has_archive' => true, 'label' => 'Books', 'supports' => array( 'title', 'editor', 'author', 'thumbnail', 'custom-fields' ) ) );
		register_taxonomy( 'genre', array( 'post', 'book' ), array( 'public' => true, 'label' => 'Genres' ) );
		register_post_meta( '', 'mood', array( 'show_in_rest' => true, 'single' => true, 'type' => 'string' ) );
	} );`,
	);
}

afterEach(() => Promise.all([site?.stop(), wp?.stop()]));

/** What a client holds that has only ever followed the cursor. */
class Follower {
	cursor: string | null = null;
	site: Changes['site'];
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
		`return $wpdb->get_results( "SELECT ID, post_type FROM $wpdb->posts WHERE post_status = 'publish' AND post_type IN ('post', 'page', 'book') ORDER BY ID" );`,
	);
	const shown = [];

	for (const { ID, post_type } of published) {
		const url = `${wp.url}/?${post_type === 'page' ? 'page_id' : `post_type=${post_type}&p`}=${ID}`;

		// WordPress gives a POST no canonical redirect, so any redirect is a gate's.
		const reply = isVisited && (await fetch(url, { method: 'POST', redirect: 'manual' }));

		if (!reply || ((await reply.text()) && reply.ok)) shown.push(ID);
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
	await site.build({ CHISEL_DATA_DIR: `.chisel/clean-${Date.now()}` });

	expect(siteFiles(site.served), story).toEqual(siteFiles(site.dist));
}

const fixture = <Result>(name: string, ...args: unknown[]) =>
	wp.php<Result>(`${LOAD} return Chisel\\Tests\\RandomEdits\\${name}( ...$args );`, args);

/** Makes an edit, and checks that it took effect. */
async function edit(
	follower: Follower,
	kind: string,
	seed: number,
	story: string,
	isVisited: boolean,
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

	// An edit of a post that visitors are turned away from shows nowhere.
	if (!isVisited && ALWAYS_PUBLIC.includes(kind)) {
		expect(after, `${story} did not reach the routes`).not.toEqual(before);
	}
}

// A fresh render by visits takes many times as long, so that test makes fewer.
test.for([
	{ method: 'direct renders', isVisited: false, runs: SERIES, editsBetweenRenders: 1 },
	{ method: 'visits', isVisited: true, runs: Math.ceil(SERIES / 2), editsBetweenRenders: 4 },
])(
	'with $method, after any series of edits, the routes equal a fresh render and the served folder a clean build',
	{ timeout: SERIES * 300_000 },
	async ({ isVisited, runs, editsBetweenRenders }) => {
		await start();

		if (isVisited) {
			wp.muPlugin('gates', GATES);
		}

		const kinds = Object.keys(await fixture<object>('edits'));
		// Each series holds every kind of edit once, in an order of its own.
		const series = fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), {
			seed: SEED,
			numRuns: runs,
		});
		const follower = new Follower();

		expect(kinds).toEqual(expect.arrayContaining(ALWAYS_PUBLIC));
		await fixture('restock', SEED * 1000 - 1);
		await fixture('restock', SEED * 1000 - 2);
		await site.serve();
		await follower.catchUp();

		for (const [step, kind] of series.flat().entries()) {
			const story = `seed ${SEED}, edit ${step}: ${kind}`;

			await edit(follower, kind, SEED * 1000 + step, story, isVisited);

			if ((step + 1) % editsBetweenRenders === 0) {
				await expectFreshRender(follower, isVisited, story);
			}

			// Only the plugin's webhook tells the server of the edit.
			await expect
				.poll(async () => (await site.health())?.cursor, { message: story, interval: 20 })
				.toBe(follower.cursor);

			if ((step + 1) % EDITS_BETWEEN_BUILDS === 0) {
				await expectCleanBuild(story);
			}
		}

		await expectFreshRender(follower, isVisited, 'at the end');
		await expectCleanBuild('at the end');
		expect(
			Object.values(follower.items).map((item) => 'stylesheets' in (item as object)),
		).not.toContain(!isVisited);
		expect(wp.phpLog()).not.toContain('plugin/includes');
	},
);
