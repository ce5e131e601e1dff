<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Text;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Reads the audio or video file that WordPress's feed gives with a post.
 */
final class Enclosure {

	public const META = 'enclosure';

	/**
	 * Gives the post's first enclosure, since RSS allows only one.
	 *
	 * @return array{url: string, length: int, type: string}|null
	 */
	public static function of( WP_Post $post ): ?array {
		// A trace skips a read of all meta, and `MetaWatcher` follows this key for every item.
		$stored = get_post_meta( $post->ID )[ self::META ][0] ?? '';

		// The value holds the URL, the size and the type, a line each. Some plugins store the URL alone.
		list( $url, $length, $type ) = array_map(
			'trim',
			explode( "\n", Text::valid( (string) $stored ) )
		) + array( '', '', '' );

		if ( ! preg_match( '#^https?://#i', $url ) ) {
			return null;
		}

		if ( ! preg_match( '#^[\w.+-]+/[\w.+-]+#', $type, $stated ) ) {
			$stated = array(
				wp_check_filetype( (string) wp_parse_url( $url, PHP_URL_PATH ), wp_get_mime_types() )['type'],
			);
		}

		return array(
			'url'    => $url,
			'length' => max( 0, (int) $length ),
			'type'   => $stated[0] ?: 'application/octet-stream',
		);
	}
}
