/**
 * What visits make of comments and their form, with stand-ins for paywalls and spam plugins.
 * The tests are one story, and run in order.
 */
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { follow, type Held } from './support/changes.ts';
import { savePost } from './support/posts.ts';
import { installStandIns, siteHealth, useTheme } from './support/visits.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

const TEXT = `<!-- wp:paragraph --><p>Wordpress (tm) at 1920x1080 :D</p><!-- /wp:paragraph -->
<!-- wp:quote --><blockquote>A saying.</blockquote><!-- /wp:quote -->`;

const CLASSIC = {
	'index.php': `<?php wp_head(); the_post(); the_content();
		get_post_meta( get_the_ID(), 'discussion', true ) === 'theme' || comments_template(); wp_footer();`,
	'comments.php': `<ol><?php wp_list_comments( array( 'short_ping' => true, 'format' => 'html5' ) ); ?></ol><?php comment_form();`,
};

let wp: WordPress;
let held: Held | undefined;
let blockTheme: string;

async function sync(id = 0): Promise<any> {
	held = await follow(wp.url, held);

	return held.items.get(id);
}

/** Publishes a post with one comment. */
function discussed(discussion: string, comment_type = 'comment'): Promise<number> {
	return wp.php(
		`$id = wp_insert_post( $args[0] );
		wp_insert_comment( array( 'comment_post_ID' => $id, 'comment_content' => 'Lovely.', 'comment_type' => $args[1] ) );
		return $id;`,
		[{ post_status: 'publish', post_content: TEXT, meta_input: { discussion } }, comment_type],
	);
}

/** Sums up an item's comments, as in `1 open`. */
async function commentsOf(id: number): Promise<string> {
	const { comments } = await sync(id);

	return comments
		? `${comments.items.length} ${comments.linksToForm ? 'link' : comments.status}`
		: 'none';
}

function postComment(id: number, fields: object): Promise<Response> {
	const body = new URLSearchParams({
		comment_post_ID: String(id),
		author: 'Reader',
		email: 'reader@example.com',
		...fields,
	});

	return fetch(`${wp.url}/wp-comments-post.php`, { method: 'POST', body, redirect: 'manual' });
}

const countSpam = () => wp.php(`return count( get_comments( 'status=spam' ) );`);

beforeAll(async () => {
	wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
	blockTheme = await wp.php(`return get_stylesheet();`);
	installStandIns(wp, 'comments');
});

afterEach(async () => {
	await wp.php(
		`array_map( fn ( $post ) => wp_delete_post( $post->ID, true ), get_posts( 'numberposts=-1' ) );
		delete_option( 'wants_key' );
		update_option( 'thread_comments', 1 );`,
	);

	expect(wp.phpLog()).toBe('');
});

afterAll(() => wp?.stop());

describe('under a block theme', () => {
	beforeAll(() => wp.php(`switch_theme( $args );`, blockTheme));

	test.each([
		['nothing', '1 open'],
		['minifier', '1 open'],
		['notice', '1 open'],
		['render_block_core/quote', '1 open'],
		['comments_open', '1 closed'],
		['render_block_core/post-comments-form', '1 closed'],
		['comments_array', '0 open'],
		['the_comments', '0 open'],
		['render_block_core/comment-template', '0 open'],
		['render_block_core/comment-content', '0 open'],
		['render_block_core/comments', 'none'],
		['pre_render_block', 'none'],
		['buffer', 'none'],
		['trap', '1 link'],
		['key', '1 link'],
		['inline script', '1 link'],
		['enqueued script', '1 link'],
		['captcha', '1 link'],
		['comment_form_defaults', '1 link'],
	])('a plugin that uses %s leaves the comments: %s', async (way, expected) => {
		const id = await discussed(way);

		expect(await commentsOf(id)).toBe(expected);
		expect((await sync(id)).hidesText ?? false).toBe(way === 'render_block_core/quote');
		expect(JSON.stringify(await sync(id))).not.toContain('data-chisel');
	});

	test('comments go when the meta that their gate reads is changed', async () => {
		const id = await discussed('nothing');

		await sync();
		await wp.php(`update_post_meta( $args, 'discussion', 'render_block_core/comments' );`, id);
		expect(await commentsOf(id)).toBe('none');
	});

	test('the owner is told of the link once, and can overrule it', async () => {
		const id = await discussed('key');

		// The library of 0.2.0 knows no further status, and shows a link for this one.
		expect(await sync(id)).toMatchObject({ warnings: [], comments: { status: 'login' } });
		expect((await siteHealth(wp, 'chisel_comments')).status).toBe('recommended');

		wp.muPlugin(
			'overrule',
			`<?php add_filter( 'chisel_links_to_comment_form', fn ( $links, $additions, $post ) =>
				$links && ! ( 'Overruled' === $post->post_title && array( 'key' ) === $additions ), 10, 3 );`,
		);
		await savePost(wp, { ID: id, post_title: 'Overruled' });

		expect(await commentsOf(id)).toBe('1 open');
		expect((await siteHealth(wp, 'chisel_comments')).status).toBe('good');
	});

	test.each([
		['a visit has seen the plugin', 'trap'],
		['the plugin has only just been switched on', 'nothing'],
	])('a form on an old page gives the text back when %s', async (_, way) => {
		const id = await discussed(way);

		await sync();
		await wp.php(`update_option( 'wants_key', $args );`, way === 'nothing');

		const reply = await postComment(id, { chisel: 'comment', comment: "It's <b>mine</b>." });

		expect(await reply.text()).toMatch(/It&#039;s &lt;b&gt;mine.*chisel=form#respond/s);
		expect(await countSpam()).toBe(0);
	});

	test('spam that a plugin counts in its settings renders nothing', async () => {
		const id = await discussed('nothing');

		await wp.php(`update_option( 'wants_key', 1 );`);
		await sync();

		const { cursor } = held!;

		await postComment(id, { comment: 'Buy now' });
		await sync();

		expect([await countSpam(), held!.cursor]).toEqual([1, cursor]);
	});
});

describe('under a classic theme', () => {
	beforeAll(() => useTheme(wp, 'classic', CLASSIC));

	test.each([
		['nothing', '1 open'],
		['comments_array', '0 open'],
		['comments_template', 'none'],
		['theme', 'none'],
		['trap', '1 link'],
	])('hiding or guarding by %s leaves the comments: %s', async (way, expected) => {
		expect(await commentsOf(await discussed(way))).toBe(expected);
	});

	test('a pingback is shown, though the theme prints none of its text', async () => {
		expect(await commentsOf(await discussed('nothing', 'pingback'))).toBe('1 open');
	});
});

describe('under a theme that has no comments at all', () => {
	beforeAll(() => useTheme(wp, 'blank', { 'index.php': '' }));

	test.each([
		['nothing', '1 open'],
		['render_block_core/quote', 'none'],
	])('a plugin that uses %s leaves the comments: %s', async (way, expected) => {
		expect(await commentsOf(await discussed(way))).toBe(expected);
	});

	test('the link leads to a form all the same', async () => {
		const { comments } = await sync(await discussed('key'));

		expect(await (await fetch(comments.url)).text()).toMatch(/<form.*name='key'/s);
	});
});

test.each([
	['block', 1],
	['block', 0],
	['classic', 1],
	['classic', 0],
])("replies are those on WordPress's page: %s theme, threads %i", async (theme, threads) => {
	await (theme === 'classic'
		? useTheme(wp, theme, CLASSIC)
		: wp.php(`switch_theme( $args );`, blockTheme));

	const id = await discussed('nothing');

	await wp.php(
		`update_option( 'thread_comments', $args[1] );
		$add = fn ( $parent ) => wp_insert_comment( array( 'comment_post_ID' => $args[0], 'comment_parent' => $parent, 'comment_content' => 'Text' ) );

		foreach ( array( 'approve', 'hold', 'spam', 'trash', 'delete' ) as $status ) {
			$first = $add( 0 );
			$add( $add( $first ) );
			'delete' === $status ? wp_delete_comment( $first, true ) : wp_set_comment_status( $first, $status );
		}`,
		[id, threads],
	);

	const page = await (await fetch(`${wp.url}/?p=${id}`)).text();
	const shown = [...page.matchAll(/id="comment-(\d+)"/g)].map((found) => Number(found[1]));

	expect(shown).toHaveLength(threads ? 6 : 12);
	expect(new Set((await sync(id)).comments.items.map((each) => each.id))).toEqual(new Set(shown));
});
