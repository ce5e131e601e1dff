<?php
/**
 * What is sent, before it is put in a target's format.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Webhooks;

/**
 * One webhook.
 */
final class Message {

	private function __construct(
		public readonly string $id,
		public readonly string $type,
		public readonly Change $change,
		public readonly int $time,
	) {}

	/**
	 * The message that carries a delivery.
	 */
	public static function of( Delivery $delivery ): self {
		return new self( $delivery->id, $delivery->change->rebuild ? 'site.rebuild' : 'content.changed', $delivery->change, (int) $delivery->changed );
	}

	/**
	 * The message of the Test button.
	 */
	public static function test(): self {
		return new self( 'msg_' . bin2hex( random_bytes( 12 ) ), 'test', Change::of( array() ), time() );
	}
}
