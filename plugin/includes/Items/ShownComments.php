<?php

declare(strict_types=1);

namespace Chisel\Items;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what WordPress's own page gives a visitor of an item's discussion.
 */
final class ShownComments {

	/**
	 * @param bool             $has_list Whether the page shows comments.
	 * @param CommentForm|null $form     Null when the page offers no way to comment.
	 */
	public function __construct( public readonly bool $has_list, public readonly ?CommentForm $form ) {}

	/**
	 * Whether the theme can show comments. A blank theme cannot, so its pages tell nothing of them.
	 */
	public static function is_in_theme(): bool {
		$files = array( 'comments.php', 'templates/single.html', 'templates/singular.html' );

		return (bool) array_filter( array_map( 'get_theme_file_path', $files ), 'file_exists' );
	}
}
