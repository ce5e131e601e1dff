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
			ResultKind::Shown    => null,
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
	 * Says why the newest visit failed; null when it did not.
	 */
	public static function failure( Result $result ): ?string {
		if ( '' === $result->failure ) {
			return null;
		}

		$cause = match ( $result->failure ) {
			'timeout'     => __( 'Its page in WordPress took too long to load.', 'chisel' ),
			'fatal'       => __(
				'Its page in WordPress ends with an error. PHP’s error log has the details.',
				'chisel'
			),
			'loop'        => __( 'Its page in WordPress redirects to itself.', 'chisel' ),
			'unreachable' => __( 'WordPress cannot load its own pages. Site Health says more.', 'chisel' ),
			default       => sprintf(
				/* translators: %s: an HTTP status. */
				__( 'WordPress could not load its page (HTTP %s).', 'chisel' ),
				$result->failure
			),
		};

		return $cause . ' ' . __(
			'Visitors see the last good version, if there is one. Chisel will try again.',
			'chisel'
		);
	}

	/**
	 * @return list<string>
	 */
	public static function warnings( Result $result ): array {
		$form = __(
			'This form will not work on the public site. To keep it working, let this page stay in WordPress.',
			'chisel'
		);

		return $result->has_form ? array( $form, ...$result->warnings ) : $result->warnings;
	}

	private static function why_withheld( Result $result ): string {
		return match ( $result->reason ) {
			'filter'     => __( 'This site’s code keeps it off the public site.', 'chisel' ),
			'login'      => __( 'WordPress asks visitors to log in to see it.', 'chisel' ),
			'taken_over' => __( 'A plugin shows visitors another page in its place.', 'chisel' ),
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
