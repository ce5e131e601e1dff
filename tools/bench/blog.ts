import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { freePort } from '../ports.ts';
import { createSite, type Site } from '../site.ts';
import type { Constants } from '../wordpress/config.ts';
import { startWordPress, type WordPress } from '../wordpress/native.ts';

const GENERATE = `
	require_once ABSPATH . 'wp-admin/includes/taxonomy.php';
	require $args['file'];
	Chisel\\Bench\\generate( $args['posts'] );`;

/** A WordPress full of generated posts, and the site that it sends webhooks to. */
export interface Blog {
	posts: number;
	wp: WordPress;
	site: Site;
}

export async function startFilledWordPress(
	posts: number,
	constants: Constants,
	plugin = true,
): Promise<WordPress> {
	const wp = await startWordPress({
		constants: { DISABLE_WP_CRON: true, WP_DEBUG: false, ...constants },
		plugin,
		server: 'fpm',
	});

	await wp.php(GENERATE, { file: join(import.meta.dirname, 'generate.php'), posts });

	if (plugin) {
		await forgetRendered(wp);
	}

	return wp;
}

export async function startBlog(posts: number): Promise<Blog> {
	const port = await freePort();
	const secret = `whsec_${randomBytes(32).toString('base64')}`;
	const wp = await startFilledWordPress(posts, {
		CHISEL_SECRET: secret,
		CHISEL_WEBHOOK_URL: `http://127.0.0.1:${port}/api/rebuild`,
	});
	const site = await createSite({
		wp,
		port,
		env: { CHISEL_SECRET: secret, CHISEL_MEDIA: 'remote' },
	});

	return { posts, wp, site };
}

/** Makes WordPress forget all that it has rendered, as Rebuild does, but sends no webhook. */
export async function forgetRendered(wp: WordPress): Promise<void> {
	await wp.php(`
		remove_all_actions( 'chisel_changed' );
		( new Chisel\\Revisions\\Revisions() )->rebuild();`);
}

/** Saves a post as the block editor does: all its content, over REST, with a login cookie. */
interface Editor {
	edit: (text: string) => Promise<void>;
	/** Publishes a copy of the post under a title. */
	publish: (title: string) => Promise<void>;
	withdraw: () => Promise<void>;
}

export async function editor(wp: WordPress, post: number): Promise<Editor> {
	const { id, content, headers } = await wp.php<{
		id: number;
		content: string;
		headers: Record<string, string>;
	}>(
		`$post = get_page_by_path( $args, OBJECT, 'post' );
		$_COOKIE[ LOGGED_IN_COOKIE ] = wp_generate_auth_cookie( 1, time() + DAY_IN_SECONDS, 'logged_in' );
		wp_set_current_user( 1 );
		return array(
			'id'      => $post->ID,
			'content' => $post->post_content,
			'headers' => array(
				'cookie'     => LOGGED_IN_COOKIE . '=' . rawurlencode( $_COOKIE[ LOGGED_IN_COOKIE ] ),
				'x-wp-nonce' => wp_create_nonce( 'wp_rest' ),
			),
		);`,
		`post-${post}`,
	);

	async function save(route: string, body: object): Promise<void> {
		await wp.rest(`/wp/v2/posts${route}`, { method: 'POST', headers, body });
	}

	return {
		edit: (text) => save(`/${id}`, { content: content.replace('<p>', `<p>${text} `) }),
		publish: (title) => save('', { title, content, status: 'publish' }),
		withdraw: () => save(`/${id}`, { status: 'draft' }),
	};
}
