<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;
use Chisel\Settings\Visibility;
use Chisel\Site\Terms;
use Chisel\Tracing\Dependency;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Notes changes to terms and classic menus.
 *
 * A term that no item has affects nothing, unless a menu or a block shows it.
 */
final class TermWatcher {

	/** @var array<int, list<mixed>> What items show of the terms that are being edited. */
	private array $before = array();

	public function __construct( private readonly ChangeTracker $tracker, private readonly Visibility $visibility ) {}

	public function register(): void {
		add_action( 'created_term', $this->created( ... ), 10, 3 );
		add_filter( 'wp_update_term_data', $this->editing( ... ), 10, 2 );
		add_action( 'edited_term', $this->edited( ... ) );
		add_action( 'pre_delete_term', $this->edited( ... ) );

		foreach ( array( 'added_term_meta', 'updated_term_meta', 'deleted_term_meta' ) as $hook ) {
			add_action( $hook, $this->meta_changed( ... ), 10, 3 );
		}
	}

	private function meta_changed( mixed $meta_id, mixed $id, mixed $key ): void {
		$this->tracker->pending()->alter( Dependency::term_meta( (int) $id, (string) $key ) );
	}

	private function created( mixed $id, mixed $term_taxonomy_id, mixed $taxonomy ): void {
		$this->tracker->pending()->alter( Dependency::taxonomy( (string) $taxonomy ) );
	}

	private function editing( mixed $data, mixed $id ): mixed {
		$term = get_term( (int) $id );

		if ( $term instanceof WP_Term ) {
			$this->before[ $term->term_id ] = self::shown( $term );
		}

		return $data;
	}

	private function edited( mixed $id ): void {
		$term = get_term( (int) $id );

		if ( ! $term instanceof WP_Term ) {
			return;
		}

		$before = $this->before[ $term->term_id ] ?? null;
		unset( $this->before[ $term->term_id ] );

		$pending       = $this->tracker->pending();
		$pending->site = $pending->site || 'nav_menu' === $term->taxonomy;
		$pending->alter( Dependency::term( $term->term_id ), Dependency::taxonomy( $term->taxonomy ) );

		// Only the site shows a description.
		if ( self::shown( $term ) === $before ) {
			return;
		}

		$is_shown = isset( $this->visibility->taxonomies()[ $term->taxonomy ] );
		$reached  = Terms::with_descendants( $term );

		$pending->alter(
			...array_map( Dependency::term( ... ), $reached ),
			...array_map( Dependency::menu_term( ... ), $reached )
		);

		if ( $is_shown ) {
			$pending->terms += array_fill_keys( $reached, true );
		}

		// The default category is in the path of every post that has none.
		$is_default = in_array( (int) get_option( 'default_category' ), $reached, true );

		if ( $is_default && str_contains( (string) get_option( 'permalink_structure' ), '%category%' ) ) {
			$pending->everything = true;
		}
	}

	/**
	 * @return list<mixed>
	 */
	private static function shown( WP_Term $term ): array {
		return array( $term->name, $term->slug, $term->parent );
	}
}
