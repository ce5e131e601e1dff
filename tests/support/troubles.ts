/** The troubles that visits meet on real sites, for a test that mixes them among edits. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../../client/digest.ts';
import { type FrontReply, OBSTACLES, startFront } from './front.ts';
import { activatePlugin, breakRewriteRules, installStandIns } from './visits.ts';
import type { WordPress } from './wordpress.ts';

/** What only a member may read. */
export const HIDDEN_TEXT = 'Hidden text';

/** Gives the page of a paid post that text, which no list of posts then shows. */
const PAID_TEXT = `add_filter( 'the_content', fn ( $content ) =>
	get_post_meta( get_the_ID(), 'paid', true ) && get_queried_object_id() === get_the_ID() ? '${HIDDEN_TEXT}' : $content );`;

const PAYWALL = `add_action( 'template_redirect', fn () =>
	is_singular() && get_post_meta( get_the_ID(), 'paid', true ) && auth_redirect(), 5 );`;

const SEND_404S_HOME = `add_action( 'template_redirect', fn () => is_404() && wp_redirect( home_url( '/' ), 301 ) && exit );`;

/** Begins a trouble, whose details follow from a seed. Gives the function that ends it. */
type Trouble = (seed: number) => Promise<() => unknown> | (() => unknown);

/** Sets a WordPress up with a paywall, and with all that can go wrong. Nothing does until a trouble begins. */
export async function prepareTroubles(wp: WordPress) {
	const front = await startFront(wp);
	const setPaywallPresent = await activatePlugin(wp, 'paywall', PAYWALL);

	installStandIns(wp, 'buffers', 'page-cache');
	wp.muPlugin('paid-text', PAID_TEXT);

	// No hook fires, as when a host switches something on.
	const setOption = (name: string, value: string) =>
		wp.php(`$wpdb->replace( $wpdb->options, $args );`, { option_name: name, option_value: value });

	const inFront =
		(reply: FrontReply): Trouble =>
		(seed) => {
			const reaches = [
				() => true,
				(path: string) => path !== '/',
				(path: string) => digest(`${seed}${path}`) < '8',
			][seed % 3];

			front.answer = (path) => (reaches(path) ? reply : undefined);

			return front.open;
		};

	const buffer =
		(how: string): Trouble =>
		async () => {
			await setOption('buffer', how);

			return () => setOption('buffer', '');
		};

	const troubles: Record<string, Trouble> = {
		'a 403': inFront(OBSTACLES['a 403']),
		'a 404': inFront(OBSTACLES['a 404']),
		'a 202': inFront(OBSTACLES["SiteGround's challenge"]),
		'a 301': inFront(OBSTACLES['a redirect']),
		"a 200 that is not WordPress's": inFront(OBSTACLES['an error page with 200']),
		'a minifier': buffer('minify'),
		'a tidier': buffer('tidy'),

		'a 429'(seed) {
			let left = 2 + (seed % 6);

			front.answer = () => (left-- > 0 ? { status: 429 } : undefined);

			return front.open;
		},

		async 'a page cache'(seed) {
			await setOption('page_cache', ['plugins_loaded', 'init', 'template_redirect'][seed % 3]);

			const links = await wp.php<string[]>(`return array_map( 'get_permalink', get_posts() );`);

			await Promise.all([wp.url, ...links].map((url) => fetch(url, { redirect: 'manual' })));

			return async () => {
				await setOption('page_cache', '');
				rmSync(join(wp.dir, 'wp-content/page-cache'), { recursive: true, force: true });
			};
		},

		async 'lost rewrite rules'(seed) {
			wp.muPlugin('404s', seed % 2 ? SEND_404S_HOME : '');
			await breakRewriteRules(wp);

			return () => {
				wp.muPlugin('404s', '');

				return wp.php('flush_rewrite_rules( false );');
			};
		},

		'a missing gate'() {
			setPaywallPresent(false);

			return () => setPaywallPresent(true);
		},
	};

	return { troubles, stop: front.stop };
}
