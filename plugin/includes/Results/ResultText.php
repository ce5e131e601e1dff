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
	 * Gives the first sentence of `failure()`.
	 */
	public static function cause( Result $result ): ?string {
		if ( '' === $result->failure ) {
			return null;
		}

		return match ( $result->failure ) {
			Failure::TIMEOUT     => __( 'Its page in WordPress took too long to load.', 'chisel' ),
			Failure::LOOP        => __( 'Its page in WordPress redirects to itself.', 'chisel' ),
			Failure::UNREACHABLE => __( 'WordPress cannot load its own pages. Site Health says more.', 'chisel' ),
			Failure::FATAL       =>
				__( 'Its page in WordPress ends with an error. PHP’s error log has the details.', 'chisel' ),
			Failure::DATABASE    =>
				__( 'A database query failed while it was rendered. PHP’s error log has the details.', 'chisel' ),
			Failure::INVALID     =>
				__( 'A chisel_item filter gave it a wrong value. PHP’s error log has the details.', 'chisel' ),
			Failure::STALLED     => sprintf(
				/* translators: %d: a number of seconds. */
				__( 'It took more than %d seconds to render, or PHP crashed on it.', 'chisel' ),
				Failure::MAX_SECONDS
			),
			Failure::TOO_LARGE   => sprintf(
				/* translators: %s: a size, such as "4 MB". */
				__(
					'It is too large: the limit is %s, or the database’s max_allowed_packet if that is less.',
					'chisel'
				),
				size_format( Failure::MAX_BYTES )
			),
			default              => sprintf(
				/* translators: %s: an HTTP status. */
				__( 'WordPress could not load its page (HTTP %s).', 'chisel' ),
				$result->failure
			),
		};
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
