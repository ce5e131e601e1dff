<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Results\Result;
use Chisel\Results\ResultKind;
use Chisel\Settings\Visibility;
use Chisel\Support\Memory;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use Chisel\Urls\Paths;

defined( 'ABSPATH' ) || exit;

/**
 * Lists the items whose path redirects: those that stay in WordPress, and those that WordPress sends elsewhere.
 */
final class ItemsElsewhere {

	public function __construct( private readonly Visibility $visibility, private readonly Paths $paths ) {}

	/**
	 * @param array<int, Result> $without_page The results of the items that have no page, by ID.
	 * @param Trace              $trace        Told of the items.
	 * @return list<array{id: int, path: string, url: string, status: int, stays: bool}>
	 */
	public function all( array $without_page, Trace $trace ): array {
		$redirected = array_filter( $without_page, static fn ( Result $result ): bool => '' !== $result->url );
		$entries    = array();

		foreach ( array_chunk( $redirected, 200, true ) as $batch ) {
			_prime_post_caches( array_keys( $batch ), false, false );

			foreach ( $batch as $id => $result ) {
				$trace->add( Dependency::link( $id ) );

				$post = $this->visibility->item( $id );

				if ( $post ) {
					$entries[] = array(
						'id'     => $id,
						'path'   => $this->paths->of( $post ),
						'url'    => $result->url,
						'status' => $result->status,
						'stays'  => ResultKind::Stays === $result->kind,
					);
				}
			}

			Memory::release();
		}

		return $entries;
	}
}
