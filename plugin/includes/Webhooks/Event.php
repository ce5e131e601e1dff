<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what one webhook reports, before it is put in a target's format.
 */
final class Event {

	private function __construct(
		public readonly string $id,
		public readonly string $type,
		public readonly Change $change,
		public readonly int $time,
	) {}

	/**
	 * The event that carries a delivery.
	 */
	public static function of( Delivery $delivery ): self {
		$type = $delivery->change->rebuild ? 'site.rebuild' : 'content.changed';

		return new self( $delivery->id, $type, $delivery->change, (int) $delivery->changed );
	}

	/**
	 * The event of the Test button.
	 */
	public static function test(): self {
		return new self( 'msg_' . bin2hex( random_bytes( 12 ) ), 'test', Change::of( array() ), time() );
	}
}
