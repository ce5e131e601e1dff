<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Targets\Kind;
use Chisel\Targets\Target;
use WP_Error;

defined( 'ABSPATH' ) || exit;

/**
 * Reads a target's reply for what the queue and the administrator need to know.
 */
final class Outcome {

	/** The status with which a target asks never to be called again. */
	public const GONE = 410;

	private const MAX_PAUSE = DAY_IN_SECONDS;
	private const MAX_QUOTE = 200;

	/**
	 * @param int    $status The HTTP status; 0 when there was no reply.
	 * @param string $error  What went wrong, free of secrets; '' when delivered.
	 * @param int    $pause  Seconds that the target asked us to wait.
	 */
	public function __construct(
		public readonly int $status,
		public readonly string $error = '',
		public readonly int $pause = 0,
	) {}

	/**
	 * Reads a reply.
	 *
	 * @param array<string, mixed>|WP_Error $response From the HTTP API.
	 */
	public static function of( Target $target, array|WP_Error $response ): self {
		if ( $response instanceof WP_Error ) {
			$cause = self::quote( $target, $response->get_error_message() );

			/* translators: %s: an error message. */
			return new self( 0, sprintf( __( 'No reply: %s.', 'chisel' ), $cause ) );
		}

		$status = (int) wp_remote_retrieve_response_code( $response );

		// Cloudflare Pages says 304 when a build is already waiting, and that build will see this change.
		if ( ( $status >= 200 && $status < 300 ) || ( 304 === $status && Kind::Hook === $target->kind ) ) {
			return new self( $status );
		}

		$pause = min( self::MAX_PAUSE, max( 0, self::pause( $target->kind, $status, $response ) ) );
		$quote = self::quote( $target, self::reason_in( wp_remote_retrieve_body( $response ) ) );
		$name  = get_status_header_desc( $status );
		$error = trim( "HTTP $status $name" );

		if ( '' !== $quote && 0 !== strcasecmp( $quote, $name ) ) {
			$error .= ": “{$quote}”";
		}

		if ( $pause ) {
			$advice = __( 'The server asked Chisel to wait before sending more.', 'chisel' );
		} else {
			$advice = self::advice( $target, $status, $quote, self::header( $response, 'location' ) );
		}

		return new self( $status, trim( "$error. $advice" ), $pause );
	}

	/**
	 * Finds the message in the body of an error reply, where services usually put it. Else gives the whole body.
	 */
	private static function reason_in( string $body ): string {
		$json   = json_decode( $body, true );
		$places = array( $json['error']['message'] ?? null, $json['error'] ?? null, $json['message'] ?? null, $body );

		return (string) current( array_filter( $places, 'is_string' ) );
	}

	/**
	 * Whether the target took it.
	 */
	public function is_delivered(): bool {
		return '' === $this->error;
	}

	/**
	 * The seconds that a reply asks us to wait.
	 *
	 * @param array<string, mixed> $response The reply.
	 */
	private static function pause( Kind $kind, int $status, array $response ): int {
		$after = self::header( $response, 'retry-after' );

		if ( is_numeric( $after ) ) {
			return (int) min( (float) $after, self::MAX_PAUSE );
		}

		if ( '' !== $after ) {
			return (int) strtotime( $after ) - time();
		}

		// GitHub throttles with 403 as well as 429.
		if ( Kind::GitHub === $kind && in_array( $status, array( 403, 429 ), true ) ) {
			if ( '0' === self::header( $response, 'x-ratelimit-remaining' ) ) {
				return max( 1, (int) self::header( $response, 'x-ratelimit-reset' ) - time() );
			}

			if ( false !== stripos( wp_remote_retrieve_body( $response ), 'rate limit' ) ) {
				return MINUTE_IN_SECONDS;
			}
		}

		return 429 === $status ? MINUTE_IN_SECONDS : 0;
	}

	/**
	 * What to do about a status.
	 */
	private static function advice( Target $target, int $status, string $quote, string $location ): string {
		$denied = in_array( $status, array( 401, 403 ), true );

		return match ( true ) {
			$status < 400                             => sprintf(
				/* translators: %s: a URL. */
				__( 'Redirects are not followed; this one leads to %s. Enter the final address.', 'chisel' ),
				self::quote( $target, $location )
			),
			self::GONE === $status                    => __(
				'Chisel sends nothing more to this target until you press Retry or edit the target.',
				'chisel'
			),
			$denied && Kind::Chisel === $target->kind => self::signature_advice( $quote ),
			$denied                                   => __( 'Check the target’s credentials.', 'chisel' ),
			404 === $status                           => __( 'Check the target’s address and credentials.', 'chisel' ),
			default                                   => '',
		};
	}

	/**
	 * What to do about a refused signature. Standard Webhooks' libraries name the timestamp when it is at fault.
	 */
	private static function signature_advice( string $quote ): string {
		return str_contains( $quote, 'timestamp' )
			? __( 'Check the clocks of both servers.', 'chisel' )
			: __( 'Copy CHISEL_SECRET from Chisel’s “Set up” tab to the public site.', 'chisel' );
	}

	/**
	 * A header's last value, or ''.
	 *
	 * @param array<string, mixed> $response The reply.
	 */
	private static function header( array $response, string $name ): string {
		$values = (array) wp_remote_retrieve_header( $response, $name );

		return trim( (string) end( $values ) );
	}

	/**
	 * Someone else's words as one short line. Masking comes before the cut, which could halve a secret.
	 */
	public static function quote( Target $target, string $text ): string {
		// A reply may be binary, or cut in the middle of a character.
		$text = $target->mask( json_decode( (string) wp_json_encode( $text, JSON_INVALID_UTF8_SUBSTITUTE ) ) );

		if ( str_starts_with( ltrim( $text ), '<' ) ) {
			$text = $target->mask( html_entity_decode( wp_strip_all_tags( $text ), ENT_QUOTES ) );
		}

		$text = (string) preg_replace( '~whsec_[\w+/=\\\\]+~', 'whsec_•••', $text );
		$text = trim( (string) preg_replace( '/[\s\p{Cc}]+/u', ' ', $text ), ' .' );

		return mb_strlen( $text ) > self::MAX_QUOTE ? mb_substr( $text, 0, self::MAX_QUOTE ) . '…' : $text;
	}
}
