<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Database;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use WP_HTML_Tag_Processor;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Points links to attachment pages at the file, because the public site has no attachment pages.
 */
final class AttachmentLinks {

	private const CACHE = 'chisel_attachments';

	/**
	 * Looks up the links of many posts with one query.
	 *
	 * @param string $content The posts' content, joined.
	 */
	public static function prime( string $content ): void {
		$slugs = array_map(
			static fn ( array $link ): string => basename( self::path( $link[1] ) ),
			self::links( $content )
		);

		self::by_slug( $slugs );
	}

	/**
	 * @param array<string, string> $files From `files()`.
	 */
	public static function to_files( string $html, array $files ): string {

		if ( ! $files ) {
			return $html;
		}

		$tags = new WP_HTML_Tag_Processor( $html );

		while ( $tags->next_tag( array( 'tag_name' => 'a' ) ) ) {
			$file = $files[ (string) $tags->get_attribute( 'href' ) ] ?? null;

			if ( $file ) {
				$tags->set_attribute( 'href', $file );
			}
		}

		return $tags->get_updated_html();
	}

	/**
	 * Gives the URL of the file that each link to an attachment page stands for.
	 *
	 * @return array<string, string> By the link's address.
	 */
	public static function files( string $html, Trace $trace ): array {
		$files = array();

		foreach ( self::links( $html ) as $link ) {
			$href  = html_entity_decode( $link[1] );
			$image = (int) ( $link[2] ?? 0 );
			$file  = self::attachment( $href, $link[0], $image );

			// A file of a private post stays unknown, unless the link already shows it.
			if ( $file && ( $image === $file->ID || self::is_public( $file, $trace ) ) ) {
				$files[ $href ] = (string) wp_get_attachment_url( $file->ID );
				$trace->add( Dependency::post( $file->ID ) );
			}
		}

		return $files;
	}

	/**
	 * A file is as public as the post that it is attached to.
	 */
	private static function is_public( WP_Post $file, Trace $trace ): bool {
		if ( $file->post_parent ) {
			$trace->add( Dependency::link( $file->post_parent ) );
		}

		return is_post_publicly_viewable( $file );
	}

	/**
	 * @param string $href  A link to this site.
	 * @param string $tag   Its opening tag.
	 * @param int    $image The attachment that it wraps, or 0.
	 */
	private static function attachment( string $href, string $tag, int $image ): ?WP_Post {
		$path = self::path( $href );
		$slug = basename( $path );

		if ( preg_match( '/[?&]attachment_id=(\d+)/', $href, $id ) ) {
			return self::find( (int) $id[1] );
		}

		if ( '' === $slug || str_contains( $slug, '.' ) ) {
			return null;
		}

		// These links hold even when the attachment has since moved to another post.
		$named = self::find( preg_match( '/\bwp-att-(\d+)/', $tag, $id ) ? (int) $id[1] : $image );

		if ( $named?->post_name === $slug && ( $id || str_contains( $path, '/attachment/' ) ) ) {
			return $named;
		}

		$file = $named?->post_name === $slug ? $named : self::find( self::by_slug( array( $slug ) )[ $slug ] );

		return $file && self::path( (string) get_attachment_link( $file ) ) === $path ? $file : null;
	}

	/**
	 * Finds the links to this site with a regular expression, so that most items need no HTML parser.
	 *
	 * @return array<array<int, string>> Each link to this site: its tag, its address, and any image that it wraps.
	 */
	private static function links( string $html ): array {
		$host    = preg_quote( (string) wp_parse_url( (string) get_option( 'home' ), PHP_URL_HOST ), '#' );
		$address = "(?:(?:https?:)?//$host(?::\d+)?|(?!//))/[^\"']*";
		$image   = '\s*<img\s[^>]*?wp-image-(\d+)';

		preg_match_all( "#<a\s[^>]*?href=[\"']($address)[^>]*>(?:$image)?#i", $html, $links, PREG_SET_ORDER );

		return $links;
	}

	private static function path( string $url ): string {
		return untrailingslashit( (string) wp_parse_url( $url, PHP_URL_PATH ) );
	}

	private static function find( int $id ): ?WP_Post {
		$post = $id ? get_post( $id ) : null;

		return 'attachment' === $post?->post_type ? $post : null;
	}

	/**
	 * The attachment ID of each slug, or 0.
	 *
	 * @param array<string> $slugs As they are in links.
	 * @return array<string, int>
	 */
	private static function by_slug( array $slugs ): array {
		global $wpdb;

		wp_cache_add_non_persistent_groups( self::CACHE );

		$key     = wp_cache_get_last_changed( 'posts' );
		$known   = wp_cache_get( $key, self::CACHE ) ?: array();
		$unknown = array_diff_key( array_combine( $slugs, $slugs ), $known );

		if ( $unknown ) {
			$sql   = "SELECT post_name, ID FROM $wpdb->posts WHERE post_name IN (%l) AND post_type = 'attachment'";
			$names = array_map( 'sanitize_title_for_query', $unknown );
			$ids   = array();

			foreach ( Database::batches( $names ) as $batch ) {
				$ids += array_column( Database::rows( $sql, $batch ), 1, 0 );
			}

			$known += array_map( static fn ( string $name ): int => (int) ( $ids[ $name ] ?? 0 ), $names );
			wp_cache_set( $key, $known, self::CACHE );
		}

		return $known;
	}
}
