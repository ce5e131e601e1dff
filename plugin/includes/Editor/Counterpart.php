<?php
/**
 * The public site's page for a request to WordPress.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Editor;

use WP_Post;
use WP_Post_Type;
use WP_Term;
use WP_User;

/**
 * Maps what WordPress's main query found to the same content on the public site.
 */
final class Counterpart {

	public function __construct( private readonly PublicUrls $urls ) {}

	/**
	 * The address, with the arguments that mean nothing to WordPress, such as a campaign's.
	 */
	public function url(): string {
		// phpcs:ignore WordPress.Security.NonceVerification.Recommended -- Nothing is changed.
		$arguments = array_diff_key( wp_unslash( $_GET ), array_flip( $GLOBALS['wp']->public_query_vars ) );

		if ( is_search() ) {
			$arguments['q'] = get_search_query( false );
		}

		$query = http_build_query( $arguments, '', '&', PHP_QUERY_RFC3986 );

		return ( $this->found() ?? $this->same_path() ) . ( '' === $query ? '' : "?$query" );
	}

	private function found(): ?string {
		$object = get_queried_object();

		return match ( true ) {
			(bool) get_query_var( 'sitemap' ) => $this->urls->of_path( '/sitemap.xml' ),
			is_404() => null,
			is_feed() => $this->urls->of_path( '/feed.xml' ),
			is_search() => $this->urls->of_path( '/search/' ),
			is_attachment() => wp_get_attachment_url( get_queried_object_id() ) ?: null,
			is_singular() && $object instanceof WP_Post => $this->urls->of_item( $object ),
			is_front_page() && ! is_paged() => $this->urls->of_path( '/' ),
			is_home() => $this->paged( $this->urls->of_archive( 'post' ) ),
			// The public site has no lists by date.
			is_date() => $this->urls->of_archive( 'post' ),
			$object instanceof WP_Term => $this->paged( $this->urls->of_term( $object ) ),
			$object instanceof WP_User => $this->paged( $this->urls->of_author( $object ) ),
			$object instanceof WP_Post_Type => $this->paged( $this->urls->of_archive( $object->name ) ),
			default => null,
		};
	}

	private function paged( ?string $list ): ?string {
		return null !== $list && is_paged() ? sprintf( '%spage/%d/', $list, get_query_var( 'paged' ) ) : $list;
	}

	/**
	 * What WordPress does not know may be a former path, or a page of the public site's own.
	 */
	private function same_path(): string {
		$path = rawurldecode( explode( '?', add_query_arg( array() ) )[0] );

		foreach ( array( site_url( '/' ), home_url( '/' ), '/index.php/' ) as $folder ) {
			$prefix = rawurldecode( (string) wp_parse_url( $folder, PHP_URL_PATH ) );
			$path   = str_starts_with( "$path/", $prefix ) ? '/' . substr( $path, strlen( $prefix ) ) : $path;
		}

		return (string) $this->urls->of_path( '/' . ltrim( $path, '/' ) );
	}
}
