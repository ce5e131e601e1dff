<?php

declare(strict_types=1);

namespace Chisel\Visits;

defined( 'ABSPATH' ) || exit;

/**
 * Holds the facts of one visit, from which `Verdict` decides.
 */
final class Observation {

	/**
	 * @param bool        $is_signed    Whether the reply holds WordPress's signed record. If not, it is from in front.
	 * @param int         $status       The HTTP status.
	 * @param Destination $destination  Where the reply redirects.
	 * @param Content     $content      What is on the page.
	 * @param string      $fault        One of `Failure`'s, if there was no reply or WordPress noticed a fault.
	 * @param bool        $is_challenge Whether a header says that the reply is a firewall's challenge.
	 * @param bool        $has_lasted   Whether this path has had such a reply through the retries, while others answer.
	 * @param bool        $is_page      False for a type that is public only in name, such as a builder's templates.
	 */
	public function __construct(
		public readonly bool $is_signed = true,
		public readonly int $status = 200,
		public readonly Destination $destination = Destination::Nowhere,
		public readonly Content $content = Content::Absent,
		public readonly string $fault = '',
		public readonly bool $is_challenge = false,
		public readonly bool $has_lasted = false,
		public readonly bool $is_page = true,
	) {}
}
