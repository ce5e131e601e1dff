<?php
/**
 * Points links to attachment pages at the file.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

use WP_HTML_Tag_Processor;
use WP_Post;

/**
 * The public site has no attachment pages.
 */
final class AttachmentLinks {

	public static function to_files( string $html, Trace $trace ): string {
		$files = self::files( $html );

		if ( ! $files ) {
			return $html;
		}

		$tags = new WP_HTML_Tag_Processor( $html );

		while ( $tags->next_tag( array( 'tag_name' => 'a' ) ) ) {
			$file = $files[ (string) $tags->get_attribute( 'href' ) ] ?? null;

			if ( $file ) {
				$tags->set_attribute( 'href', (string) wp_get_attachment_url( $file->ID ) );
				$trace->add( Source::post( $file->ID ) );
			}
		}

		return $tags->get_updated_html();
	}

	/**
	 * The attachment that each link leads to, by its address.
	 *
	 * @return array<string, WP_Post>
	 */
	private static function files( string $html ): array {
		$host = preg_quote( (string) wp_parse_url( home_url(), PHP_URL_HOST ), '#' );

		// A first look only, which spares most items the parser.
		preg_match_all( "#<a\s[^>]*?href=[\"']((?:(?:https?:)?//$host(?::\d+)?|(?!//))/[^\"']*)[^>]*>(?:\s*<img\s[^>]*?wp-image-(\d+))?#i", $html, $links, PREG_SET_ORDER );

		$files = array();

		foreach ( $links as $link ) {
			$href = html_entity_decode( $link[1] );
			$file = self::attachment( $href, $link[0], (int) ( $link[2] ?? 0 ) );

			// A file of a private post stays unknown, unless the link already shows it.
			if ( $file && ( (int) ( $link[2] ?? 0 ) === $file->ID || is_post_publicly_viewable( $file ) ) ) {
				$files[ $href ] = $file;
			}
		}

		return $files;
	}

	/**
	 * @param string $href  A link to this site.
	 * @param string $tag   Its opening tag.
	 * @param int    $image The attachment that it wraps, or 0.
	 */
	private static function attachment( string $href, string $tag, int $image ): ?WP_Post {
		$path = untrailingslashit( (string) wp_parse_url( $href, PHP_URL_PATH ) );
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

		$file = $named?->post_name === $slug ? $named : self::find_by_slug( $slug );

		return $file && untrailingslashit( (string) wp_parse_url( get_attachment_link( $file ), PHP_URL_PATH ) ) === $path ? $file : null;
	}

	private static function find( int $id ): ?WP_Post {
		$post = $id ? get_post( $id ) : null;

		return 'attachment' === $post?->post_type ? $post : null;
	}

	private static function find_by_slug( string $slug ): ?WP_Post {
		global $wpdb;

		$slug = sanitize_title_for_query( $slug );
		$key  = "$slug:" . wp_cache_get_last_changed( 'posts' );
		$id   = wp_cache_get( $key, 'chisel_attachments' );

		if ( false === $id ) {
			$id = (int) $wpdb->get_var( $wpdb->prepare( "SELECT ID FROM $wpdb->posts WHERE post_name = %s AND post_type = 'attachment'", $slug ) );
			wp_cache_set( $key, $id, 'chisel_attachments', MINUTE_IN_SECONDS );
		}

		return self::find( (int) $id );
	}
}
