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

			$css[] = self::registered( $style->deps, $seen );
			$css[] = self::for_media( $text, is_string( $style->args ) ? $style->args : '' );
			$css[] = self::join( (array) ( $style->extra['after'] ?? array() ) );
		}

		return self::join( $css );
	}

	/**
	 * Gives the stylesheet behind a page's link. One that is no file on this disk becomes an `@import`.
	 *
	 * @param string $media The link's media query, or ''.
	 */
	public static function linked( string $url, string $media ): string {
		$url  = WP_Http::make_absolute_url( $url, site_url( '/' ) );
		$file = self::path_of( $url );

		if ( $file && str_ends_with( $file, '.css' ) && is_readable( $file ) ) {
			return self::for_media( self::read( $file, (string) strtok( $url, '?' ) ), $media );
		}

		// A plugin may link a stylesheet that it has not written. WordPress's page goes without it too.
		if ( $file && str_ends_with( $file, '.css' ) ) {
			return '';
		}

		$media = 'all' === $media ? '' : $media;

		return sprintf( '@import url("%s")%s;', esc_url_raw( $url, array( 'http', 'https' ) ), rtrim( " $media" ) );
	}

	/**
	 * Gives the rules of a page's `<style>` element.
	 *
	 * @param string $media Its media query, or ''.
	 */
	public static function inline( string $css, string $media ): string {
		return self::for_media( self::with_absolute_urls( $css, home_url( '/' ) ), $media );
	}

	/**
	 * Gives the place on this disk that a URL of WordPress stands for; null for any other URL.
	 */
	public static function path_of( string $url ): ?string {
		if ( '' === $url ) {
			return null;
		}

		$url     = set_url_scheme(
			WP_Http::make_absolute_url( (string) strtok( $url, '?#' ), site_url( '/' ) ),
			'https'
		);
		$uploads = wp_get_upload_dir();

		$folders = array(
			get_stylesheet_directory_uri() => get_stylesheet_directory(),
			get_theme_root_uri()           => get_theme_root(),
			plugins_url()                  => constant( 'WP_PLUGIN_DIR' ),
			$uploads['baseurl']            => $uploads['basedir'],
			content_url()                  => WP_CONTENT_DIR,
			site_url( WPINC )              => ABSPATH . WPINC,
			site_url( 'wp-admin' )         => ABSPATH . 'wp-admin',
		);

		foreach ( $folders as $address => $folder ) {
			$address = set_url_scheme( trailingslashit( (string) $address ), 'https' );

			if ( str_starts_with( $url, $address ) ) {
				return "$folder/" . rawurldecode( substr( $url, strlen( $address ) ) );
			}
		}

		return null;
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
		foreach ( array( $declared, (string) self::path_of( $url ) ) as $file ) {
			if ( str_ends_with( $file, '.css' ) && is_readable( $file ) && ! str_contains( $url, '/' . WPINC . '/' ) ) {
				$mirrored = (string) preg_replace( '/(?<!-rtl)((?:\.min)?\.css)$/', '-rtl$1', $file, 1 );

				return is_rtl() && is_readable( $mirrored ) ? $mirrored : $file;
			}
		}

		return null;
	}

	private static function read( string $file, string $url ): string {
		// phpcs:ignore WordPress.WP.AlternativeFunctions -- A local file.
		return self::with_absolute_urls( (string) file_get_contents( $file ), $url );
	}

	private static function for_media( string $css, string $media ): string {
		$css = trim( $css );

		return '' === $css || in_array( $media, array( '', 'all' ), true ) ? $css : "@media $media{{$css}}";
	}

	private static function with_absolute_urls( string $css, string $url ): string {
		$css = (string) preg_replace( '#^\xEF\xBB\xBF|@charset "[^"]*";|/\*\# source\w*URL=.*?\*/#', '', $css );

		return (string) preg_replace_callback(
			'/(\burl\(\s*["\']?)(?![a-z][a-z0-9+.-]*:|[#"\'\s]|%23|\/\/)([^"\')\s]+)/i',
			static fn ( array $found ): string => $found[1] . WP_Http::make_absolute_url( $found[2], $url ),
			$css
		);
	}
}
