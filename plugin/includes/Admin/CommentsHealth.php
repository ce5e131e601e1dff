<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Revisions\UsesTable;
use Chisel\Tracing\Dependency;

defined( 'ABSPATH' ) || exit;

/**
 * Says for Site Health whether readers must go to WordPress to comment.
 */
final class CommentsHealth {

	/**
	 * @return list<string> The status, the label, and the paragraphs of a result.
	 */
	public function check(): array {
		$items = UsesTable::users( array( Dependency::COMMENT_FORM ) );

		if ( ! $items ) {
			return array(
				'good',
				__( 'No plugin keeps the comment form off the public site', 'chisel' ),
				__( 'Where comments are open, readers write them without leaving the site.', 'chisel' ),
			);
		}

		/* translators: 1: a number, 2: the title of a post. */
		$where = _n(
			'%1$s page links to WordPress’s form: “%2$s”.',
			'%1$s pages link to WordPress’s form, such as “%2$s”.',
			count( $items ),
			'chisel'
		);

		return array(
			'recommended',
			__( 'Readers go to WordPress to write a comment', 'chisel' ),
			__(
				'A plugin or the theme adds its own fields or script to the comment form, and could take a comment without them for spam. So the public site links to WordPress’s form, and readers come back once they have sent it.',
				'chisel'
			),
			sprintf( $where, number_format_i18n( count( $items ) ), wp_strip_all_tags( get_the_title( $items[0] ) ) ),
			__(
				'To have the form on the public site, switch off what adds to it. If comments arrive without those additions, say so with the filter chisel_links_to_comment_form.',
				'chisel'
			),
		);
	}
}
