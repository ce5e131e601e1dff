<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Urls\Paths;
use Chisel\Urls\Scheme;

defined( 'ABSPATH' ) || exit;

/**
 * Remembers the permalink settings that the site has had, so that their addresses can be redirected.
 *
 * @phpstan-type Permalinks array{permalink_structure: string, category_base: string, tag_base: string}
 */
final class FormerPermalinks {

	private const OPTION = 'chisel_former_permalinks';

	private const SETTINGS = array( 'permalink_structure', 'category_base', 'tag_base' );

	/** How many former settings are kept. */
	private const MAX = 12;

	public function register(): void {
		foreach ( self::SETTINGS as $name ) {
			add_action( "update_option_$name", static fn ( mixed $old ) => self::remember( $name, (string) $old ) );
		}
	}

	/**
	 * Gives the former structures of posts' paths, the latest first.
	 *
	 * @return list<string>
	 */
	public static function structures(): array {
		$plain = Scheme::item( 'post', '%postname%' );
		$known = array_map(
			static fn ( array $former ): string => $former['permalink_structure'] ?: $plain,
			self::stored()
		);

		/**
		 * Filters the permalink structures that posts had before, whose addresses the public site redirects.
		 *
		 * @param string[] $structures Such as `/%year%/%monthnum%/%postname%/`.
		 */
		$all = array_filter( (array) apply_filters( 'chisel_former_permalinks', $known ), 'is_string' );
		$all = array_filter(
			$all,
			static fn ( string $each ): bool => (bool) preg_match( '/%post(name|_id)%/', $each )
		);

		return array_values(
			array_diff( array_unique( $all ), array( get_option( 'permalink_structure' ) ?: $plain ) )
		);
	}

	/**
	 * Gives the rules that lead from the former folders of categories, tags and authors to the present ones.
	 *
	 * @return list<array<string, mixed>> As for the filter `chisel_redirects`.
	 */
	public static function redirects(): array {
		$present = self::folders( self::current() );
		$rules   = array();

		foreach ( self::stored() as $former ) {
			foreach ( array_diff( self::folders( $former ), $present, array( '/' ) ) as $kind => $from ) {
				// A rule into a folder below its own would never stop matching.
				if ( str_starts_with( $present[ $kind ], $from ) ) {
					continue;
				}

				$rules[ $from ] ??= array(
					'from'            => "$from*",
					'to'              => "$present[$kind]*",
					'only_if_missing' => true,
				);
			}
		}

		// A folder comes after those below it.
		krsort( $rules, SORT_STRING );

		return array_values( $rules );
	}

	/**
	 * @param Permalinks $settings The settings of one time.
	 * @return array<string, string> The folder of each kind of archive, and the one that the structure starts with.
	 */
	private static function folders( array $settings ): array {
		$front = Paths::clean(
			(string) preg_replace( '#^/index\.php|[^/]*%.*#', '', $settings['permalink_structure'] )
		);

		return array(
			'category' => Paths::clean( $settings['category_base'] ?: "{$front}category" ),
			'tag'      => Paths::clean( $settings['tag_base'] ?: "{$front}tag" ),
			'author'   => "{$front}author/",
			'front'    => $front,
		);
	}

	private static function remember( string $name, string $old ): void {
		$all = array_unique( array( array( $name => $old ) + self::current(), ...self::stored() ), SORT_REGULAR );

		update_option(
			self::OPTION,
			array(
				'version'  => 1,
				'settings' => array_slice( $all, 0, self::MAX ),
			),
			false
		);
	}

	/**
	 * @return Permalinks
	 */
	private static function current(): array {
		return array(
			'permalink_structure' => (string) get_option( 'permalink_structure' ),
			'category_base'       => (string) get_option( 'category_base' ),
			'tag_base'            => (string) get_option( 'tag_base' ),
		);
	}

	/**
	 * @return list<Permalinks> The latest first.
	 */
	private static function stored(): array {
		return get_option( self::OPTION )['settings'] ?? array();
	}
}
