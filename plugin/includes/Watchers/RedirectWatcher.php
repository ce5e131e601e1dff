<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\Recorder;

defined( 'ABSPATH' ) || exit;

/**
 * Notes that redirect rules have changed.
 */
final class RedirectWatcher {

	public function __construct( private readonly Recorder $recorder ) {}

	public function register(): void {
		add_action( 'chisel_redirects_changed', $this->changed( ... ) );
	}

	private function changed(): void {
		$pending = $this->recorder->pending();

		$pending->site      = true;
		$pending->redirects = true;
	}
}
