<?php

declare(strict_types=1);

namespace Chisel\Items;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the pictures, files and embeds of a post that its page does not show.
 *
 * It compares names and not URLs, because plugins move files to other hosts, sizes and formats.
 */
final class HiddenMedia {

	/** Takes the name of a linked file, less its size and its extension, and then the extension. */
	private const FILE = '#(/[^/\s"\'<>?\#]+?)(?:-\d+x\d+|-scaled|-rotated)*\.(\w{2,4})(?=[\s"\'<\]?\#]|$)#';

	/** Takes the last part of a frame's URL, or of one that stands alone to be embedded. That is mostly a video's ID. */
	private const EMBED = '#(?:^\s*|<p>|\[embed[^\]]*\]|<iframe\s[^>]*?src=["\'])https?://[^\s"\'<]+?(?:/|[?&]v=)'
		. '([\w-]{5,})/?(?:(?:\?(?!v=)|&)[^\s"\'<]*)?(?:["\'<\[]|\s*$)#m';

	/**
	 * Gives the name of each that is missing.
	 *
	 * @param string $saved    The post's content as it is saved.
	 * @param string $rendered The same as a visitor gets it.
	 * @return array<string>
	 */
	public static function names( string $saved, string $rendered ): array {
		// A block's attributes name files that it does not show.
		$saved = (string) preg_replace( '/<!--.*?-->/s', '', $saved );

		preg_match_all( self::FILE, $saved, $files, PREG_SET_ORDER );
		preg_match_all( self::EMBED, $saved, $embeds );

		$is_media = static fn ( array $file ): bool =>
			! in_array( wp_ext2type( $file[2] ), array( null, 'code' ), true );
		$names    = array_column( array_filter( $files, $is_media ), 1 );

		// Some services' players do not repeat the URL, so an embed is missing only if a player is.
		if ( count( $embeds[1] ) > preg_match_all( '/<(iframe|blockquote)\b/i', $rendered ) ) {
			array_push( $names, ...$embeds[1] );
		}

		return array_diff( $names, self::found_in( $rendered, $names ) );
	}

	/**
	 * @param array<string> $names From `names()`.
	 * @return array<string> Those that the HTML holds.
	 */
	public static function found_in( string $html, array $names ): array {
		$html     = $names ? rawurldecode( $html ) : '';
		$is_found = static fn ( string $name ): bool =>
			(bool) preg_match( '/' . preg_quote( rawurldecode( $name ), '/' ) . '(?![a-z\d])/i', $html );

		return array_filter( $names, $is_found );
	}
}
