<?php

declare(strict_types=1);

namespace Chisel\Urls;

use WP_Post;
use WP_Post_Type;
use WP_Term;
use WP_User;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the page of the public site that matches the current front-end request to WordPress.
 */
final class RequestedPage {

	/** Arguments with which WordPress's own editors load the front end, not always with a cookie. */
	private const EDITOR_ARGUMENTS = array( '_wp-find-template', 'wp_site_preview', 'wp_theme_preview' );

	public function __construct( private readonly PublicUrls $urls ) {}

	/**
	 * Whether the request may be sent on to the public site.
	 */
	public function can_answer(): bool {
		return ! $this->needs_wordpress() && ! $this->is_at_public_address();
	}

	/**
	 * An address for any request, with its foreign arguments.
	 */
	public function url(): string {
		$arguments = $this->foreign_arguments();

		if ( is_search() ) {
			$arguments[ Scheme::SEARCH_ARGUMENT ] = get_search_query( false );
		}

		$query = http_build_query( $arguments, '', '&', PHP_QUERY_RFC3986 );

		return ( $this->page() ?? $this->same_path() ) . ( '' === $query ? '' : "?$query" );
	}

	/**
	 * The arguments that mean nothing to WordPress, such as a campaign's.
	 *
	 * @return array<mixed>
	 */
	public function foreign_arguments(): array {
		// phpcs:ignore WordPress.Security.NonceVerification.Recommended -- Nothing is changed.
		return array_diff_key( wp_unslash( $_GET ), array_flip( $GLOBALS['wp']->public_query_vars ) );
	}

	/**
	 * The address of what WordPress found; null when the public site does not show it.
	 */
	public function page(): ?string {
		$object = get_queried_object();

		return match ( true ) {
			(bool) get_query_var( 'sitemap' ) => $this->urls->of_path( Scheme::SITEMAP ),
			is_404() => null,
			is_feed() => $this->urls->of_path( Scheme::FEED ),
			is_search() => $this->urls->of_path( Scheme::SEARCH ),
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
		return null === $list ? null : Scheme::page( $list, (int) get_query_var( 'paged' ) );
	}

	/**
	 * Gives the requested path on the public site. A path that WordPress does not know may be a former
	 * one, or one of the Astro project's own pages.
	 */
	private function same_path(): string {
		$path = rawurldecode( explode( '?', add_query_arg( array() ) )[0] );

		foreach ( array( site_url( '/' ), home_url( '/' ), '/index.php/' ) as $folder ) {
			$prefix = rawurldecode( (string) wp_parse_url( $folder, PHP_URL_PATH ) );
			$path   = str_starts_with( "$path/", $prefix ) ? '/' . substr( $path, strlen( $prefix ) ) : $path;
		}

		return (string) $this->urls->of_path( '/' . ltrim( $path, '/' ) );
	}

	/**
	 * Whether only WordPress can answer: a form, its own files, an editor's frame, or its own preview.
	 */
	private function needs_wordpress(): bool {
		// phpcs:ignore WordPress.Security.NonceVerification.Recommended -- Nothing is changed.
		$is_editor_frame = (bool) array_intersect( array_keys( $_GET ), self::EDITOR_ARGUMENTS );

		$is_preview = is_singular()
			&& ( is_preview() || ! is_post_publicly_viewable( get_queried_object_id() ) )
			&& current_user_can( 'edit_post', get_queried_object_id() );

		return ! in_array( $_SERVER['REQUEST_METHOD'] ?? 'GET', array( 'GET', 'HEAD' ), true )
			|| is_robots()
			|| is_favicon()
			|| is_embed()
			|| is_customize_preview()
			|| $is_editor_frame
			|| $is_preview;
	}

	/**
	 * Whether the request is for the public site's own address, where a redirect would loop. That happens
	 * when both share a host and the server passes unknown paths to WordPress.
	 */
	private function is_at_public_address(): bool {
		$bare = static fn ( string $url ): string => strtolower(
			trailingslashit( (string) preg_replace( '~^https?://~i', '', $url ) )
		);

		$host      = sanitize_text_field( wp_unslash( $_SERVER['HTTP_HOST'] ?? '' ) );
		$request   = $bare( $host . explode( '?', add_query_arg( array() ) )[0] );
		$public    = $bare( (string) $this->urls->of_path( '/' ) );
		$wordpress = $bare( site_url() );

		$is_in_wordpress_folder = strlen( $wordpress ) > strlen( $public ) && str_starts_with( $request, $wordpress );

		return str_starts_with( $request, $public ) && ! $is_in_wordpress_folder;
	}
}
