<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Site\RedirectRules;

defined( 'ABSPATH' ) || exit;

/**
 * Says for Site Health which redirects the public site cannot follow.
 */
final class RedirectsHealth {

	private const MAX_NAMED = 20;

	/**
	 * @return list<string> The status, the label, and the paragraphs of a result.
	 */
	public function check(): array {
		$redirects = RedirectRules::gather();
		$count     = count( $redirects->left_out );

		if ( 0 === $count ) {
			$total = count( $redirects->rules );

			/* translators: %s: a number. */
			$text = _n( 'WordPress has %s redirect.', 'WordPress has %s redirects.', $total, 'chisel' );

			return array(
				'good',
				__( 'The public site has WordPress’s redirects', 'chisel' ),
				sprintf( $text, number_format_i18n( $total ) ),
			);
		}

		/* translators: %s: a number. */
		$label = _n( 'The public site lacks %s redirect', 'The public site lacks %s redirects', $count, 'chisel' );

		return array(
			'recommended',
			sprintf( $label, number_format_i18n( $count ) ),
			...array_map(
				static fn ( array $rule ): string => "{$rule['from']}: {$rule['reason']}",
				array_slice( $redirects->left_out, 0, self::MAX_NAMED )
			),
			__(
				'Change each to a simple redirect from one address to another, or set it up at the public site’s host.',
				'chisel'
			),
		);
	}
}
