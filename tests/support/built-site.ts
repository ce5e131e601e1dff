/** A WordPress with some content, and its site, built and hosted as plain files. */
import { afterAll, beforeAll } from 'vitest';
import type { Browser } from '@playwright/test';
import { launchBrowser } from './browser.ts';
import { hostStatically } from './pages.ts';
import { createSite, type Site } from './site.ts';
import { startWordPress, type WordPress } from './wordpress.ts';

const PUBLISHED = `
	$query = array( 'post_type' => array( 'post', 'page' ), 'numberposts' => -1 );

	return array_map(
		fn ( $post ) => array(
			'slug' => $post->post_name,
			'path' => rawurldecode( wp_make_link_relative( get_permalink( $post ) ) ),
		),
		get_posts( $query )
	);`;

/** Makes the tree of pages the navigation. */
const USE_MENU = `
	wp_set_current_user( 1 );
	wp_insert_post( wp_slash( array(
		'post_type'    => 'wp_navigation',
		'post_status'  => 'publish',
		'post_title'   => 'Main',
		'post_content' => '<!-- wp:home-link /--><!-- wp:page-list /-->',
	) ) );`;

export interface PostFields {
	post_status: string;
	post_password: string;
	post_content: string;
}

export interface BuiltSite {
	wp: WordPress;
	site: Site;
	browser: Browser;
	/** Every item as it was written, public or not. */
	written: PostFields[];
	published: { slug: string; path: string }[];
	pathOf: (slug: string) => string;
}

/** Builds a site before the current suite, and stops it after. The result is filled in by then. */
export function useBuiltSite(addContent: (wp: WordPress) => Promise<PostFields[]>): BuiltSite {
	const built = {
		pathOf: (slug) => built.published.find((item) => item.slug === slug)!.path,
	} as BuiltSite;
	let stopHost: () => void;

	beforeAll(async () => {
		built.wp = await startWordPress({
			permalinks: '/%year%/%monthnum%/%day%/%postname%/',
			constants: { DISABLE_WP_CRON: true },
		});
		built.written = await addContent(built.wp);
		await built.wp.php(USE_MENU);
		built.published = await built.wp.php(PUBLISHED);
		built.site = await createSite({ wp: built.wp });
		await built.site.build();
		stopHost = await hostStatically(built.site);
		built.browser = await launchBrowser();
	});

	afterAll(async () => {
		await built.browser?.close();
		stopHost?.();
		await built.site?.stop();
		await built.wp?.stop();
	});

	return built;
}
