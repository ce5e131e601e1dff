<?php

declare(strict_types=1);

namespace Chisel\Tests\Webhooks;

use Chisel\Support\AtomicOption;
use Chisel\Tests\TestCase;
use Chisel\Webhooks\Change;
use Chisel\Webhooks\Cron;
use Chisel\Webhooks\Delivery;
use Chisel\Webhooks\Outcome;
use Chisel\Webhooks\Pace;
use Chisel\Webhooks\Queue;

final class QueueTest extends TestCase {

	use FakesOutside;

	public function test_a_save_costs_two_queries_however_many_targets_there_are(): void {
		global $wpdb;

		array_map( fn () => $this->add_target(), range( 1, 5 ) );
		do_action( 'chisel_changed', array( 1 ), false );
		wp_load_alloptions();

		$before = $wpdb->num_queries;
		do_action( 'chisel_changed', array( 2 ), false );

		$this->assertSame( 2, $wpdb->num_queries - $before );
		$this->assertCount( 5, ( new Queue() )->all() );
	}

	public function test_cron_is_set_before_any_attempt_in_case_the_request_dies(): void {
		$this->add_target();
		do_action( 'chisel_changed', array( 1 ), false );

		$this->assertEqualsWithDelta( time() + Delivery::LEASE, wp_next_scheduled( Cron::HOOK ), 20 );
	}

	public function test_a_write_that_comes_between_a_read_and_a_write_is_kept(): void {
		$option = new AtomicOption( 'chisel_test' );

		// Once while the row does not exist, and once while it does.
		foreach ( array( 'a', 'b' ) as $round ) {
			$rival = array( strtoupper( $round ) );
			$option->update(
				static function ( array $list ) use ( $option, $round, &$rival ): array {
					$option->update( static fn ( array $list ): array => array( ...$list, ...$rival ) );
					$rival = array();

					return array( ...$list, $round );
				}
			);
		}

		$this->assertSame( array( 'A', 'a', 'B', 'b' ), $option->read() );
	}

	public function test_a_damaged_row_does_not_stop_the_queue(): void {
		update_option( 'chisel_queue', '{"version":1,"val' );

		$this->assertCount( 1, ( new Queue() )->add( Change::of( array( 1 ) ), array( 't' => new Pace() ) ) );
	}

	public function test_a_sender_that_lost_its_lease_cannot_end_the_delivery(): void {
		$queue = new Queue();
		$queue->add( Change::of( array( 1 ) ), array( 't' => new Pace() ) );

		$this->assertNotNull( $queue->claim( 't', 'slow', microtime( true ) ) );
		$this->assertNull( $queue->claim( 't', 'next', microtime( true ) ) );
		$this->assertNotNull( $queue->claim( 't', 'next', microtime( true ) + Delivery::LEASE ) );

		$queue->settle( 't', 'slow', new Outcome( 202 ) );
		$this->assertCount( 1, $queue->all() );

		$queue->settle( 't', 'next', new Outcome( 202 ) );
		$this->assertCount( 0, $queue->all() );
	}
}
