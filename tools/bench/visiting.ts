import pMap from 'p-map';
import { type Blog, forgetRendered, startBlog } from './blog.ts';
import { editedPost, editing } from './edits.ts';
import { readChanges } from './reading.ts';
import { type Row, slower } from './rows.ts';
import { race } from './timing.ts';

/** A plugin that hooks the front end, so that every item is visited, and puts 60 KB of CSS on each page. */
const PLUGIN = `
	add_filter( 'the_content', fn ( $content ) => "<div class='built'>$content</div>" );
	add_action( 'wp_enqueue_scripts', function () {
		wp_register_style( 'builder', false );
		wp_enqueue_style( 'builder' );
		wp_add_inline_style( 'builder', str_repeat( '.built .widget{margin:0 auto}', 2000 ) );
	} );`;

/** As many requests at once as the plugin makes. */
const CONCURRENCY = 4;

/**
 * Measures a site whose items are visited: its first sync beside a plain crawl of the same pages, and
 * an edit beside the same edit by direct render plus one page view.
 */
export async function visiting(posts: number): Promise<Row[]> {
	const [visited, direct] = [await startBlog(posts), await startBlog(posts)];
	const numbers = Array.from({ length: posts }, (_, index) => index + 1);

	visited.wp.muPlugin('builder', PLUGIN);
	direct.wp.muPlugin('builder', `${PLUGIN} add_filter( 'chisel_visits_item', '__return_false' );`);

	const reads = await race(3, {
		crawl: {
			run: () => pMap(numbers, (post) => view(visited, post), { concurrency: CONCURRENCY }),
		},
		sync: { before: () => forgetRendered(visited.wp), run: () => readChanges(visited) },
	});

	await visited.site.serve();
	await direct.site.serve();

	const idle = (): Promise<unknown> => Promise.all([visited.site.idle(), direct.site.idle()]);
	const edits = await race(31, {
		visited: { before: idle, run: await editing({ ...visited, url: visited.site.url }) },
		direct: { before: idle, run: await editing({ ...direct, url: direct.site.url }) },
		view: { before: idle, run: () => view(visited, editedPost(visited)) },
	});

	await Promise.all([visited, direct].flatMap(({ wp, site }) => [wp.stop(), site.stop()]));

	return [
		slower(`visit ${posts} posts, against a crawl of their pages`, reads.sync, reads.crawl, 1.3),
		slower(
			'a visited edit, against a direct one plus a page view',
			edits.visited,
			edits.direct + edits.view,
			1,
		),
	];
}

/** Loads a post's page in WordPress. */
async function view({ wp }: Blog, post: number): Promise<void> {
	const response = await fetch(`${wp.url}/post-${post}/`);

	if (!(await response.text()).includes('built')) {
		throw new Error(`WordPress answered for post ${post} with ${response.status}.`);
	}
}
