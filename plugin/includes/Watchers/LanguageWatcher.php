<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;

defined( 'ABSPATH' ) || exit;

/**
 * Notes what a multilingual plugin says has changed.
 */
final class LanguageWatcher {

	public function __construct( private readonly ChangeTracker $tracker ) {}

	public function register(): void {
		add_action( 'chisel_languages_changed', $this->languages_changed( ... ) );
		add_action( 'chisel_translations_changed', $this->translations_changed( ... ) );
	}

	private function languages_changed(): void {
		$this->tracker->pending()->everything = true;
	}

	/**
	 * The Site changes too, since it holds the translations of terms, of the front page and of what menus link to.
	 *
	 * @param mixed $ids The posts whose translations are others than before.
	 */
	private function translations_changed( mixed $ids = array() ): void {
		$pending = $this->tracker->pending();

		$pending->site   = true;
		$pending->posts += array_fill_keys( wp_parse_id_list( is_array( $ids ) ? $ids : array() ), false );
	}
}
