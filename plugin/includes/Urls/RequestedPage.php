<?php

declare(strict_types=1);

namespace Chisel\Urls;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Closure;
use WP_Post;
use WP_Post_Type;
use WP_Term;
use WP_User;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.NonceVerification.Recommended -- The request is only read.

/**
 * Finds the page of the public site that matches the current front-end request to WordPress.
 */
final class RequestedPage {

	/** The arguments that campaigns add to a link. They ask nothing of WordPress, and go along to the public site. */
	private const TRACKING = '/^(utm_|mtm_|pk_|mc_|_hs|_g[al]$|gad_|(ref|srsltid|igshid|\w+clk?id|[gw]braid)$)/';

	/** The query variables with which WordPress itself asks for a page, a listing, a feed or a sitemap. */
	private const CORE_VARIABLES = array(
		'p',
		'page_id',
		'name',
		'pagename',
		'post_type',
		'attachment',
		'attachment_id',
		'page',
		'paged',
		'cpage',
		'preview',
		'cat',
		'taxonomy',
		'term',
		'author',
		'author_name',
		'year',
		'monthnum',
		'day',
		'hour',
		'minute',
		'second',
		'm',
		's',
		'feed',
		'error',
		'sitemap',
		'sitemap-subtype',
	);

	/**
	 * @param Closure(): bool $has_archives Whether the public site has the archives and feeds that 0.1.0 lacks.
	 */
	public function __construct(
		private readonly PublicUrls $urls,
		private readonly Visibility $visibility,
		private readonly Closure $has_archives
	) {}

	/**
	 * Gives the address of the same page on the public site, with any campaign's arguments.
	 *
	 * @return string|null Null when the public site has no such page, or only WordPress can answer the request.
	 */
	public function url(): ?string {
		$language = Languages::of_request();
		$stays    = self::needs_wordpress() || $this->is_at_public_address() || ( $language && ! $language->folder );
		$folder   = $language && ( $this->has_archives )() ? (string) $language->folder : Scheme::HOME;
		$page     = $stays ? null : $this->page( $folder );

		if ( null === $page ) {
			return null;
		}

		$arguments = self::foreign_arguments();

		if ( is_search() ) {
			$arguments[ Scheme::SEARCH_ARGUMENT ] = get_search_query( false );
		}

		$query = http_build_query( $arguments, '', '&', PHP_QUERY_RFC3986 );

		return '' === $query ? $page : "$page?$query";
	}

	/**
	 * Gives the address of what WordPress found; null when the public site does not have it.
	 *
	 * @param string $folder That of the request's language.
	 */
	private function page( string $folder ): ?string {
		$object = get_queried_object();

		// A language with no front page of its own shows its posts there.
		$is_home = is_front_page() || ( is_home() && ! $object );

		return match ( true ) {
			(bool) get_query_var( 'sitemap' ) => $this->urls->of_path( Scheme::SITEMAP ),
			is_404() => $this->former_page(),
			is_feed() => $this->feed( $folder ),
			is_search() => $this->urls->of_search( $folder ),
			is_attachment() => wp_get_attachment_url( get_queried_object_id() ) ?: null,
			is_singular() && $object instanceof WP_Post => $this->urls->of_shown_item( $object ),
			$is_home && ! is_paged() => $this->urls->of_path( $folder ),
			// The archive of a day leads to its month, whose pages have other numbers.
			default => PublicUrls::of_page( $this->listing( $folder ), is_day() ? 1 : (int) get_query_var( 'paged' ) ),
		};
	}

	/**
	 * Gives the address of the first page of the listing that WordPress found.
	 */
	private function listing( string $folder ): ?string {
		$object = get_queried_object();

		if ( is_home() || ( $object instanceof WP_Post_Type && ! is_date() && ! is_author() ) ) {
			return $this->urls->of_archive( $object instanceof WP_Post_Type ? $object->name : 'post', $folder );
		}

		if ( ! $this->lists_an_item() ) {
			return null;
		}

		if ( $object instanceof WP_Term ) {
			return $this->urls->of_term( $object );
		}

		if ( isset( $GLOBALS['wp']->query_vars['post_type'] ) || ! ( $this->has_archives )() ) {
			return null;
		}

		if ( $object instanceof WP_User ) {
			return $this->urls->of_author( $object );
		}

		// Every post of a date archive has the archive's year, and its month if the archive has one.
		list( $year, $month ) = explode( '-', $GLOBALS['wp_query']->posts[0]->post_date );

		return is_date() ? $this->urls->of_date( (int) $year, is_year() ? 0 : (int) $month ) : null;
	}

	/**
	 * Gives the address of the requested feed. A plugin's feed, and a feed of comments, stay in WordPress.
	 */
	private function feed( string $folder ): ?string {
		$format  = get_query_var( 'feed' );
		$is_main = ! array_diff( array_keys( $GLOBALS['wp']->query_vars ), array( 'feed', 'lang' ) );

		if ( ! in_array( $format, Scheme::CORE_FEEDS, true ) || is_comment_feed() || is_search() || is_date() ) {
			return null;
		}

		if ( ! ( $this->has_archives )() ) {
			return $is_main ? $this->urls->of_path( Scheme::ATOM ) : null;
		}

		if ( $is_main ) {
			return $this->urls->of_path(
				Scheme::in_folder( $folder, 'atom' === $format ? Scheme::ATOM : Scheme::RSS )
			);
		}

		$listing = is_archive() ? $this->listing( $folder ) : null;

		return null === $listing ? null : Scheme::feed( $listing );
	}

	/**
	 * Whether the listing that WordPress found holds an item that has a page. The public site has no empty archives.
	 */
	private function lists_an_item(): bool {
		foreach ( $GLOBALS['wp_query']->posts as $post ) {
			if ( null !== $this->urls->of_shown_item( $post ) ) {
				return true;
			}
		}

		return false;
	}

	/**
	 * Gives the address of the item that once had the requested path. WordPress knows only former slugs of posts.
	 */
	private function former_page(): ?string {
		global $wpdb;

		$path = Paths::clean( rawurldecode( (string) $GLOBALS['wp']->request ) );
		$sql  = "SELECT post_id FROM $wpdb->postmeta WHERE meta_key = %s AND meta_value = %s
			ORDER BY meta_id DESC LIMIT 1";
		$post = $this->visibility->item( Database::ids( $sql, Paths::FORMER_META, $path )[0] ?? 0 );

		return $post ? $this->urls->of_shown_item( $post ) : null;
	}

	/**
	 * Gives the arguments that mean nothing to WordPress itself.
	 *
	 * @return array<mixed>
	 */
	private static function foreign_arguments(): array {
		return array_diff_key( wp_unslash( $_GET ), array_flip( $GLOBALS['wp']->public_query_vars ) );
	}

	/**
	 * Whether only WordPress can answer: a form, its own files, its own preview, or something of a plugin's.
	 */
	private static function needs_wordpress(): bool {
		$is_preview = is_singular()
			&& ( is_preview() || ! is_post_publicly_viewable( get_queried_object_id() ) )
			&& current_user_can( 'edit_post', get_queried_object_id() );

		return ! in_array( $_SERVER['REQUEST_METHOD'] ?? 'GET', array( 'GET', 'HEAD' ), true )
			|| is_customize_preview()
			|| $is_preview
			|| self::asks_for_more();
	}

	/**
	 * Whether the request asks for more than a page. An editor's frame, a download, a calendar's export and an
	 * endpoint below a page all do that with an argument, or with a query variable of their own.
	 */
	private static function asks_for_more(): bool {
		$objects = array(
			...get_post_types( array(), 'objects' ),
			...array_values( get_taxonomies( array(), 'objects' ) ),
		);
		$usual   = array( ...self::CORE_VARIABLES, ...array_filter( array_column( $objects, 'query_var' ) ) );

		return array_diff( array_keys( $GLOBALS['wp']->query_vars ), $usual )
			|| preg_grep( self::TRACKING, array_keys( self::foreign_arguments() ), PREG_GREP_INVERT );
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
