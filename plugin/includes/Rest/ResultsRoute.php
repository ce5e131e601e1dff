<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Results\Result;
use Chisel\Results\ResultsTable;
use Chisel\Results\ResultText;
use Chisel\Settings\Visibility;
use Chisel\Support\Text;
use Chisel\Visits\VisitPolicy;
use Chisel\Visits\VisitState;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Registers `GET /results`, which lists for the Chisel screen the items that have no page, have warnings, or failed.
 */
final class ResultsRoute {

	private const PER_PAGE = 25;

	public function __construct( private readonly Visibility $visibility, private readonly VisitPolicy $policy ) {}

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

		list( $results, $total ) = ResultsTable::page( $this->visibility->types(), $offset, self::PER_PAGE );

		_prime_post_caches( array_keys( $results ), false, false );

		return array(
			'items'      => array_map( self::describe( ... ), array_keys( $results ), $results ),
			'totalItems' => $total,
			'totalPages' => (int) ceil( $total / self::PER_PAGE ),
		) + $this->empty();
	}

	/**
	 * @return array<string, mixed>
	 */
	private static function describe( int $id, Result $result ): array {
		$notes = array(
			ResultText::failure( $result ),
			ResultText::explanation( $result ),
			...ResultText::warnings( $result ),
		);

		return array(
			'id'      => $id,
			'title'   => Text::plain( (string) get_post_field( 'post_title', $id, 'raw' ) ),
			'type'    => get_post_type_object( (string) get_post_type( $id ) )->labels->singular_name ?? '',
			'editUrl' => get_edit_post_link( $id, 'raw' ),
			'result'  => '' === $result->failure ? $result->kind->value : 'failed',
			'notes'   => array_values( array_filter( $notes ) ),
		);
	}
}
