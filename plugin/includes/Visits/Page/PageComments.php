<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

defined( 'ABSPATH' ) || exit;

/**
 * Watches the comments of a visited page.
 */
final class PageComments {

	/**
	 * Spares the theme its list of comments, which stays behind and can take seconds.
	 */
	public function register(): void {
		$skip_block = static fn ( mixed $html, array $block ): mixed =>
			'core/comment-template' === $block['blockName'] && ! doing_filter( 'the_content' ) ? '' : $html;

		add_filter( 'pre_render_block', $skip_block, 10, 2 );
		add_filter(
			'comments_template_query_args',
			static fn ( array $args ): array => array( 'number' => 1 ) + $args
		);
	}
}
