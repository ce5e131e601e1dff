<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Urls\Paths;
use Chisel\Urls\Scheme;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the addresses that a plugin answers with code of its own. The public site sends those on to WordPress.
 */
final class PluginAddresses {

	/** The query variables of rewrite rules that lead to a page of the public site, or to the REST API. */
	private const CORE_VARIABLES = '/^(p|page_id|name|pagename|page|paged|post_type|feed|rest_route|.*sitemap.*|xsl)$/';

	public function __construct( private readonly Paths $paths ) {}

	/**
	 * Lists the feeds that plugins have added, such as a podcast's.
	 *
	 * @return list<array{name: string, path: string|null, url: string}>
	 */
	public function feeds(): array {
		$feeds = array();

		foreach ( array_diff( $GLOBALS['wp_rewrite']->feeds, Scheme::CORE_FEEDS ) as $name ) {
			$url     = get_feed_link( $name );
			$feeds[] = array(
				'name' => (string) $name,
				'path' => $this->paths->from_url( $url ),
				'url'  => $url,
			);
		}

		return $feeds;
	}

	/**
	 * Lists the folders that plugins' rewrite rules start with, such as `/podcast-download/`.
	 *
	 * @return list<string>
	 */
	public function folders(): array {
		global $wp_rewrite;

		$objects = array(
			...array_values( get_post_types( array(), 'objects' ) ),
			...array_values( get_taxonomies( array(), 'objects' ) ),
		);
		$rules   = $wp_rewrite->extra_rules_top + $wp_rewrite->extra_rules;
		$folders = array();

		foreach ( $wp_rewrite->using_mod_rewrite_permalinks() ? $rules : array() as $pattern => $query ) {
			wp_parse_str( (string) wp_parse_url( (string) $query, PHP_URL_QUERY ), $variables );

			$own = array_diff( array_keys( $variables ), array_column( $objects, 'query_var' ) );

			if (
				preg_grep( self::CORE_VARIABLES, $own, PREG_GREP_INVERT )
				&& preg_match( '#^\^?([\w-]{3,})/#', (string) $pattern, $start )
			) {
				$folders[] = "/$start[1]/";
			}
		}

		// In a request that has flushed the rules, those of every type and taxonomy are among them too.
		$structures = array_column( $wp_rewrite->extra_permastructs, 'struct' );
		$of_pages   = array_map( static fn ( string $each ): string => '/' . strtok( $each, '/' ) . '/', $structures );

		sort( $folders );

		return array_values( array_diff( array_unique( $folders ), array( '/feed/' ), $of_pages ) );
	}
}
