<?php

declare(strict_types=1);

namespace Chisel\Settings;

use InvalidArgumentException;

defined( 'ABSPATH' ) || exit;

/**
 * Names every field that is wrong, so that a form can show each reason beside its field.
 */
final class InvalidSettings extends InvalidArgumentException {

	/**
	 * @param array<string, string> $fields What is wrong, by field.
	 */
	public function __construct( public readonly array $fields ) {
		parent::__construct( implode( ' ', $fields ) );
	}
}
