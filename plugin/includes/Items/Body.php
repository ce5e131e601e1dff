<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Hooks;
use Chisel\Tracing\Guard;
use Chisel\Tracing\Loop;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Renders a post's content directly, with no visit, so that the same post always gives the same bytes.
 */
final class Body {

	public function __construct( private readonly WP_Post $post, private readonly Guard $guard ) {}

	public function render(): Markup {
		$counter = (int) wp_unique_id();
		$markup  = $this->render_once();
		$counted = $this->guard->ran_other_code() && (int) wp_unique_id() > $counter + 1;

		if ( $counted || StableNames::may_hold_others( $markup, $this->post->post_content ) ) {
			return StableNames::reconcile( $markup, $this->render_once() );
		}

		return $markup;
	}

	private function render_once(): Markup {
		$filters = new ContentFilters();
		$html    = '';

		$render = function () use ( $filters, &$html ): void {
			/** This filter is documented in wp-includes/post-template.php */
			$filter = fn (): string => (string) apply_filters( 'the_content', $this->text() );
			$html   = Loop::run( $this->post, true, static fn (): string => Hooks::during( $filters->all(), $filter ) );
		};

		// The item's blocks may add inline styles to a plugin's handle, or to the global styles.
		$plugins = preg_grep( '/^wp-/', array_keys( wp_styles()->registered ), PREG_GREP_INVERT ) ?: array();

		GeneratedCss::reset();

		// "Random" galleries keep one order.
		mt_srand( $this->post->ID ); // phpcs:ignore WordPress.WP.AlternativeFunctions

		try {
			$inline = GeneratedCss::inline_styles_of( array( 'global-styles', ...$plugins ), $render );
		} finally {
			mt_srand(); // phpcs:ignore WordPress.WP.AlternativeFunctions
		}

		$markup = GeneratedCss::markup( $filters->tidy( $html ), $inline, $filters->blocks() );

		return StableNames::renumber( $markup, $this->post->post_content );
	}

	/**
	 * Gives the text to filter. A paywall may cut it at the anchor that a page has in place of the More tag, or at
	 * the tag itself, which the REST API leaves in. So both are there.
	 */
	private function text(): string {
		$anchor = "<span id=\"more-{$this->post->ID}\"></span><!--more-->";
		$more   = '#<!-- wp:more\b.*?<!-- /wp:more -->|<!--more\b.*?-->#s';

		return (string) preg_replace( $more, $anchor, ContentFilters::as_one_page( $this->post->post_content ), 1 );
	}
}
