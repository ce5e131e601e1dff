<?php

declare(strict_types=1);

namespace Chisel\Site;

use WP_Http;

defined( 'ABSPATH' ) || exit;

/**
 * Reads stylesheets from the disk, and makes their relative URLs absolute, so that the CSS works
 * from any address.
 */
final class StyleFiles {

	/**
	 * One of core's stylesheets, by its path below wp-includes, without `.css`.
	 */
	public static function core( string $name ): string {
		$direction = is_rtl() ? '-rtl' : '';

		foreach ( array( "$name$direction.min.css", "$name$direction.css", "$name.min.css", "$name.css" ) as $file ) {
			if ( is_readable( ABSPATH . WPINC . "/$file" ) ) {
				return self::read( ABSPATH . WPINC . "/$file", includes_url( $file ) );
			}
		}

		return '';
	}

	/**
	 * Registered stylesheets, each after those that it needs, with their inline rules. Core's are
	 * left out, and so are those on other hosts.
	 *
	 * @param array<string>       $handles From `wp_register_style()`.
	 * @param array<string, true> $seen    Handles to skip.
	 */
	public static function registered( array $handles, array &$seen = array() ): string {
		$css = array();

		foreach ( $handles as $handle ) {
			$style = wp_styles()->registered[ $handle ] ?? null;

			if ( ! $style || isset( $seen[ $handle ] ) ) {
				continue;
			}

			$seen[ $handle ] = true;

			$url  = is_string( $style->src ) ? (string) strtok( $style->src, '?' ) : '';
			$file = self::file( $url, (string) ( $style->extra['path'] ?? '' ) );
			$text = $file ? self::read( $file, set_url_scheme( $url ) ) : '';

			$has_media = is_string( $style->args ) && ! in_array( $style->args, array( '', 'all' ), true );

			$css[] = self::registered( $style->deps, $seen );
			$css[] = $text && $has_media ? "@media $style->args{{$text}}" : $text;
			$css[] = self::join( (array) ( $style->extra['after'] ?? array() ) );
		}

		return self::join( $css );
	}

	/**
	 * @param array<mixed> $parts Some may be empty.
	 */
	public static function join( array $parts ): string {
		$trimmed = array_map( static fn ( mixed $part ): string => trim( (string) $part ), $parts );

		return implode( "\n", array_filter( $trimmed ) );
	}

	/**
	 * The file behind a URL of a plugin or a theme.
	 */
	private static function file( string $url, string $declared ): ?string {
		$path  = static fn ( string $address ): string => set_url_scheme( $address, 'https' );
		$files = array( $declared );

		$folders = array(
			get_theme_root_uri() => get_theme_root(),
			plugins_url()        => constant( 'WP_PLUGIN_DIR' ),
			content_url()        => WP_CONTENT_DIR,
		);

		foreach ( $folders as $address => $folder ) {
			if ( str_starts_with( $path( $url ), $path( "$address/" ) ) ) {
				$files[] = $folder . rawurldecode( substr( $path( $url ), strlen( $path( (string) $address ) ) ) );
			}
		}

		foreach ( $files as $file ) {
			if ( str_ends_with( $file, '.css' ) && is_readable( $file ) && ! str_contains( $url, '/' . WPINC . '/' ) ) {
				$mirrored = (string) preg_replace( '/(?<!-rtl)((?:\.min)?\.css)$/', '-rtl$1', $file, 1 );

				return is_rtl() && is_readable( $mirrored ) ? $mirrored : $file;
			}
		}

		return null;
	}

	private static function read( string $file, string $url ): string {
		$css = (string) file_get_contents( $file ); // phpcs:ignore WordPress.WP.AlternativeFunctions -- A local file.
		$css = (string) preg_replace( '#^\xEF\xBB\xBF|@charset "[^"]*";|/\*\# source\w*URL=.*?\*/#', '', $css );

		return (string) preg_replace_callback(
			'/(\burl\(\s*["\']?)(?![a-z][a-z0-9+.-]*:|[#"\'\s]|%23|\/\/)([^"\')\s]+)/i',
			static fn ( array $found ): string => $found[1] . WP_Http::make_absolute_url( $found[2], $url ),
			$css
		);
	}
}
