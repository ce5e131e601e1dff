<?php

declare(strict_types=1);

namespace Chisel\Urls;

use Chisel\Support\Text;
use WP_Post;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Asks a multilingual plugin, through two filters, which languages the site has and what is in which.
 */
final class Languages {

	/**
	 * Gives every language, the default one first. A site with no such plugin has none.
	 *
	 * @return array<string, Language> By slug.
	 */
	public static function all(): array {
		$languages = array();

		/**
		 * Filters the site's languages.
		 *
		 * @param array[] $languages The default language first. docs/languages.md lists the keys of each.
		 */
		foreach ( (array) apply_filters( 'chisel_languages', array() ) as $given ) {
			$slug = (string) $given['slug'];
			$url  = (string) $given['url'];

			$languages[ $slug ] = new Language(
				$slug,
				Text::decode( (string) $given['label'] ),
				(string) $given['tag'],
				! empty( $given['rtl'] ),
				$url,
				self::folder( $url, $languages ? Paths::clean( $slug ) : Scheme::HOME ),
				$given
			);
		}

		return $languages;
	}

	/**
	 * Gives the languages that the public site has: those on WordPress's own host.
	 *
	 * @return array<string, Language> By slug.
	 */
	public static function published(): array {
		return array_filter( self::all(), static fn ( Language $language ): bool => null !== $language->folder );
	}

	/**
	 * Gives the names of the other languages.
	 *
	 * @return list<string>
	 */
	public static function left_out(): array {
		return array_column( array_diff_key( self::all(), self::published() ), 'label' );
	}

	public static function default(): ?Language {
		return array_values( self::published() )[0] ?? null;
	}

	/**
	 * Gives a post or a term and its translations, public or not; nothing if it has no language.
	 *
	 * @return array<string, int> IDs by the slug of their language.
	 */
	public static function translations( WP_Post|WP_Term $subject ): array {
		/**
		 * Filters the translations of a post or a term.
		 *
		 * @param array<string, int> $ids     By the slug of their language. Its own ID gives its own language.
		 * @param WP_Post|WP_Term    $subject The post or the term.
		 */
		$ids = array_map( 'intval', (array) apply_filters( 'chisel_translations', array(), $subject ) );

		ksort( $ids );

		return $ids;
	}

	/**
	 * Gives the slug of the language of a post or a term.
	 */
	public static function of( WP_Post|WP_Term $subject ): ?string {
		$id   = $subject instanceof WP_Post ? $subject->ID : $subject->term_id;
		$slug = array_search( $id, self::translations( $subject ), true );

		return false === $slug ? null : (string) $slug;
	}

	/**
	 * Gives the keys `language` and `translations` of an item or a term; none if it has no language.
	 *
	 * @param callable(int): bool $is_public Says whether the public site may know of a translation.
	 * @return array<string, mixed>
	 */
	public static function keys_of( WP_Post|WP_Term $subject, callable $is_public ): array {
		$language = self::of( $subject );

		if ( null === $language ) {
			return array();
		}

		$others = array_diff_key( self::translations( $subject ), array( $language => true ) );

		return compact( 'language' ) + array( 'translations' => (object) array_filter( $others, $is_public ) );
	}

	/**
	 * Gives the language in whose folder, or on whose host, the current request is.
	 */
	public static function of_request(): ?Language {
		$host    = sanitize_text_field( wp_unslash( $_SERVER['HTTP_HOST'] ?? '' ) );
		$request = "//$host" . trailingslashit( explode( '?', add_query_arg( array() ) )[0] );
		$all     = self::all();
		$named   = $all[ (string) ( $GLOBALS['wp']->query_vars['lang'] ?? '' ) ] ?? null;
		$found   = array_filter(
			$all,
			static fn ( Language $each ): bool => str_starts_with( $request, (string) strstr( $each->url, '//' ) )
		);

		usort( $found, static fn ( Language $a, Language $b ): int => strlen( $b->url ) <=> strlen( $a->url ) );

		return $named ?? $found[0] ?? self::default();
	}

	/**
	 * Runs some work with WordPress in one language.
	 *
	 * @template T
	 * @param string|null   $slug Null to change nothing.
	 * @param callable(): T $work Renders something.
	 * @return T
	 */
	public static function run_in( ?string $slug, callable $work ): mixed {
		if ( null === $slug ) {
			return $work();
		}

		/**
		 * Fires before an item is rendered without a visit, and with null after that.
		 *
		 * @param string|null $slug The language that queries and strings should be in.
		 */
		do_action( 'chisel_switch_language', $slug );

		try {
			return $work();
		} finally {
			do_action( 'chisel_switch_language', null );
		}
	}

	/**
	 * @param string $plain The folder for an address that is a query.
	 */
	private static function folder( string $url, string $plain ): ?string {
		$path = ( new Paths() )->from_url( explode( '?', $url )[0] );

		return null !== $path && str_contains( $url, '?' ) ? $plain : $path;
	}
}
