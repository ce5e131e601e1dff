<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Support\Owner;
use Chisel\Support\Text;

defined( 'ABSPATH' ) || exit;

/**
 * Reads an Item's `seo` from a visited page: what a plugin has set there, whichever plugin that is.
 */
final class PageHead {

	private const TITLE_HOOKS = array(
		'pre_get_document_title',
		'document_title_separator',
		'document_title_parts',
		'document_title',
	);

	/** @var list<PageTag> The tags that a plugin printed, or put on the page with an output buffer. */
	private readonly array $plugins;

	/**
	 * @param list<PageTag> $printed The tags as the template printed them.
	 * @param list<PageTag> $sent    The tags as they left WordPress.
	 */
	public function __construct( array $printed, private readonly array $sent ) {
		$others = array();

		foreach ( $printed as $tag ) {
			if ( ! $tag->by_plugin ) {
				$others[ $tag->opening . $tag->text ] = true;
			}
		}

		$is_plugins    = static fn ( PageTag $tag ): bool => ! isset( $others[ $tag->opening . $tag->text ] );
		$this->plugins = array_values( array_filter( $sent, $is_plugins ) );
	}

	/**
	 * @param string $url The page's own address. A canonical link to it says nothing.
	 * @return array<string, mixed>
	 */
	public function seo( string $url ): array {
		$canonical = self::value( $this->sent, 'link', 'rel', 'canonical', 'href' );

		return array(
			'title'       => $this->title(),
			'description' => Text::decode(
				self::value( $this->plugins, 'meta', 'name', 'description', 'content' )
			) ?: null,
			'canonical'   => $canonical === $url ? null : ( esc_url_raw( $canonical ) ?: null ),
			'image'       => esc_url_raw(
				self::value( $this->plugins, 'meta', 'property', 'og:image', 'content' )
			) ?: null,
			'noindex'     => $this->is_noindex(),
		) + array_filter( array( 'jsonLd' => $this->json_ld() ) );
	}

	private function is_noindex(): bool {
		$headers = preg_filter( '/^x-robots-tag:/i', '', headers_list() );
		$rules   = implode(
			',',
			array( ...self::values( $this->sent, 'meta', 'name', 'robots', 'content' ), ...$headers )
		);

		return (bool) preg_match( '/\bnoindex\b|(^|,)\s*none\s*(,|$)/i', $rules );
	}

	private function title(): ?string {
		$is_title = static fn ( PageTag $tag ): bool => 'title' === $tag->name;
		$plugins  = current( array_filter( $this->plugins, $is_title ) );

		// A title that an old theme writes itself, with no plugin's help, is part of its page frame.
		$is_filtered = current_theme_supports( 'title-tag' )
			|| wp_is_block_theme()
			|| Owner::Plugin->hooks( 'wp_title' );

		$tag   = $plugins ?: ( $is_filtered ? current( array_filter( $this->sent, $is_title ) ) : false );
		$title = $tag ? Text::decode( $tag->text ) : '';

		return '' === $title || Text::decode( self::default_title() ) === $title ? null : $title;
	}

	/**
	 * Gives the title that WordPress would give the page with no plugin.
	 */
	private static function default_title(): string {
		global $wp_filter;

		$filters = array_intersect_key( $wp_filter, array_flip( self::TITLE_HOOKS ) );

		// phpcs:disable WordPress.WP.GlobalVariablesOverride -- The filters are put back.
		$wp_filter = array_diff_key( $wp_filter, $filters );
		$title     = wp_get_document_title();
		$wp_filter = $filters + $wp_filter;
		// phpcs:enable WordPress.WP.GlobalVariablesOverride

		return esc_html( convert_chars( wptexturize( $title ) ) );
	}

	/**
	 * @return list<object>
	 */
	private function json_ld(): array {
		$objects = array();

		foreach ( $this->plugins as $tag ) {
			if ( 'script' === $tag->name && str_contains( $tag->opening, 'application/ld+json' ) ) {
				$data = json_decode( $tag->text );

				array_push(
					$objects,
					...array_filter( is_array( $data ) ? array_values( $data ) : array( $data ), 'is_object' )
				);
			}
		}

		return $objects;
	}

	/**
	 * Gives the first of `values()`, or ''.
	 *
	 * @param list<PageTag> $tags Where to look.
	 */
	private static function value( array $tags, string $name, string $key, string $is, string $wanted ): string {
		return self::values( $tags, $name, $key, $is, $wanted )[0] ?? '';
	}

	/**
	 * Gives one attribute of each tag that has a name, and another attribute's value.
	 *
	 * @param list<PageTag> $tags   Where to look.
	 * @param string        $name   Such as `meta`.
	 * @param string        $key    Such as `name`.
	 * @param string        $is     Such as `robots`.
	 * @param string        $wanted Such as `content`.
	 * @return list<string>
	 */
	private static function values( array $tags, string $name, string $key, string $is, string $wanted ): array {
		$values = array();

		foreach ( $tags as $tag ) {
			if (
				$name === $tag->name
				&& false !== stripos( $tag->opening, $is )
				&& strtolower( $tag->attribute( $key ) ) === $is
			) {
				$values[] = $tag->attribute( $wanted );
			}
		}

		return $values;
	}
}
