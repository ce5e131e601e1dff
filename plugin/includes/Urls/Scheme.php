<?php

declare(strict_types=1);

namespace Chisel\Urls;

defined( 'ABSPATH' ) || exit;

/**
 * Spells the addresses of the public site that do not come from a permalink.
 *
 * The client spells them in client/urls/, and tests/url-scheme.test.ts holds the
 * two against each other. Paths are decoded, and start with a slash.
 */
final class Scheme {

	public const HOME    = '/';
	public const BLOG    = '/blog/';
	public const SEARCH  = '/search/';
	public const PREVIEW = '/preview/';
	public const RSS     = '/rss.xml';
	public const ATOM    = '/feed.xml';
	public const SITEMAP = '/sitemap.xml';
	public const STATUS  = '/chisel.json';

	/** Where the search page is when an item has its usual path. */
	public const SEARCH_ASIDE = '/site-search/';

	/** The names of WordPress's own feeds, which the public site's feeds replace. */
	public const CORE_FEEDS = array( 'feed', 'rdf', 'rss', 'rss2', 'atom' );

	/** The query argument that holds the words of a search. */
	public const SEARCH_ARGUMENT = 'q';

	/**
	 * Gives a path in the folder of a language.
	 */
	public static function in_folder( string $folder, string $path ): string {
		return $folder . substr( $path, 1 );
	}

	/**
	 * Gives the path of an item that has no pretty permalink.
	 *
	 * @param string $slug Decoded, after the slugs of any ancestors.
	 */
	public static function item( string $type, string $slug ): string {
		return match ( $type ) {
			'post'  => self::BLOG . "$slug/",
			'page'  => "/$slug/",
			default => "/$type/$slug/",
		};
	}

	/**
	 * Gives the path of a term that has no pretty permalink.
	 */
	public static function term( string $taxonomy, string $slug ): string {
		return 'post_tag' === $taxonomy ? "/tag/$slug/" : "/$taxonomy/$slug/";
	}

	/**
	 * Gives the path of an author who has no pretty permalink.
	 */
	public static function author( string $slug ): string {
		return "/author/$slug/";
	}

	/**
	 * Gives the path or address of one page of a listing.
	 *
	 * @param string $first The path or address of the listing's first page.
	 */
	public static function page( string $first, int $number ): string {
		if ( $number <= 1 ) {
			return $first;
		}

		return trailingslashit( $first ) . "page/$number/";
	}

	/**
	 * Gives the path or address of a listing's feed.
	 *
	 * @param string $first The path or address of the listing's first page.
	 */
	public static function feed( string $first ): string {
		return untrailingslashit( $first ) . self::RSS;
	}

	/**
	 * Gives the path of the archive of a year, or of a month.
	 *
	 * @param string $dates The path below which the date archives are.
	 * @param int    $month 0 for the whole year.
	 */
	public static function date( string $dates, int $year, int $month ): string {
		return $dates . ( $month ? sprintf( '%04d/%02d/', $year, $month ) : sprintf( '%04d/', $year ) );
	}

	/**
	 * Encodes a decoded path for a URL. Characters that are legal in a path, such as `+`, stay.
	 */
	public static function encode( string $path ): string {
		return (string) preg_replace_callback(
			'#[^A-Za-z0-9/\-_.~!$&\'()*+,;=:@]+#',
			static fn ( array $found ): string => rawurlencode( $found[0] ),
			$path
		);
	}
}
