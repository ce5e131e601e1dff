<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Database;
use Chisel\Support\Text;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;

defined( 'ABSPATH' ) || exit;

/**
 * Describes the images that an item names by ID: its featured image, and those in its fields.
 */
final class Images {

	/** The most numbers of one item's fields that are looked up. */
	private const MAX_IDS = 500;

	/**
	 * @return array<string, mixed>|null Null when the attachment is no image, or has no file.
	 */
	public static function of( int $id, Trace $trace ): ?array {
		if ( $id <= 0 ) {
			return null;
		}

		$trace->add( Dependency::post( $id ) );

		$is_image = wp_attachment_is_image( $id ) || 'image/svg+xml' === get_post_mime_type( $id );
		$url      = $is_image ? wp_get_attachment_url( $id ) : false;

		if ( ! $url ) {
			return null;
		}

		$size = wp_get_attachment_metadata( $id ) ?: array();

		return array(
			'url'     => $url,
			'alt'     => Text::decode( (string) get_post_meta( $id, '_wp_attachment_image_alt', true ) ),
			'caption' => Text::plain( (string) wp_get_attachment_caption( $id ) ),
			'width'   => (int) ( $size['width'] ?? 0 ) ?: null,
			'height'  => (int) ( $size['height'] ?? 0 ) ?: null,
		);
	}

	/**
	 * Gives the images whose IDs are among an item's fields.
	 *
	 * Only the public site knows which numbers are meant as images. So that a price cannot give a
	 * draft's image away, an image counts only if `wp/v2/media` shows it, or it is the item's own.
	 *
	 * @return array<int, array<string, mixed>> By ID.
	 */
	public static function in_fields( mixed $fields, int $item, Trace $trace ): array {
		global $wpdb;

		$ids = array_slice( array_unique( self::numbers( $fields ) ), 0, self::MAX_IDS );

		if ( ! $ids ) {
			return array();
		}

		$rows   = Database::rows(
			"SELECT ID, post_type, post_parent FROM $wpdb->posts WHERE ID IN (%l) ORDER BY ID",
			$ids
		);
		$images = array();

		// A number that is no post's ID may yet become an upload's.
		$trace->add( ...array_map( Dependency::post( ... ), array_diff( $ids, array_column( $rows, 0 ) ) ) );

		foreach ( $rows as list( $id, $type, $parent ) ) {
			if ( 'attachment' === $type && self::is_public( (int) $id, (int) $parent, $item, $trace ) ) {
				$images[ (int) $id ] = self::of( (int) $id, $trace );
			}
		}

		return array_filter( $images );
	}

	private static function is_public( int $id, int $parent, int $item, Trace $trace ): bool {
		$trace->add( Dependency::post( $id ) );

		if ( ! $parent || $parent === $item ) {
			return ! in_array( get_post_field( 'post_status', $id, 'raw' ), array( 'private', 'trash' ), true );
		}

		$trace->add( Dependency::link( $parent ) );

		return 'publish' === get_post_status( $id );
	}

	/**
	 * @return list<int> The positive whole numbers in a value, at any depth.
	 */
	private static function numbers( mixed $value ): array {
		if ( is_array( $value ) || is_object( $value ) ) {
			return array_merge( ...array_map( self::numbers( ... ), array_values( (array) $value ) ) );
		}

		$is_id = ( is_int( $value ) || is_string( $value ) ) && preg_match( '/^[1-9]\d{0,14}$/D', (string) $value );

		return $is_id ? array( (int) $value ) : array();
	}
}
