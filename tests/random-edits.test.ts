import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import type { Changes } from '../client/wordpress/schema.ts';
import { WordPress } from '../client/wordpress/wordpress.ts';
import { freePort } from '../tools/ports.ts';
import { siteFiles } from './support/folders.ts';
import { createSite } from './support/site.ts';
import { SECRET } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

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

const port = await freePort();
const wp = await startWordPress({
	constants: { CHISEL_SECRET: SECRET, CHISEL_WEBHOOK_URL: `http://127.0.0.1:${port}/api/rebuild` },
});
const site = await createSite({
	wp,
	port,
	env: { CHISEL_SECRET: SECRET },
	files: {
		'astro.config.ts': `import chisel from 'chisel-wp';
			export default { integrations: [chisel({ view: './src/views/View.astro', search: false })] };`,
	},
});

wp.muPlugin(
	'books',
	`add_action( 'init', function () {
		register_nav_menu( 'primary', 'Primary' );
		register_post_type( 'book', array( 'public' => true, 'has_archive' => true, 'label' => 'Books', 'supports' => array( 'title', 'editor', 'author', 'thumbnail', 'custom-fields' ) ) );
		register_taxonomy( 'genre', array( 'post', 'book' ), array( 'public' => true, 'label' => 'Genres' ) );
		register_post_meta( '', 'mood', array( 'show_in_rest' => true, 'single' => true, 'type' => 'string' ) );
	} );`,
);

afterAll(() => Promise.all([site.stop(), wp.stop()]));

// Reads with the real client, which retries: a read that overlaps the server's may be told to try
// again.
const routes = new WordPress({ wordpressUrl: wp.url }, console);

/** What a client holds that has only ever followed the cursor. */
class Follower {
	cursor: string | null = null;
	site: Changes['site'];
	items: Record<number, unknown> = {};

	async catchUp() {
		for (let more = true; more;) {
			const page = await routes.changes(this.cursor);

			this.items = {
				...(page.reset ? {} : this.items),
				...Object.fromEntries(page.items.map((item) => [item.id, item])),
			};
			page.deleted.forEach((id) => Reflect.deleteProperty(this.items, id));
			this.site = page.site ?? this.site;
			({ cursor: this.cursor, more } = page);
		}

		return this.held();
	}

	held() {
		return { site: this.site, items: this.items };
	}
}

async function expectFreshRender(follower: Follower, story: string) {
	const followed = follower.held();
	const published = await wp.php<string[]>(`
		$wpdb->query( "UPDATE {$wpdb->prefix}chisel_items SET rendered = NULL, bytes = 0" );
		return $wpdb->get_col( "SELECT ID FROM $wpdb->posts WHERE post_status = 'publish' AND post_type IN ('post', 'page', 'book') ORDER BY ID" );`);

	expect(Object.keys(followed.items), story).toEqual(published);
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
async function edit(follower: Follower, kind: string, seed: number, story: string) {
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

	if (ALWAYS_PUBLIC.includes(kind)) {
		expect(after, `${story} did not reach the routes`).not.toEqual(before);
	}
}

test(
	'after any series of edits, the routes equal a fresh render and the served folder a clean build',
	async () => {
		const kinds = Object.keys(await fixture<object>('edits'));
		// Each series holds every kind of edit once, in an order of its own.
		const series = fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), {
			seed: SEED,
			numRuns: SERIES,
		});
		const follower = new Follower();

		expect(kinds).toEqual(expect.arrayContaining(ALWAYS_PUBLIC));
		await fixture('restock', SEED * 1000 - 1);
		await fixture('restock', SEED * 1000 - 2);
		await site.serve();
		await follower.catchUp();

		for (const [step, kind] of series.flat().entries()) {
			const story = `seed ${SEED}, edit ${step}: ${kind}`;

			await edit(follower, kind, SEED * 1000 + step, story);
			await expectFreshRender(follower, story);

			// Nothing but the plugin's own webhook tells the server.
			await expect
				.poll(async () => (await site.health())?.cursor, { message: story, interval: 20 })
				.toBe(follower.cursor);

			if ((step + 1) % EDITS_BETWEEN_BUILDS === 0) {
				await expectCleanBuild(story);
			}
		}

		await expectCleanBuild('at the end');
		expect(wp.phpLog()).not.toContain('plugin/includes');
	},
	SERIES * 300_000,
);
