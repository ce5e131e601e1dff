<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Text;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;

defined( 'ABSPATH' ) || exit;

/**
 * Follows the uploaded files that an item links or shows.
 *
 * A file can be replaced or deleted while the item stays the same. The item's `mediaStamp` then
 * changes, which tells the client to ask for its files again.
 */
final class UploadLinks {

	/**
	 * Gives a hash of the files' sizes and times; null when the item has no such file.
	 *
	 * @param array<string, mixed> $item  The Item.
	 * @param Trace                $trace Told of the files.
	 */
	public static function stamp( array $item, Trace $trace ): ?string {
		$uploads = wp_get_upload_dir();
		$folder  = preg_quote( (string) wp_parse_url( $uploads['baseurl'], PHP_URL_PATH ), '#' );
		$data    = array_filter(
			array( $item['fields'], $item['fieldImages'] ?? null, $item['enclosure'] ?? null ),
			'is_array'
		);
		$fields  = $data ? Text::json( $data ) : '';

		// A URL follows an attribute's name, `url(`, or the colon or bracket before a string of JSON.
		$start = '(?:\s(?:href|src|poster)=\\\\?["\']|url\(["\']?|[:\[,]")';

		preg_match_all( "#{$start}[^\"'()<>\s]*?$folder/([^\"'?\#\\\\)]+)#", $item['content'] . $fields, $links );

		$paths = array_map( 'rawurldecode', $links[1] );

		$trace->add( ...array_map( Dependency::upload( ... ), $paths ) );

		// The featured image is followed as an attachment.
		if ( preg_match( "#$folder/([^?\#]+)#", (string) $item['image'], $featured ) ) {
			$paths[] = rawurldecode( $featured[1] );
		}

		$facts = array();

		foreach ( array_unique( $paths ) as $path ) {
			$file = "{$uploads['basedir']}/$path";

			if ( 0 === validate_file( $path ) && ! str_contains( $path, "\0" ) && is_file( $file ) ) {
				$facts[] = array( $path, filesize( $file ), filemtime( $file ) );
			}
		}

		return $paths ? substr( md5( Text::json( $facts ) ), 0, 12 ) : null;
	}
}
