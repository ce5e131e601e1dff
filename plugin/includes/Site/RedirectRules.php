<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Support\Text;
use InvalidArgumentException;

defined( 'ABSPATH' ) || exit;

/**
 * Gathers the redirects that plugins and the site's own code have set up.
 */
final class RedirectRules {

	public const MAX = 50000;

	/**
	 * @param list<array<string, mixed>>                $rules    In the order in which they are tried.
	 * @param list<array{from: string, reason: string}> $left_out The entries that the public site cannot follow.
	 */
	private function __construct( public readonly array $rules, public readonly array $left_out ) {}

	public static function gather(): self {
		/**
		 * Filters the public site's redirects. The first that matches wins, even over a page.
		 *
		 * The options and posts that a callback reads are followed. After any other change, fire the
		 * action `chisel_redirects_changed`.
		 *
		 * @param array[] $redirects Each with `from`, `to` and `status`. See docs/addresses.md.
		 */
		$entries  = array_values( (array) apply_filters( 'chisel_redirects', array() ) );
		$entries  = array( ...$entries, ...FormerPermalinks::redirects() );
		$rules    = array();
		$left_out = array();

		foreach ( array_slice( $entries, 0, self::MAX ) as $entry ) {
			try {
				$rules[] = RedirectRule::read( (array) $entry );
			} catch ( InvalidArgumentException $fault ) {
				$left_out[] = self::fault( $entry, $fault->getMessage() );
			}
		}

		if ( count( $entries ) > self::MAX ) {
			/* translators: %s: a number. */
			$reason     = __( 'A site can have %s redirects, so all that follow are left out too.', 'chisel' );
			$left_out[] = self::fault( $entries[ self::MAX ], sprintf( $reason, number_format_i18n( self::MAX ) ) );
		}

		return new self( $rules, $left_out );
	}

	/**
	 * @return array{from: string, reason: string}
	 */
	private static function fault( mixed $entry, string $reason ): array {
		$from = ( (array) $entry )['from'] ?? '';

		return array(
			'from' => is_string( $from ) ? Text::shorten( Text::valid( $from ), 200 ) : '',
		) + compact( 'reason' );
	}
}
