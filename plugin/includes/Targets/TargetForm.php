<?php

declare(strict_types=1);

namespace Chisel\Targets;

use Chisel\Settings\InvalidSettings;
use Chisel\Support\Address;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged or sent as JSON.

/**
 * Makes a target from a form, or says what is wrong with each field.
 */
final class TargetForm {

	private const MAX_NAME  = 60;
	private const MAX_FIELD = 2000;

	/** The longest time between builds, in minutes: a day. */
	private const MAX_INTERVAL = 1440;

	/**
	 * The target that the input describes.
	 *
	 * @param array<string, mixed> $input    `kind`, `name`, `interval` and the kind's fields.
	 * @param Target|null          $existing The target being edited. It keeps its kind, and fields not given.
	 * @throws InvalidSettings When a field is wrong.
	 */
	public static function read( array $input, ?Target $existing = null ): Target {
		$typed = array_map(
			static fn ( mixed $value ): string => is_scalar( $value ) ? trim( (string) $value ) : '',
			$input
		);
		$kind  = $existing->kind ?? Kind::tryFrom( $typed['kind'] ?? '' );

		if ( ! $kind ) {
			throw new InvalidSettings( array( 'kind' => __( 'Choose a kind of target.', 'chisel' ) ) );
		}

		// The screen never learns the credential, so it sends a blank one back.
		if ( '' === ( $typed[ (string) $kind->credential() ] ?? null ) ) {
			unset( $typed[ (string) $kind->credential() ] );
		}

		$typed += $existing->fields ?? array();
		$fields = array();
		$faults = array();

		foreach ( $kind->fields() as $name => $default ) {
			$value = '' === ( $typed[ $name ] ?? '' ) ? $default : self::clean( $kind, $name, $typed[ $name ] );

			if ( null === $value || '' === $value ) {
				$faults[ $name ] = self::advice( $name );
			} else {
				$fields[ $name ] = $value;
			}
		}

		$interval = ( $input + array( 'interval' => $existing ? $existing->interval : 0 ) )['interval'];
		$range    = array(
			'options' => array(
				'min_range' => 0,
				'max_range' => self::MAX_INTERVAL,
			),
		);
		$interval = null === $interval ? null : filter_var( $interval, FILTER_VALIDATE_INT, $range );

		if ( false === $interval || ( 0 !== $interval && ! $kind->is_hosted() ) ) {
			$faults['interval'] = __(
				'Only a hosted target can space its builds, by whole minutes from 0 to 1,440.',
				'chisel'
			);
		}

		if ( $faults || false === $interval ) {
			throw new InvalidSettings( $faults );
		}

		$name = mb_substr( $typed['name'] ?? $existing->name ?? '', 0, self::MAX_NAME );

		return new Target(
			$existing->id ?? 't' . bin2hex( random_bytes( 5 ) ),
			$kind,
			$name,
			$fields,
			null,
			$interval
		);
	}

	/**
	 * Where `chisel serve` takes webhooks, given that address or only the site's.
	 */
	public static function chisel_url( string $typed ): ?string {
		$url = Address::endpoint( $typed );

		if ( null === $url ) {
			return null;
		}

		return preg_replace(
			array( '~^(\w+://[^/?]+)/*$~', '~(/api/rebuild)/+$~' ),
			array( '$1/api/rebuild', '$1' ),
			$url
		);
	}

	/**
	 * One field's stored form, or null when it is wrong.
	 */
	private static function clean( Kind $kind, string $name, string $value ): ?string {
		if ( strlen( $value ) > self::MAX_FIELD ) {
			return null;
		}

		if ( 'url' === $name ) {
			return match ( $kind ) {
				Kind::Chisel               => self::chisel_url( $value ),
				Kind::GitHub, Kind::GitLab => Address::site( $value ),
				default                    => Address::endpoint( $value ),
			};
		}

		// These fields end up in a path or a header. People paste a repository's whole URL.
		$pattern = match ( $name ) {
			'repository' => '~^(?:https?://[^/]+/|github\.com/)?([\w-]+/(?!\.+/?$)[\w.-]+?)(?:\.git)?/?$~D',
			'project'    => '~^(?:https?://[^/]+/)?(\d+|\w[\w.-]*(?:/\w[\w.-]*?)+)(?:\.git)?/?$~D',
			'token'      => '~^([\x21-\x7e]+)$~D',
			'event_type' => '~^(\P{C}{1,100})$~uD',
			'ref'        => '~^([^\s\p{C}]+)$~uD',
			'user'       => '~^([^:\p{C}]+)$~uD',
			default      => '~^(\P{C}+)$~uD',
		};

		return preg_match( $pattern, $value, $match ) ? $match[1] : null;
	}

	/**
	 * What to enter in a field.
	 */
	private static function advice( string $name ): string {
		return match ( $name ) {
			'url'        => __( 'Enter a web address that starts with https:// or http://.', 'chisel' ),
			'repository' => __( 'Enter the repository as owner/name.', 'chisel' ),
			'project'    => __( 'Enter the project’s number, or its path as group/name.', 'chisel' ),
			'token'      => __( 'Paste the token. It has no spaces.', 'chisel' ),
			'event_type' => __( 'Enter an event type of at most 100 characters.', 'chisel' ),
			'ref'        => __( 'Enter a branch or tag, with no spaces.', 'chisel' ),
			'user'       => __( 'Enter a user name, with no colon.', 'chisel' ),
			default      => __( 'Enter the password.', 'chisel' ),
		};
	}
}
