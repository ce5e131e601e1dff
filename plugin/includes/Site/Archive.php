<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Tracing\Dependency;
use Chisel\Urls\Languages;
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

	/** The numbers of the archives of the kind FIXED. Higher ones are the home pages of languages. */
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
		$ids = array( self::id( self::FIXED, self::DATES ), ...self::ids_of_authors() );

		foreach ( $site['languages'] ?? array( $site ) as $language ) {
			if ( ! $language['frontPage'] ) {
				$ids[] = self::id( self::FIXED, self::number_of_home( $language['slug'] ?? null ) );
			}
		}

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
			default      => self::DATES === $number ? self::of_dates() : self::of_home( $number ),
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

	private static function of_home( int $number ): ?self {
		foreach ( Languages::published() as $language ) {
			if ( self::number_of_home( $language->slug ) === $number ) {
				return new self( $language->url, (string) $language->folder );
			}
		}

		return self::HOME === $number ? new self( home_url( '/' ), Scheme::HOME ) : null;
	}

	private static function number_of_home( ?string $language ): int {
		return null === $language ? self::HOME : self::DATES + 1 + ( crc32( $language ) & 0xFFFFFF );
	}

	/**
	 * Gives an archive's address in the default language, which may have a folder.
	 */
	private static function in_default_language( string $url ): string {
		return Languages::default()?->add_to( $url ) ?? $url;
	}

	private static function of_dates(): self {
		global $wpdb;

		$sql   = "SELECT ID FROM $wpdb->posts WHERE post_type = 'post' AND post_status = 'publish'
			ORDER BY post_date LIMIT %d";
		$post  = get_post( Database::ids( $sql, 1 )[0] ?? -1 );
		$first = $post ? Languages::all()[ Languages::of( $post ) ?? '' ] ?? Languages::default() : null;

		if ( ! $post ) {
			return new self( home_url( '/' ), self::ANY_DATE, array( Dependency::links( 'post' ) ) );
		}

		$url = get_year_link( (int) $post->post_date );

		return new self(
			$first?->add_to( $url ) ?? $url,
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

		$url = self::in_default_language( get_author_posts_url( $id ) );

		return new self(
			$url,
			$paths->of_author( $author ),
			array( Dependency::user( $id ) ),
			true
		);
	}

	private static function of_type( int $id, Paths $paths ): ?self {
		foreach ( get_post_types( array( 'public' => true ), 'objects' ) as $type ) {
			$path = self::id_of_type( $type->name ) === $id ? $paths->of_archive( $type ) : null;

			if ( null !== $path ) {
				$url  = (string) get_post_type_archive_link( $type->name );
				$post = Languages::all() ? get_posts(
					array(
						'post_type'   => $type->name,
						'numberposts' => 1,
					)
				)[0] ?? null : null;

				return new self( $post && Languages::of( $post ) ? self::in_default_language( $url ) : $url, $path );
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
