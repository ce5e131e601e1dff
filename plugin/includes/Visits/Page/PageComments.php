<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Items\CommentForm;
use Chisel\Items\ShownComments;
use Chisel\Support\Hooks;
use WP_Comment;
use WP_Comment_Query;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Finds out whether a visited page gives a visitor its comments, and which form.
 *
 * The theme's list stays behind and can take seconds, so the theme gets only a few comments, each with a mark.
 * However a paywall hides the list, no mark then reaches the page.
 */
final class PageComments {

	private const ATTRIBUTE = 'data-chisel-comment';

	private const MARK = '<span ' . self::ATTRIBUTE . '></span>';

	/** Pingbacks come last, because themes print none of their text. */
	private const SAMPLE = array(
		'number'       => 3,
		'offset'       => 0,
		'paged'        => 1,
		'hierarchical' => false,
		'orderby'      => 'comment_type',
		'order'        => 'ASC',
	);

	/** Whether the template has come to a list of comments. */
	private bool $has_list = false;

	/** @var array<string> The scripts that were enqueued before the form. */
	private array $scripts = array();

	private bool $has_form_script = false;

	public function register(): void {
		add_filter( 'comments_template_query_args', $this->sample_for_template( ... ), PHP_INT_MAX );
		add_filter( 'register_block_type_args', $this->sample_for_block( ... ), PHP_INT_MAX, 2 );
		add_filter( 'comment_class', self::mark_pingbacks( ... ), PHP_INT_MIN );
		add_action( 'comment_form_before', $this->begin_form( ... ), PHP_INT_MIN );
		add_action( 'comment_form_after', $this->end_form( ... ), PHP_INT_MAX );
	}

	/**
	 * Reads the page. Call this before the item is rendered, or its own comments would get marks.
	 *
	 * @param string $sent The page as it left WordPress.
	 * @return ShownComments|null Null when the theme has no place for comments on any page.
	 */
	public function read( string $sent, WP_Post $post ): ?ShownComments {
		remove_filter( 'get_comment_text', array( self::class, 'mark' ), PHP_INT_MIN );

		if ( ! $this->has_list && ! ShownComments::is_in_theme() ) {
			return null;
		}

		return new ShownComments(
			str_contains( $sent, self::ATTRIBUTE ),
			CommentForm::in( $sent, $post, $this->has_form_script )
		);
	}

	/**
	 * Marks the text of the item's comments. An excerpt, as in a sidebar, loses the mark with its other tags.
	 */
	public static function mark( mixed $text, mixed $comment = null ): mixed {
		$is_items = $comment instanceof WP_Comment && get_queried_object_id() === (int) $comment->comment_post_ID;

		return $is_items && ! doing_filter( 'the_content' ) ? $text . self::MARK : $text;
	}

	/**
	 * Marks a list that has only pingbacks, and so no text, by their class.
	 */
	private static function mark_pingbacks( mixed $classes ): mixed {
		$types = array_column( (array) $GLOBALS['wp_query']->comments, 'comment_type' );

		$has_only_pingbacks = $types && ! array_diff( $types, array( 'pingback', 'trackback' ) );

		if ( ! $has_only_pingbacks || doing_filter( 'the_content' ) ) {
			return $classes;
		}

		return array_merge( (array) $classes, array( self::ATTRIBUTE ) );
	}

	/**
	 * Notes that a list begins, and says whether it is the template's. A list in the content is published as it is.
	 */
	private function begin_list(): bool {
		if ( doing_filter( 'the_content' ) ) {
			return false;
		}

		$this->has_list = true;

		add_filter( 'get_comment_text', array( self::class, 'mark' ), PHP_INT_MIN, 2 );

		return true;
	}

	/**
	 * @param array<string, mixed> $args Those of a comment query.
	 * @return array<string, mixed>
	 */
	private function sample_for_template( array $args ): array {
		return $this->begin_list() ? self::sample( $args ) : $args;
	}

	/**
	 * @param array<string, mixed> $args Those of a block type.
	 * @return array<string, mixed>
	 */
	private function sample_for_block( array $args, string $name ): array {
		if ( 'core/comment-template' !== $name || ! isset( $args['render_callback'] ) ) {
			return $args;
		}

		$render  = $args['render_callback'];
		$filters = array(
			'pre_get_comments'   => static function ( WP_Comment_Query $query ): void {
				$query->query_vars = self::sample( $query->query_vars );
			},
			// The block asks for each comment's replies.
			'comments_pre_query' => static fn ( mixed $comments, WP_Comment_Query $query ): mixed =>
				$query->query_vars['parent'] && ! $query->query_vars['count'] ? array() : $comments,
		);

		$args['render_callback'] = fn ( mixed ...$given ): mixed =>
			Hooks::during( $this->begin_list() ? $filters : array(), static fn (): mixed => $render( ...$given ) );

		return $args;
	}

	/**
	 * @param array<string, mixed> $args Those of a comment query.
	 * @return array<string, mixed>
	 */
	private static function sample( array $args ): array {
		$is_of_threads = ! empty( $args['hierarchical'] ) && empty( $args['parent'] );

		return self::SAMPLE + ( $is_of_threads ? array( 'parent' => 0 ) : array() ) + $args;
	}

	private function begin_form(): void {
		$this->scripts = CommentForm::scripts();
	}

	private function end_form(): void {
		$this->has_form_script = $this->has_form_script || array_diff( CommentForm::scripts(), $this->scripts );
	}
}
