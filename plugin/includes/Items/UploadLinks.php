<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Render\Dependency;
use Chisel\Render\Trace;
use Chisel\Support\Text;

defined( 'ABSPATH' ) || exit;

/**
 * Follows the uploaded files that an item's content links or shows.
 *
 * A file can be replaced or deleted while the content stays the same. The item's `mediaStamp` then
 * changes, which tells the client to ask for its files again.
 */
final class UploadLinks {

	/**
	 * Gives a hash of the files' sizes and times; null when the content has no such file.
	 *
	 * @param Trace $trace Told of the files.
	 */
	public static function stamp( string $html, Trace $trace ): ?string {
		$uploads = wp_get_upload_dir();
		$folder  = preg_quote( (string) wp_parse_url( $uploads['baseurl'], PHP_URL_PATH ), '#' );

		if ( ! preg_match_all( "#\s(?:href|src)=[\"'][^\"']*?$folder/([^\"'?\#]+)#", $html, $links ) ) {
			return null;
		}

		$facts = array();

		foreach ( array_unique( array_map( 'rawurldecode', $links[1] ) ) as $path ) {
			$file = "{$uploads['basedir']}/$path";

			$trace->add( Dependency::upload( $path ) );

			if ( 0 === validate_file( $path ) && ! str_contains( $path, "\0" ) && is_file( $file ) ) {
				$facts[] = array( $path, filesize( $file ), filemtime( $file ) );
			}
		}

		return substr( md5( Text::json( $facts ) ), 0, 12 );
	}
}
