<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Exception;

defined( 'ABSPATH' ) || exit;

/**
 * Ends the render of one row, which then keeps its last good JSON.
 */
final class RenderFailed extends Exception {

	/**
	 * @param string      $failure One of `Failure`'s, or an HTTP status.
	 * @param string      $details For the log alone.
	 * @param string|null $content The item's new content, if the render got that far.
	 */
	public function __construct(
		public readonly string $failure,
		string $details = '',
		public readonly ?string $content = null
	) {
		parent::__construct( $details );
	}
}
