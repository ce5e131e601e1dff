<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;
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

	/** Something else answers WordPress's requests to itself, or nothing does. */
	public const BLOCKED = 'unreachable';

	private const OPTION = 'chisel_visits';

	/**
	 * Holds the version and the key. It is written once, so no request can overwrite it with an old copy.
	 */
	private const KEY_OPTION = 'chisel_visit_key';

	private const DEFAULTS = array(
		'version'       => 2,
		// Whether a plugin or the theme hooked the front end, when that was last looked at.
		'needed'        => false,
		// One of the constants above, or null before the first visit; and the Unix time at which it began.
		'state'         => null,
		'since'         => 0,
		// Whether a visit has ever been answered.
		'worked'        => false,
		// What blocks visits, as one of `Failure`'s.
		'obstacle'      => Failure::UNREACHABLE,
		// Whether an administrator has allowed direct renders while visits are blocked. It ends when they work.
		'allows_direct' => false,
		// Whether items have been rendered directly since visits last worked.
		'was_direct'    => false,
		// Unix times: until which a blocked site is not tried again, and at which one last opened.
		'rest_until'    => 0,
		'opened_at'     => 0,
		// How often in a row visits have paused for a rate limit, and the Unix time at which the last pause ends.
		'pauses'        => 0,
		'paused_until'  => 0,
		// A digest of the rewrite rules, as they were last saved.
		'rewrite_rules' => '',
	);

	/**
	 * Creates the options, because WordPress would ask the database for a missing one in every request.
	 */
	public static function install(): void {
		add_option( self::OPTION, self::DEFAULTS, '', true );
		self::key();
	}

	public static function get( string $name ): mixed {
		return self::stored()[ $name ];
	}

	/**
	 * Whether visits could tell nothing when they were last tried.
	 *
	 * @phpstan-impure
	 */
	public static function is_down(): bool {
		return in_array( self::get( 'state' ), array( self::CLOSED, self::BLOCKED ), true );
	}

	/**
	 * @param array<string, mixed> $values Some of the keys of DEFAULTS.
	 */
	public static function set( array $values ): void {
		self::refresh();
		update_option( self::OPTION, array_replace( self::stored(), $values ), true );
	}

	/**
	 * @param string $state    One of the constants above.
	 * @param string $obstacle What blocks visits, if they are blocked.
	 */
	public static function change_to( string $state, string $obstacle = Failure::UNREACHABLE ): void {
		self::refresh();

		$values = compact( 'state', 'obstacle' ) + array( 'rest_until' => 0 );

		if ( self::get( 'state' ) !== $state ) {
			$values['since'] = time();
		}

		if ( self::OPEN === $state ) {
			$values += array(
				'worked'        => true,
				'allows_direct' => false,
				'was_direct'    => false,
			);
		}

		self::set( $values );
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

	/**
	 * Gives the state in today's format.
	 *
	 * @return array<string, mixed>
	 */
	private static function stored(): array {
		$stored = (array) ( get_option( self::OPTION ) ?: array() );

		// Version 1 rendered directly while visits were blocked, without asking. A site that does so goes on.
		if ( 1 === ( $stored['version'] ?? null ) ) {
			$stored = array(
				'version'       => self::DEFAULTS['version'],
				'allows_direct' => self::BLOCKED === $stored['state'],
				'was_direct'    => in_array( $stored['state'], array( self::CLOSED, self::BLOCKED ), true ),
			) + $stored;
		}

		return array_replace( self::DEFAULTS, array_intersect_key( $stored, self::DEFAULTS ) );
	}
}
