<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Settings\Visibility;
use Chisel\Support\Text;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use Chisel\Urls\Language;
use Chisel\Urls\Languages;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the keys of the Site that each language has of its own: its name, front page and menus.
 */
final class SiteLanguages {

	public function __construct( private readonly Visibility $visibility, private readonly Trace $trace ) {}

	/**
	 * Gives the keys of the default language, with `languages` if a plugin gives the site any.
	 *
	 * @return array<string, mixed>
	 */
	public function keys(): array {
		$languages = array_values( array_map( $this->describe( ... ), Languages::published() ) );
		$first     = $languages[0] ?? $this->own_keys( null );

		unset( $first['slug'], $first['label'], $first['folder'] );

		return $first + array_filter(
			array(
				'languages'        => $languages,
				'languagesLeftOut' => Languages::left_out(),
			)
		);
	}

	/**
	 * @return array<string, mixed>
	 */
	private function describe( Language $language ): array {
		$keys = $this->own_keys( $language );

		// Only a menu with a location, or the main one, can be asked for.
		$is_used = static fn ( array $menu, int $at ): bool => 0 === $at || $menu['locations'];

		return array(
			'slug'   => $language->slug,
			'label'  => $language->label,
			'folder' => $language->folder,
			'menus'  => array_values( array_filter( $keys['menus'], $is_used, ARRAY_FILTER_USE_BOTH ) ),
		) + $keys;
	}

	/**
	 * @return array<string, mixed>
	 */
	private function own_keys( ?Language $language ): array {
		$value = static fn ( string $key, string $option ): mixed => $language->own[ $key ] ?? get_option( $option );

		return array(
			'name'      => Text::decode( (string) $value( 'name', 'blogname' ) ),
			'tagline'   => Text::decode( (string) $value( 'tagline', 'blogdescription' ) ),
			'language'  => $language->tag ?? self::tag_of_locale(),
			'direction' => ( $language->is_rtl ?? is_rtl() ) ? 'rtl' : 'ltr',
			'frontPage' => $this->page( (int) $value( 'front_page', 'page_on_front' ) ),
			'postsPage' => $this->page( (int) $value( 'posts_page', 'page_for_posts' ) ),
			'menus'     => ( new Menus( $this->visibility, $this->trace, $language ) )->all(),
		);
	}

	/**
	 * A locale such as `de_DE_formal` or `pt_PT_ao90` as a language tag.
	 */
	private static function tag_of_locale(): string {
		if ( ! preg_match( '/^[a-z]{2,3}(_[A-Z]{2}(?![a-zA-Z]))?/', get_locale(), $tag ) ) {
			return 'en';
		}

		return strtr( $tag[0], '_', '-' );
	}

	private function page( int $id ): ?int {
		$id = 'page' === get_option( 'show_on_front' ) ? $id : 0;

		$this->trace->add( Dependency::link( $id ) );

		return $this->visibility->item( $id )?->ID;
	}
}
