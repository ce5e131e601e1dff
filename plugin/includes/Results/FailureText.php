<?php

declare(strict_types=1);

namespace Chisel\Results;

defined( 'ABSPATH' ) || exit;

/**
 * Says what each of `Failure`'s means, and what to do about it. The words are public, so they name no plugin.
 */
final class FailureText {

	public static function of( string $failure ): string {
		return self::of_obstacle( $failure ) ?? self::of_site( $failure ) ?? self::of_item( $failure );
	}

	/**
	 * Names what answered a visit in WordPress's place, and the one step that lets visits through.
	 */
	private static function of_obstacle( string $failure ): ?string {
		return match ( $failure ) {
			Failure::UNREACHABLE => __(
				'WordPress gets no reply when it asks for its own pages. Ask your host to allow loopback requests, and for at least two PHP workers.',
				'chisel'
			),
			Failure::CHALLENGE => __(
				'A firewall shows a challenge when WordPress asks for its own pages. Put the server’s own IP address on the firewall’s list of allowed addresses.',
				'chisel'
			),
			Failure::RATE_LIMIT => __(
				'A rate limit or a maintenance mode (HTTP 429 or 503) holds WordPress off when it asks for its own pages. Exempt the server’s own IP address from the limit.',
				'chisel'
			),
			Failure::CACHE => __(
				'A cache or a proxy answers when WordPress asks for its own pages. Have it pass on requests with the user agent “WordPress/Chisel”.',
				'chisel'
			),
			Failure::REDIRECT => __(
				'A proxy or the web server redirects WordPress when it asks for its own pages. Exempt the user agent “WordPress/Chisel” from that redirect.',
				'chisel'
			),
			Failure::PASSWORD => __(
				'The web server wants a password (HTTP 401) when WordPress asks for its own pages. Give the password in the filter chisel_loopback_url.',
				'chisel'
			),
			Failure::REFUSED => __(
				'A firewall or the web server refuses when WordPress asks for its own pages. Have it allow POST requests from the server’s own IP address.',
				'chisel'
			),
			Failure::GATEWAY => __(
				'A proxy or the web server answers with an error when WordPress asks for its own pages. The web server’s error log has the details.',
				'chisel'
			),
			default => null,
		};
	}

	private static function of_site( string $failure ): ?string {
		return match ( $failure ) {
			Failure::CLOSED => __(
				'WordPress turns all visitors away, so Chisel cannot tell what is public, and publishes nothing new. An administrator can choose to publish anyway, on the Chisel screen.',
				'chisel'
			),
			Failure::MISSING_CODE => __(
				'The files of an active plugin are missing, so Chisel cannot tell what is public. Put them back, or open the Plugins screen, which names the plugin and deactivates it.',
				'chisel'
			),
			Failure::PERMALINK => __(
				'Its address does not lead to it in WordPress. Press Save Changes under Settings > Permalinks.',
				'chisel'
			),
			Failure::UNMARKED => __(
				'Chisel cannot find its content on its page in WordPress, because a plugin or the theme rewrites the page. Turn off the option that minifies or cleans HTML.',
				'chisel'
			),
			Failure::MASS_LOSS => __(
				'WordPress no longer shows it, nor most other items, so Chisel keeps their pages. Mend WordPress, or have an administrator confirm the removal on the Chisel screen.',
				'chisel'
			),
			default => null,
		};
	}

	private static function of_item( string $failure ): string {
		return match ( $failure ) {
			Failure::TIMEOUT     => __( 'Its page in WordPress took too long to load.', 'chisel' ),
			Failure::LOOP        => __( 'Its page in WordPress redirects to itself.', 'chisel' ),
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
				$failure
			),
		};
	}
}
