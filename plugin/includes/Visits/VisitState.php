<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Support\Database;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps what Chisel has learnt about visiting this site, and the key that signs visits.
 */
final class VisitState {

	/** Visits work. */
	public const OPEN = 'open';

	/** WordPress turns all visitors away. */
	public const CLOSED = 'closed';

	/** No request from WordPress to itself gets through. */
	public const UNREACHABLE = 'unreachable';

	private const OPTION = 'chisel_visits';

	/**
	 * Holds the version and the key. It is written once, so no request can overwrite it with an old copy.
	 */
	private const KEY_OPTION = 'chisel_visit_key';

	private const DEFAULTS = array(
		'version'    => 1,
		// Whether a plugin or the theme hooked the front end, when that was last looked at.
		'needed'     => false,
		// One of the constants above; null before the first visit.
		'state'      => null,
		// Whether a visit has ever been answered.
		'worked'     => false,
		// The home page's HTTP status while the site is unreachable; 0 for no reply.
		'status'     => 0,
		// The Unix time until which an unreachable site is not tried again.
		'rest_until' => 0,
	);

	/**
	 * Creates the options, because WordPress would ask the database for a missing one in every request.
	 */
	public static function install(): void {
		add_option( self::OPTION, self::DEFAULTS, '', true );
		self::key();
	}

	public static function get( string $name ): mixed {
		return get_option( self::OPTION )[ $name ] ?? self::DEFAULTS[ $name ];
	}

	/**
	 * Whether visits could tell nothing when they were last tried.
	 *
	 * @phpstan-impure
	 */
	public static function is_down(): bool {
		return in_array( self::get( 'state' ), array( self::CLOSED, self::UNREACHABLE ), true );
	}

	/**
	 * @param array<string, mixed> $values Some of the keys of DEFAULTS.
	 */
	public static function set( array $values ): void {
		self::refresh();
		$stored = get_option( self::OPTION ) ?: self::DEFAULTS;

		update_option( self::OPTION, array_replace( $stored, $values ), true );
	}

	/**
	 * Drops this request's copy of the state, if another request has changed the state since.
	 */
	public static function refresh(): void {
		if ( maybe_unserialize( Database::option( self::OPTION ) ) !== get_option( self::OPTION, '' ) ) {
			wp_cache_delete( 'alloptions', 'options' );
		}
	}

	/**
	 * Gives the key that signs visits and their replies.
	 *
	 * WordPress's salts cannot be read as early as a visit must be checked. The webhook secret will not do
	 * either: the public site knows it, and must not be able to visit a draft.
	 */
	public static function key(): string {
		if ( ! get_option( self::KEY_OPTION ) ) {
			add_option( self::KEY_OPTION, 'v1.' . bin2hex( random_bytes( 32 ) ), '', false );
		}

		return (string) get_option( self::KEY_OPTION );
	}
}
