<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Notes changes to attachments. A change affects only the items that show the file, so an unused
 * upload affects none.
 */
final class MediaWatcher {

	public function __construct( private readonly ChangeTracker $tracker ) {}

	public function register(): void {
		add_action( 'add_attachment', $this->added( ... ) );
		add_action( 'attachment_updated', $this->updated( ... ), 10, 3 );
		add_action( 'delete_attachment', $this->changed( ... ) );
		add_action( 'wp_media_attach_action', $this->attached( ... ), 10, 3 );
		add_filter( 'wp_update_attachment_metadata', $this->rewritten( ... ), 10, 2 );
		add_filter( 'update_attached_file', $this->rewritten( ... ), 10, 2 );

		foreach ( array( 'added_post_meta', 'updated_post_meta', 'deleted_post_meta' ) as $hook ) {
			add_action( $hook, $this->meta_changed( ... ), 10, 3 );
		}
	}

	private function added( mixed $id ): void {
		$pending = $this->tracker->pending();

		$pending->parts[ (int) $id ] = false;
		$pending->alter( Dependency::attachments( 0 ) );
		$pending->alter( Dependency::attachments( (int) wp_get_post_parent_id( (int) $id ) ) );
	}

	private function updated( mixed $id, mixed $after, mixed $before ): void {
		if ( ! $after instanceof WP_Post || ! $before instanceof WP_Post ) {
			return;
		}

		if ( self::shown( $after ) !== self::shown( $before ) ) {
			$this->changed( $id );
		}

		if ( $after->post_parent !== $before->post_parent ) {
			$pending = $this->tracker->pending();
			$pending->alter(
				Dependency::attachments( $after->post_parent ),
				Dependency::attachments( $before->post_parent )
			);
		}
	}

	/**
	 * The Attach and Detach links of the media list, which write with SQL.
	 */
	private function attached( mixed $action, mixed $id, mixed $parent ): void {
		$this->tracker->pending()->alter( Dependency::attachments( (int) $parent ) );
	}

	/**
	 * Notes a file that may have been replaced. Its meta can stay the same, and then no action fires.
	 */
	private function rewritten( mixed $value, mixed $id = 0 ): mixed {
		$this->changed( $id );

		return $value;
	}

	private function meta_changed( mixed $meta_id, mixed $id, mixed $key ): void {
		if ( in_array( $key, Trace::FILE_META, true ) ) {
			$this->changed( $id );
		}
	}

	private function changed( mixed $id ): void {
		$pending = $this->tracker->pending();

		$pending->parts[ (int) $id ] ??= true;
		$pending->alter( Dependency::post( (int) $id ) );
		$pending->alter( Dependency::upload( (string) get_post_meta( (int) $id, '_wp_attached_file', true ) ) );
	}

	/**
	 * @return list<mixed>
	 */
	private static function shown( WP_Post $file ): array {
		return array(
			$file->post_title,
			$file->post_excerpt,
			$file->post_content,
			$file->post_status,
			$file->menu_order,
		);
	}
}
