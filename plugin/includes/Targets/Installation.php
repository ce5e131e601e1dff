<?php

declare(strict_types=1);

namespace Chisel\Targets;

defined( 'ABSPATH' ) || exit;

/**
 * Tells this WordPress from a copy of its database, such as a staging site.
 */
final class Installation {

	/**
	 * Describes this installation. The address is hashed, so that a search and replace leaves it alone.
	 *
	 * @return array{address: string, staging: bool}
	 */
	public static function current(): array {
		$address = preg_replace( '#^https?://|/+$#', '', strtolower( (string) get_option( 'siteurl' ) ) );

		return array(
			'address' => md5( (string) $address ),
			'staging' => 'staging' === wp_get_environment_type(),
		);
	}

	/**
	 * Whether this installation is a copy of another, or that one after a move.
	 *
	 * @param array{address: string, staging: bool} $other From `current()`, there.
	 */
	public static function is_copy_of( array $other ): bool {
		$here = self::current();

		return $here['address'] !== $other['address'] || ( $here['staging'] && ! $other['staging'] );
	}
}
