<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Render\Dependency;
use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Urls\Paths;
use Chisel\Urls\Scheme;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Names one of the site's listings whose head an SEO plugin may set: the home page, a term, an author, a type, or
 * the date archives, for which one year stands.
 *
 * Each has a row in the items table under a negative ID, whose last two bits give its kind.
 */
final class Archive {

	private const TERM   = 0;
	private const AUTHOR = 1;
	private const TYPE   = 2;
	private const FIXED  = 3;

	/** The numbers of the archives of the kind FIXED. */
	private const HOME  = 0;
	private const DATES = 1;

	/** The path under which the date archives are sent. */
	private const ANY_DATE = '/%year%/';

	/**
	 * @param string       $url          Its address in WordPress.
	 * @param string       $path         Its path on the public site.
	 * @param list<string> $dependencies What its head shows, whatever a visit may read.
	 * @param bool         $is_optional  Whether it is of a kind that plugins switch off.
	 */
	private function __construct(
		public readonly string $url,
		public readonly string $path,
		public readonly array $dependencies = array(),
		private readonly bool $is_optional = false
	) {}

	/**
	 * Gives the IDs of all of a site's archives.
	 *
	 * @param array<string, mixed> $site The Site.
	 * @return list<int>
	 */
	public static function ids_of( array $site ): array {
		$ids = $site['frontPage'] ? array() : array( self::id( self::FIXED, self::HOME ) );
		$ids = array( ...$ids, self::id( self::FIXED, self::DATES ), ...self::ids_of_authors() );

		foreach ( array_column( array_merge( ...array_column( $site['taxonomies'], 'terms' ) ), 'id' ) as $term ) {
			$ids[] = self::id( self::TERM, $term );
		}

		foreach ( array_keys( array_filter( array_column( $site['types'], 'archive', 'name' ) ) ) as $type ) {
			$ids[] = self::id_of_type( (string) $type );
		}

		return $ids;
	}

	/**
	 * Whether an author has published a first post, or lost the last, since these archives were listed.
	 *
	 * @param list<int> $ids From `ids_of()`.
	 */
	public static function have_authors_changed( array $ids ): bool {
		$listed = array_filter( $ids, static fn ( int $id ): bool => self::AUTHOR === -$id % 4 );
		$now    = self::ids_of_authors();

		return array_diff( $listed, $now ) || array_diff( $now, $listed );
	}

	/**
	 * Finds the archive with an ID; null when it is gone.
	 */
	public static function find( int $id, Paths $paths ): ?self {
		$number = intdiv( -$id, 4 );

		return match ( -$id % 4 ) {
			self::TERM   => self::of_term( $number, $paths ),
			self::AUTHOR => self::of_author( $number, $paths ),
			self::TYPE   => self::of_type( $id, $paths ),
			default      => self::DATES === $number ? self::of_dates() : new self( home_url( '/' ), Scheme::HOME ),
		};
	}

	/**
	 * Gives what the client is told of the archive; null when there is nothing to tell.
	 *
	 * @param array<string, mixed> $seo     What the archive's head says.
	 * @param int                  $refusal The status with which WordPress turns a visitor away, or 0.
	 * @return array<string, mixed>|null
	 */
	public function describe( array $seo, int $refusal ): ?array {
		$none = array_fill_keys(
			array( 'title', 'description', 'canonical', 'image' ),
			null
		) + array( 'noindex' => false );
		$seo  = self::ANY_DATE === $this->path ? array_replace( $none, array( 'noindex' => $seo['noindex'] ) ) : $seo;
		$json = array( 'path' => $this->path ) + compact( 'seo' );

		if ( $refusal && $this->is_optional ) {
			return $json + array( 'switchedOff' => $refusal < 400 ? 'redirects' : 'missing' );
		}

		return $none === $seo ? null : $json;
	}

	private static function of_dates(): self {
		global $wpdb;

		$sql  = "SELECT ID FROM $wpdb->posts WHERE post_type = 'post' AND post_status = 'publish'
			ORDER BY post_date LIMIT %d";
		$post = get_post( Database::ids( $sql, 1 )[0] ?? -1 );

		if ( ! $post ) {
			return new self( home_url( '/' ), self::ANY_DATE, array( Dependency::links( 'post' ) ) );
		}

		return new self(
			get_year_link( (int) $post->post_date ),
			self::ANY_DATE,
			array( Dependency::link( $post->ID ) ),
			true
		);
	}

	private static function of_term( int $id, Paths $paths ): ?self {
		$term = get_term( $id );
		$url  = $term instanceof WP_Term ? get_term_link( $term ) : null;

		if ( ! $term instanceof WP_Term || ! is_string( $url ) ) {
			return null;
		}

		return new self( $url, $paths->of_term( $term ), array( Dependency::term( $id ) ) );
	}

	private static function of_author( int $id, Paths $paths ): ?self {
		$author = get_userdata( $id );

		if ( ! $author ) {
			return null;
		}

		return new self(
			get_author_posts_url( $id ),
			$paths->of_author( $author ),
			array( Dependency::user( $id ) ),
			true
		);
	}

	private static function of_type( int $id, Paths $paths ): ?self {
		foreach ( get_post_types( array( 'public' => true ), 'objects' ) as $type ) {
			$path = self::id_of_type( $type->name ) === $id ? $paths->of_archive( $type ) : null;

			if ( null !== $path ) {
				return new self( (string) get_post_type_archive_link( $type->name ), $path );
			}
		}

		return null;
	}

	/**
	 * @return list<int>
	 */
	private static function ids_of_authors(): array {
		global $wpdb;

		$sql = "SELECT DISTINCT post_author FROM $wpdb->posts
			WHERE post_type = 'post' AND post_status IN (%l) AND post_author > 0";

		return array_map(
			static fn ( int $author ): int => self::id( self::AUTHOR, $author ),
			Database::ids( $sql, Visibility::statuses() )
		);
	}

	private static function id_of_type( string $name ): int {
		return self::id( self::TYPE, crc32( $name ) & 0xFFFFFF );
	}

	private static function id( int $kind, int $number ): int {
		return -( 4 * $number + $kind );
	}
}
