<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Support\Text;

defined( 'ABSPATH' ) || exit;

/**
 * Takes the entries that have since gone out of the menus of an old Site.
 */
final class OldMenus {

	/**
	 * @param string $old   The JSON of a Site that is being kept.
	 * @param string $fresh The JSON of the Site as it is now.
	 * @return string The old JSON, with only those menu entries whose addresses the fresh one has too.
	 */
	public static function prune( string $old, string $fresh ): string {
		$site = json_decode( $old );

		foreach ( array( $site, ...$site->languages ?? array() ) as $owner ) {
			foreach ( $owner->menus as $menu ) {
				$menu->items = self::still_linked( $menu->items, $fresh );
			}
		}

		return Text::json( $site );
	}

	/**
	 * @param array<\stdClass> $entries A menu's, or an entry's children.
	 * @return list<\stdClass>
	 */
	private static function still_linked( array $entries, string $fresh ): array {
		$kept = array();

		foreach ( $entries as $entry ) {
			$entry->children = self::still_linked( $entry->children, $fresh );

			$is_linked = str_contains( $fresh, Text::json( $entry->url ) );

			array_push( $kept, ...( $is_linked ? array( $entry ) : $entry->children ) );
		}

		return $kept;
	}
}
