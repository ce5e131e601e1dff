<?php

declare(strict_types=1);

namespace Chisel\Results;

defined( 'ABSPATH' ) || exit;

/**
 * Puts a result in words for editors.
 */
final class ResultText {

	/**
	 * Says why an item has no page; null when it has one.
	 */
	public static function explanation( Result $result ): ?string {
		return match ( $result->kind ) {
			ResultKind::Shown, ResultKind::Unchecked => null,
			ResultKind::Withheld => self::why_withheld( $result ),
			ResultKind::Stays    => __( 'The public site sends visitors to this page in WordPress.', 'chisel' ),
			ResultKind::Redirect => sprintf(
				/* translators: %s: a URL. */
				__( 'WordPress sends visitors to %s, and so does the public site.', 'chisel' ),
				$result->url
			),
		};
	}

	/**
	 * Says why the newest render failed; null when it did not.
	 */
	public static function failure( Result $result ): ?string {
		$cause = self::cause( $result );

		if ( null === $cause ) {
			return null;
		}

		return $cause . ' ' . __(
			'Visitors see the last good version, if there is one. Chisel will try again.',
			'chisel'
		);
	}

	/**
	 * Gives the cause alone, with the step that mends it.
	 */
	public static function cause( Result $result ): ?string {
		return '' === $result->failure ? null : FailureText::of( $result->failure );
	}

	/**
	 * @return list<string>
	 */
	public static function warnings( Result $result ): array {
		$form = __(
			'A form here cannot work on the public site, so visitors get a link to it in WordPress. To send them straight there, let this page stay in WordPress.',
			'chisel'
		);

		return $result->has_form ? array( $form, ...$result->warnings ) : $result->warnings;
	}

	private static function why_withheld( Result $result ): string {
		return match ( $result->reason ) {
			'filter'     => __( 'This site’s code keeps it off the public site.', 'chisel' ),
			'login'      => __( 'WordPress asks visitors to log in to see it.', 'chisel' ),
			'taken_over' => __( 'A plugin shows visitors another page in its place.', 'chisel' ),
			'emptied'    => __( 'Its template’s Content block is hidden from visitors.', 'chisel' ),
			'server'     => __( 'The web server has kept refusing its address, while other pages load.', 'chisel' ),
			'no_page'    => __( 'It is not meant to be a page: WordPress sends visitors away from it.', 'chisel' ),
			'not_found'  => __( 'WordPress tells visitors that there is no such page.', 'chisel' ),
			default      => sprintf(
				/* translators: %d: an HTTP status. */
				__( 'WordPress refuses to show it to visitors (HTTP %d).', 'chisel' ),
				$result->status
			),
		};
	}
}
