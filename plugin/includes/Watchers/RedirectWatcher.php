<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;

defined( 'ABSPATH' ) || exit;

/**
 * Notes that redirect rules have changed.
 */
final class RedirectWatcher {

	public function __construct( private readonly ChangeTracker $tracker ) {}

	public function register(): void {
		add_action( 'chisel_redirects_changed', $this->changed( ... ) );
	}

	private function changed(): void {
		$pending = $this->tracker->pending();

		$pending->site      = true;
		$pending->redirects = true;
	}
}
