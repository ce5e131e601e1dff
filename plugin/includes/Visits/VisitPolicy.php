<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Settings\Settings;
use Chisel\Support\Owner;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Urls\Languages;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Decides which pages are visited. The rest are rendered directly, which is many times faster.
 */
final class VisitPolicy {

	/** The hooks in which code can hide a page, replace it, or change its content. */
	private const PAGE_HOOKS = array(
		'do_parse_request',
		'request',
		'parse_request',
		'parse_query',
		'pre_get_posts',
		'posts_where',
		'posts_clauses',
		'posts_pre_query',
		'posts_results',
		'the_posts',
		'pre_handle_404',
		'wp_headers',
		'send_headers',
		'wp',
		'template_redirect',
		'template_include',
		'single_template',
		'page_template',
		'singular_template',
		'get_header',
		'the_post',
		'the_content',
		'pre_render_block',
		'render_block_data',
		'render_block',
		'render_block_core/post-content',
	);

	/** The hooks in which a plugin sets a page's title, description or robots. */
	private const HEAD_HOOKS = array(
		'wp_head',
		'wp_robots',
		'wp_title',
		'pre_get_document_title',
		'document_title_parts',
		'document_title',
		'get_canonical_url',
	);

	/** The hooks in which a plugin adds styles. */
	private const STYLE_HOOKS = array( 'wp_enqueue_scripts', 'wp_print_styles', 'wp_footer' );

	public function __construct( private readonly Settings $settings, private readonly AnonymousRequest $anonymous ) {}

	/**
	 * Whether items are visited, unless a filter says otherwise.
	 */
	public function is_on(): bool {
		return match ( $this->settings->get( 'render_method' ) ) {
			'visit'  => true,
			'direct' => false,
			default  => VisitState::get( 'needed' )
				|| $this->anonymous->once( 'hooked', self::is_front_end_hooked( ... ) ),
		};
	}

	public function visits( WP_Post $post ): bool {
		/**
		 * Filters whether an item is visited, or rendered directly.
		 *
		 * @param bool    $visits What the setting, and the site's hooks, make of it.
		 * @param WP_Post $post   The item.
		 */
		return (bool) apply_filters( 'chisel_visits_item', $this->is_on(), $post );
	}

	/**
	 * Whether the home page and archives are visited for their heads.
	 */
	public function visits_archives(): bool {
		return $this->is_on() && Owner::Plugin->hooks( 'wp', 'template_redirect', ...self::HEAD_HOOKS );
	}

	/**
	 * Notes whether the front end is hooked now, and says whether that has changed, as when code was deployed.
	 */
	public function has_changed(): bool {
		$needed = self::is_front_end_hooked();

		// A plugin may add its gate only for visitors, so a request with a login cannot show that there is none.
		if (
			VisitState::get( 'needed' ) === $needed
			|| ( ! $needed && is_user_logged_in() && wp_parse_auth_cookie( '', 'logged_in' ) )
		) {
			return false;
		}

		VisitState::set( compact( 'needed' ) );

		return 'auto' === $this->settings->get( 'render_method' );
	}

	/**
	 * Whether other code hooks the front end in a way that could matter. A theme's styles and head stay behind.
	 * A multilingual plugin does, but only in the front end's own requests.
	 */
	private static function is_front_end_hooked(): bool {
		return Owner::Plugin->hooks( ...self::PAGE_HOOKS, ...self::HEAD_HOOKS, ...self::STYLE_HOOKS )
			|| Owner::Theme->hooks( ...self::PAGE_HOOKS )
			|| Languages::all();
	}
}
