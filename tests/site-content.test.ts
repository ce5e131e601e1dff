/** The starter, built from several kinds of site. The tests are one story, and run in order. */
import type { Browser } from '@playwright/test';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { xmlTexts } from '../client/plan/tests/content.ts';
import { expect as expectLocator, launchBrowser } from './support/browser.ts';
import { axeViolations, elements, openPage, urlsIn } from './support/pages.ts';
import { createSite, type Site } from './support/site.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

const AWKWARD = 'Tom & Jerry -- "1 < 2" </script>';
const TOKYO = `/${encodeURIComponent('東京の朝')}/`;

const PLUGINS = `
	add_shortcode( 'echoes', function () { echo 'Echoed'; } );
	add_shortcode( 'notice', function () { trigger_error( 'A notice' ); return 'Noticed'; } );
	add_shortcode( 'throws', function () { throw new Exception( 'Thrown' ); } );

	// Removes the category base, as some plugins do.
	add_filter( 'category_link', fn ( $link ) => str_replace( '/category/', '/', $link ) );

	add_action( 'init', function () {
		register_post_type( 'book', array( 'public' => true, 'label' => 'Books', 'has_archive' => 'books' ) );
		register_taxonomy( 'genre', 'book', array( 'public' => true, 'label' => 'Genres' ) );
	} );`;

const CONTENT = `
	wp_set_current_user( 1 );
	$add = fn ( $title, $fields = array() ) => wp_insert_post(
		wp_slash( $fields + array( 'post_title' => $title, 'post_status' => 'publish', 'post_content' => 'Words' ) )
	);

	$tied = array_map(
		fn ( $number ) => $add( "Tied $number", array( 'post_date' => '2020-01-01 09:00:00' ) ),
		range( 1, 30 )
	);
	stick_post( $tied[6] );

	$tokyo = $add( '東京の朝' );
	$about = $add( 'About', array( 'post_type' => 'page' ) );
	$add( $args, array( 'post_name' => 'awkward' ) );
	$add( 'Locked', array( 'post_password' => 'open', 'post_content' => 'SECRET', 'post_excerpt' => 'SECRET' ) );
	$add( 'Draft', array( 'post_status' => 'draft', 'post_content' => 'SECRET' ) );
	$add( 'Private', array( 'post_status' => 'private', 'post_content' => 'SECRET' ) );
	$add( 'Pattern', array( 'post_type' => 'wp_block', 'post_content' => 'SECRET' ) );
	$add( 'Links', array( 'post_content' => sprintf(
		'<a id="tokyo" href="%s">1</a> <a id="by-id" href="/cms/?p=%d">2</a> <a id="about" href="/cms/about/">3</a>',
		get_permalink( $tokyo ),
		$tied[0]
	) ) );

	foreach ( array( 'echoes', 'notice', 'throws' ) as $shortcode ) {
		$add( $shortcode, array( 'post_content' => "Before [$shortcode]" ) );
	}

	$news = wp_insert_term( 'News', 'category' )['term_id'];
	wp_set_post_categories( $tokyo, array( $news ) );
	$add( 'News post', array( 'post_name' => 'news' ) );
	$add( 'News page', array( 'post_name' => 'news', 'post_type' => 'page' ) );

	wp_set_object_terms( $add( 'Moby', array( 'post_type' => 'book' ) ), 'Sea', 'genre' );
	wp_update_post( array( 'ID' => $add( 'Former' ), 'post_name' => 'renamed' ) );`;

let wp: WordPress;
let site: Site;
let browser: Browser;

const hrefOf = (path: string, id: string) =>
	elements(site.read(path), 'a').find((link) => link.id === id).href;
const headings = (path: string, level: string) =>
	elements(site.read(path), level).map((heading) => heading.text().trim());

beforeAll(async () => {
	wp = await startWordPress({ subfolder: 'cms', constants: { DISABLE_WP_CRON: true } });
	site = await createSite({ wp });
	browser = await launchBrowser();
});

afterAll(async () => {
	await browser?.close();
	await site?.stop();
	await wp?.stop();
});

describe('a site with nothing published', () => {
	let server: Awaited<ReturnType<Site['serve']>>;

	beforeAll(async () => {
		server = await site.serve();
	});

	afterAll(() => server?.stop());

	test('says so on the home page and the index, under the usual header', async () => {
		const page = await openPage(browser);

		await page.goto(site.url);
		await expectLocator(page.getByRole('heading', { name: 'No posts yet' })).toBeVisible();
		await page.getByRole('banner').getByRole('link', { name: 'Blog' }).click();
		await expectLocator(page).toHaveURL(`${site.url}/blog/`);
		await expectLocator(page.getByRole('heading', { name: 'No posts yet' })).toBeVisible();
		expect(await axeViolations(page)).toEqual([]);
	});

	test('previews a draft under a banner, and shows nothing of it for an altered link', async () => {
		const draft = { title: 'Early', content: 'SECRET' };
		const { body } = await wp.rest('/wp/v2/posts', { method: 'POST', as: 'editor', body: draft });

		await wp.php('( new Chisel\\Settings\\Settings() )->update( $args );', {
			preview_url: site.url,
		});

		const link = await wp.rest('/chisel/v1/preview-link', {
			method: 'POST',
			as: 'editor',
			body: { id: body.id },
		});
		const page = await openPage(browser);

		await page.goto(link.body.url);
		await expectLocator(page.getByRole('complementary', { name: 'Preview' })).toBeVisible();
		await expectLocator(page.getByText('SECRET')).toBeVisible();
		expect(await axeViolations(page)).toEqual([]);

		await page.goto(link.body.url.replace('token=', 'token=1'));
		await expectLocator(page.locator('h1')).toHaveText('This preview link does not work');
		await expectLocator(page.locator('meta[name=robots]')).toHaveAttribute('content', 'noindex');
		expect(await page.content()).not.toMatch(/SECRET|Early|canonical/);
		expect(await axeViolations(page)).toEqual([]);
	});
});

describe('awkward content, from WordPress in /cms with a block theme', () => {
	let log: string;

	beforeAll(async () => {
		wp.muPlugin('content', PLUGINS);
		await wp.php(CONTENT, AWKWARD);
		log = await site.build();
	});

	test('a Japanese title gives one folder with the decoded name, and links encoded once', () => {
		const pages = site.files().filter((path) => path.endsWith('.html'));

		expect(pages.filter((path) => /東京|%/.test(path))).toEqual(['/東京の朝/index.html']);
		expect(hrefOf('/links/', 'tokyo')).toBe(TOKYO);
		expect(pages.flatMap((path) => urlsIn(path, site.read(path))).join()).not.toContain('%25');
	});

	test('a title full of syntax is real characters in <title>, both feeds and JSON-LD', () => {
		const html = site.read('/awkward/');
		const { headline } = JSON.parse(elements(html, 'script')[0].text());

		// WordPress curls the quotes and the dash.
		expect(headline).toMatch(/^Tom & Jerry \S+ .1 < 2. <\/script>$/);
		expect(elements(html, 'title')[0].text()).toContain(headline);
		expect(xmlTexts(site.read('/feed.xml'), 'title')).toContain(headline);
		expect(JSON.parse(site.read('/feed.json')).items).toContainEqual(
			expect.objectContaining({ title: headline }),
		);
	});

	test('30 posts of one date, one of them sticky, each appear once across the pages', () => {
		const later = site.files().filter((path) => path.startsWith('/blog/page/'));
		const titles = ['/blog/', ...later].flatMap((path) => headings(path, 'h2'));
		const tied = titles.filter((title) => title.startsWith('Tied'));

		expect(titles[0]).toBe('Tied 7');
		expect(tied).toHaveLength(30);
		expect(new Set(tied).size).toBe(30);
	});

	test('a protected post shows a notice, and no hidden text is in any file', () => {
		expect(headings('/locked/', 'h2')).toEqual(['This content is protected', 'Related posts']);
		expect(site.read('/locked/')).not.toContain('data-pagefind-body');
		expect(site.files().filter((path) => site.read(path).includes('SECRET'))).toEqual([]);
	});

	test('shortcodes that echo, warn or throw harm no page, and a warning names the item', () => {
		expect(site.read('/notice/')).toContain('Noticed');
		expect(site.read('/echoes/')).toContain('Before');
		expect(site.has('/throws/')).toBe(true);
		expect(log).toContain('/throws/');
	});

	test('of a page, a post and a category called news, the page wins, with warnings', () => {
		expect(headings('/news/', 'h1')).toEqual(['News page']);
		expect(log).toMatch(/page "News page".*post "News post"/);
		expect(log).toMatch(/page "News page".*category "News"/);
	});

	test('links by ID and links into /cms go to the paths of their items', () => {
		expect(hrefOf('/links/', 'by-id')).toBe('/tied-1/');
		expect(hrefOf('/links/', 'about')).toBe('/about/');
		expect(headings('/about/', 'h1')).toEqual(['About']);
	});

	test('with no classic menu the site still has its navigation', () => {
		const header = site.read('/404.html').split('<main')[0]!;

		expect(elements(header, 'a').map(({ href }) => href)).toEqual(
			expect.arrayContaining(['/about/', '/blog/']),
		);
	});

	test('a custom type and its taxonomy have archives', () => {
		expect(headings('/books/', 'h2')).toEqual(['Moby']);
		expect(headings('/genre/sea/', 'h2')).toEqual(['Moby']);
	});

	test('a changed slug redirects', () => {
		expect(site.read('/_redirects')).toContain('\n/former/ /renamed/ 301\n');
		expect(site.read('/.htaccess')).toContain('^former/?$ /renamed/');
	});
});

describe('with plain permalinks, right to left, under a base, with search off', () => {
	beforeAll(async () => {
		wp.muPlugin(
			'arabic',
			`
			add_filter( 'locale', fn () => 'ar' );
			add_filter( 'gettext_with_context', fn ( $text, $_, $context ) => 'text direction' === $context ? 'rtl' : $text, 10, 3 );`,
		);
		await wp.php(`$GLOBALS['wp_rewrite']->set_permalink_structure( '' );`);
		site.write(
			'astro.config.ts',
			site
				.read('/../astro.config.ts')
				.replace('integrations:', "base: '/docs', integrations:")
				.replace('view:', 'search: false, view:'),
		);
		await site.build();
	});

	test('each item has its own path, and the index has its pages', () => {
		expect(headings('/blog/tied-1/', 'h1')).toEqual(['Tied 1']);
		expect(headings('/blog/news/', 'h1')).toEqual(['News post']);
		expect(headings('/book/moby/', 'h1')).toEqual(['Moby']);
		expect(headings('/blog/page/2/', 'h2')).toHaveLength(10);
	});

	test('every link of the index carries the base, and leads to a file', () => {
		const paths = urlsIn('/blog/', site.read('/blog/')).filter((url) => url.startsWith('/'));

		expect(paths.length).toBeGreaterThan(10);

		for (const path of paths) {
			expect(path).toMatch(/^\/docs\//);
			expect(site.has(decodeURI(path.slice('/docs'.length))), path).toBe(true);
		}
	});

	test('pages state their language and direction', () => {
		expect(elements(site.read('/'), 'html')[0]).toMatchObject({ lang: 'ar', dir: 'rtl' });
	});

	test('there is no search page, link or index', () => {
		expect(site.files().filter((path) => /^\/(search|pagefind)\//.test(path))).toEqual([]);
		expect(site.read('/404.html')).not.toContain('/search/');
	});
});
