<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use Chisel\Tracing\AnonymousRequest;

defined( 'ABSPATH' ) || exit;

/**
 * Has Kadence Blocks draw its progress bars in HTML, where it would leave that to a script. Tried with version 3.7.
 */
final class Kadence {

	public function __construct( private readonly AnonymousRequest $anonymous ) {}

	public function register(): void {
		add_filter(
			'kadence-blocks-progress-bar-static',
			fn ( mixed $is_static ): bool => $is_static || $this->anonymous->is_active()
		);
	}
}
