<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Results\Result;
use Chisel\Results\ResultsTable;
use Chisel\Results\ResultText;
use Chisel\Settings\Visibility;
use Chisel\Status\PublicSite;
use Chisel\Support\Database;
use Chisel\Support\Text;
use Chisel\Visits\VisitPolicy;
use Chisel\Visits\Visits;
use Chisel\Visits\VisitState;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Registers `GET /results`, which lists for the Chisel screen the items that have no page, have warnings, or failed.
 */
final class ResultsRoute {

	private const PER_PAGE = 25;

	public function __construct(
		private readonly Visibility $visibility,
		private readonly VisitPolicy $policy,
		private readonly Visits $visits,
		private readonly PublicSite $public_site
	) {}

	public function register(): void {
		$answer = fn ( WP_REST_Request $request ): array => $this->read( max( 1, (int) $request['page'] ) );

		add_action( 'rest_api_init', static fn () => AdminRoute::add( 'GET', '/results', $answer ) );
	}

	/**
	 * Gives how items are being rendered, with an empty list. It needs no table, so the screen always opens.
	 *
	 * @return array<string, mixed>
	 */
	public function empty(): array {
		return array(
			'visits'     => $this->policy->is_on() ? VisitState::get( 'state' ) ?? VisitState::OPEN : 'off',
			'direct'     => $this->visits->may_render_directly(),
			'items'      => array(),
			'totalItems' => 0,
			'totalPages' => 0,
		);
	}

	/**
	 * Gives one page of the list.
	 *
	 * @return array<string, mixed>
	 */
	private function read( int $page ): array {
		$offset = min( $page - 1, 1000000 ) * self::PER_PAGE;

		// The items that failed on the public site are listed with those that failed here.
		$on_site = array_slice( $this->public_site->remembered()->pages->failed_items(), 0, Database::BATCH / 2, true );

		list( $ids, $total ) = ResultsTable::page(
			$this->visibility->types(),
			array_keys( $on_site ),
			$offset,
			self::PER_PAGE
		);

		$results  = ResultsTable::find( $ids );
		$describe = static fn ( int $id ): array => self::describe(
			$id,
			$results[ $id ] ?? new Result(),
			$on_site[ $id ] ?? null
		);

		_prime_post_caches( $ids, false, false );

		return array(
			'items'      => array_map( $describe, $ids ),
			'totalItems' => $total,
			'totalPages' => (int) ceil( $total / self::PER_PAGE ),
		) + $this->empty();
	}

	/**
	 * @return array<string, mixed>
	 */
	private static function describe( int $id, Result $result, ?string $failure_on_site ): array {
		$failure = ResultText::failure( $result ) ?? $failure_on_site;
		$notes   = array(
			$failure,
			ResultText::explanation( $result ),
			...ResultText::warnings( $result ),
		);

		return array(
			'id'      => $id,
			'title'   => Text::plain( (string) get_post_field( 'post_title', $id, 'raw' ) ),
			'type'    => get_post_type_object( (string) get_post_type( $id ) )->labels->singular_name ?? '',
			'editUrl' => get_edit_post_link( $id, 'raw' ),
			'result'  => null === $failure ? $result->kind->value : 'failed',
			'notes'   => array_values( array_filter( $notes ) ),
		);
	}
}
