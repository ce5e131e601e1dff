<?php

declare(strict_types=1);

namespace Chisel\Preview;

use Chisel\Support\Hooks;
use WP_Query;

defined( 'ABSPATH' ) || exit;

/**
 * Makes a visit's page show an item as if it were published now, with a user's unsaved edits.
 */
final class PreviewOverlay {

	/**
	 * @param int $item The post.
	 * @param int $user Whose edits to show; 0 for none.
	 */
	public function __construct( private readonly int $item, private readonly int $user ) {}

	public function register(): void {
		add_action( 'wp_loaded', $this->lay_over( ... ), PHP_INT_MIN );
	}

	private function lay_over(): void {
		$post = get_post( $this->item );

		if ( ! $post ) {
			return;
		}

		$edits = $this->user ? ( new UnsavedEdits() )->of( $post, $this->user ) : new Edits();
		$copy  = $edits->copy_of( $post );

		$copy->post_status = 'publish';

		$is_item = fn ( mixed $post ): bool => (int) ( $post->ID ?? $post ) === $this->item;
		$swap    = static fn ( mixed $found ): mixed => $is_item( $found ) ? $copy : $found;

		add_filter(
			'posts_results',
			static function ( mixed $posts, WP_Query $query ) use ( $swap ): mixed {
				if ( ! $query->is_main_query() ) {
					return $posts;
				}

				// The copy must not reach the object cache.
				$query->set( 'cache_results', false );

				return array_map( $swap, (array) $posts );
			},
			PHP_INT_MIN,
			2
		);

		// Nor may a plugin keep what it makes of unsaved work in the item's meta, where the live page would find it.
		$refuse_write = static fn ( mixed $check, mixed $id ): mixed => $is_item( $id ) ? true : $check;

		$as_published = static fn ( mixed $status, mixed $post ): mixed => $is_item( $post ) ? 'publish' : $status;

		Hooks::add( $edits->filters( $post ) );
		Hooks::add(
			array(
				'get_post_status'      => $as_published,
				'add_post_metadata'    => $refuse_write,
				'update_post_metadata' => $refuse_write,
			)
		);
	}
}
