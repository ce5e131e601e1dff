/**
 * Holds the plugin's URL scheme against the client's.
 * The tests are one story, and run in order.
 */
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { preparePreview } from '../client/prepare/preview.ts';
import { encodePath } from '../client/urls/encoding.ts';
import { pagedPath, PATHS, SEARCH_ARGUMENT } from '../client/urls/paths.ts';
import { follow } from './support/changes.ts';
import { elements } from './support/pages.ts';
import { savePost } from './support/posts.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

const SITE = 'https://www.example.com';

let wp: WordPress;

beforeAll(async () => {
	wp = await startWordPress({ subfolder: 'cms' });
	wp.muPlugin(
		'books',
		`add_action( 'init', function () {
			register_post_type( 'book', array( 'public' => true, 'has_archive' => true ) );
		} );`,
	);

	await wp.rest('/chisel/v1/settings', { as: 'admin', body: { site_url: SITE, headless: true } });

	const parent = await savePost(wp, { post_title: 'About', post_type: 'page' });

	await savePost(wp, { post_title: 'Team', post_type: 'page', post_parent: parent });
	await savePost(wp, { post_title: '東京の朝', tags_input: ['Été'] });
	await savePost(wp, { post_title: 'Walden', post_type: 'book' });
});

afterAll(() => wp?.stop());

test('both sides name the same fixed paths', async () => {
	const constants = await wp.php(
		`return ( new ReflectionClass( Chisel\\Urls\\Scheme::class ) )->getConstants();`,
	);

	expect(constants).toEqual({
		HOME: PATHS.home,
		BLOG: PATHS.blog,
		SEARCH: PATHS.search,
		PREVIEW: PATHS.preview,
		SEARCH_ASIDE: PATHS.searchAside,
		RSS: PATHS.rss,
		ATOM: PATHS.atom,
		CORE_FEEDS: expect.any(Array),
		SITEMAP: PATHS.sitemap,
		STATUS: PATHS.manifest,
		SEARCH_ARGUMENT,
	});
	expect(await wp.php(`return Chisel\\Urls\\Scheme::page( '/blog/', 3 );`)).toBe(
		pagedPath('/blog/', 3),
	);
});

test('both sides encode any path alike', async () => {
	const texts = fc.oneof(fc.string(), fc.string({ unit: 'grapheme' }));
	const paths = fc.sample(texts, { seed: 1, numRuns: 300 }).map((text) => `/${text}/`);

	expect(await wp.php(`return array_map( 'Chisel\\Urls\\Scheme::encode', $args );`, paths)).toEqual(
		paths.map(encodePath),
	);
});

test.for(['', '/%postname%.html', '/%year%/%monthnum%/%postname%/', '/archives/%post_id%'])(
	"under the permalinks '%s', WordPress redirects an address to where the client points a link to it",
	async (structure) => {
		await wp.php(`$GLOBALS['wp_rewrite']->set_permalink_structure( $args );`, structure);

		const urls = await wp.php<string[]>(
			`flush_rewrite_rules();
			$posts = get_posts( array( 'post_type' => 'any' ) );

			return array(
				...array_map( 'get_permalink', $posts ),
				...array_map( 'get_term_link', get_terms( array( 'taxonomy' => array( 'category', 'post_tag' ) ) ) ),
				get_post_type_archive_link( 'book' ),
				home_url( '/' ),
				get_feed_link(),
				get_feed_link( 'atom' ),
				html_entity_decode( get_category_feed_link( 1 ) ),
				get_author_posts_url( 1 ),
				html_entity_decode( get_author_feed_link( 1 ) ),
				get_year_link( 0 ),
				get_month_link( 0, 0 ),
				get_search_link( 'tom jerry' ),
				get_sitemap_url( 'index' ) ?: home_url( '/?sitemap=index' ),
			);`,
		);

		const { items, site } = await follow(wp.url);
		const content = urls.map((url) => `<a href="${url}">Link</a>`).join('');
		const { body } = await preparePreview(
			{ ...[...items.values()][0]!, content },
			{
				options: { wordpressUrl: wp.url, origin: SITE, base: '', mediaHosts: [] },
				site: site!,
				blocks: { unmarked: [], sources: {} },
				words: { tags: {} },
				items: [...items.values()],
			},
		);

		const redirects = [];

		for (const url of urls) {
			redirects.push((await fetch(url, { redirect: 'manual' })).headers.get('location'));
		}

		expect(urls).toHaveLength(17);
		expect(redirects).toEqual(elements(body.html, 'a').map(({ href }) => SITE + href));
	},
);
