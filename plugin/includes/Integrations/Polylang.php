<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use Chisel\Support\Hooks;
use Closure;
use WP_Post;
use WP_Query;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Fills Chisel's hooks for languages from Polylang. Tried with version 3.8.
 *
 * Polylang loads other filters for the front end, the admin and REST, so the values come from its data.
 */
final class Polylang {

	/** @var (Closure(): void)|null Undoes the switch of language that is in force. */
	private ?Closure $switch_back = null;

	public function register(): void {
		add_action( 'pll_init', $this->add_hooks( ... ) );
	}

	private function add_hooks(): void {
		add_filter( 'chisel_languages', self::languages( ... ), 1 );
		add_filter( 'chisel_translations', self::translations( ... ), 1, 2 );
		add_action( 'chisel_switch_language', $this->switch_to( ... ) );
		add_filter(
			'chisel_shared_options',
			static fn ( mixed $names ): array => array( ...(array) $names, 'polylang' )
		);

		$everything = static fn () => do_action( 'chisel_languages_changed' );

		add_action( 'pll_save_strings_translations', $everything );

		foreach ( array( 'created', 'edited', 'delete' ) as $change ) {
			add_action( "{$change}_language", $everything );
			add_action( "{$change}_post_translations", self::regrouped( ... ) );
			add_action(
				"{$change}_term_translations",
				static fn () => do_action( 'chisel_translations_changed', array() )
			);
		}

		add_action( 'set_object_terms', self::assigned( ... ), 10, 6 );
	}

	/**
	 * @return list<array<string, mixed>>
	 */
	private static function languages(): array {
		$languages = array();
		$menus     = PLL()->options['nav_menus'][ get_stylesheet() ] ?? array();

		// Polylang translates what `get_option()` gives into the language of the request.
		$options = wp_load_alloptions();

		foreach ( PLL()->model->get_languages_list() as $language ) {
			$slug    = $language->slug;
			$own     = array_map( static fn ( array $ids ): int => $ids[ $slug ] ?? 0, $menus );
			$details = array(
				'slug'       => $slug,
				'label'      => $language->name,
				'tag'        => $language->w3c,
				'rtl'        => (bool) $language->is_rtl,
				'url'        => PLL()->links_model->home_url( $language ),
				'name'       => pll_translate_string( $options['blogname'] ?? '', $slug ),
				'tagline'    => pll_translate_string( $options['blogdescription'] ?? '', $slug ),
				'front_page' => self::page( (int) ( $options['page_on_front'] ?? 0 ), $language ),
				'posts_page' => self::page( (int) ( $options['page_for_posts'] ?? 0 ), $language ),
				'menus'      => $own ?: null,
			);

			$languages = $language->is_default ? array( $details, ...$languages ) : array( ...$languages, $details );
		}

		return $languages;
	}

	/**
	 * Gives a page's translation. A page with no language is the default language's.
	 */
	private static function page( int $id, mixed $language ): int {
		$ids = $id ? pll_get_post_translations( $id ) : array();

		return $ids[ $language->slug ] ?? ( ! $ids && $language->is_default ? $id : 0 );
	}

	/**
	 * @return array<string, int>
	 */
	private static function translations( mixed $ids, WP_Post|WP_Term $subject ): array {
		if ( $subject instanceof WP_Post && pll_is_translated_post_type( $subject->post_type ) ) {
			return pll_get_post_translations( $subject->ID );
		}

		if ( $subject instanceof WP_Term && pll_is_translated_taxonomy( $subject->taxonomy ) ) {
			return pll_get_term_translations( $subject->term_id );
		}

		return array();
	}

	/**
	 * Sets the language of strings, links and queries, which Polylang does only on the front end.
	 */
	private function switch_to( ?string $slug ): void {
		$this->switch_back?->__invoke();
		$this->switch_back = null;

		$language = null === $slug ? null : PLL()->model->get_language( $slug );

		if ( ! $language ) {
			return;
		}

		$before   = PLL()->curlang;
		$switched = switch_to_locale( $language->locale );
		$unhook   = Hooks::add(
			array( 'parse_query' => static fn ( WP_Query $query ) => self::keep_to( $slug, $query ) )
		);

		PLL()->curlang = $language;
		PLL()->load_strings_translations( $language->locale );

		$this->switch_back = static function () use ( $before, $switched, $unhook ): void {
			$unhook();
			PLL()->curlang = $before;

			if ( $switched ) {
				restore_previous_locale();
			}

			PLL()->load_strings_translations();
		};
	}

	private static function keep_to( string $slug, WP_Query $query ): void {
		$is_list = ! $query->is_singular && ! $query->get( 'post__in' ) && ! isset( $query->query_vars['lang'] );

		if ( $is_list && pll_is_translated_post_type( $query->get( 'post_type' ) ?: 'post' ) ) {
			$query->set( 'lang', $slug );
		}
	}

	private static function regrouped( mixed $group ): void {
		do_action( 'chisel_translations_changed', get_objects_in_term( (int) $group, 'post_translations' ) );
	}

	/**
	 * Notes a term that moves to another language, and so to another path.
	 */
	private static function assigned(
		mixed $id,
		mixed $terms,
		mixed $new,
		mixed $taxonomy,
		mixed $appends,
		mixed $old,
	): void {
		if ( 'term_language' === $taxonomy && array_diff( $new, $old ) && ! empty( get_term( (int) $id )->count ) ) {
			do_action( 'chisel_languages_changed' );
		}
	}
}
