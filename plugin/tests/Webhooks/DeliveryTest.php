<?php

declare(strict_types=1);

namespace Chisel\Tests\Webhooks;

use Chisel\Webhooks\Change;
use Chisel\Webhooks\Delivery;
use Chisel\Webhooks\Outcome;
use Chisel\Webhooks\Pace;
use PHPUnit\Framework\TestCase;

final class DeliveryTest extends TestCase {

	public function test_a_stored_delivery_opens_with_keys_missing_or_unknown(): void {
		$delivery = Delivery::from_stored(
			array(
				'change'  => array( 'ids' => array( 7 ) ),
				'courier' => 'abc',
				'unknown' => true,
			)
		);

		$this->assertSame( array( 7 ), $delivery->change->ids );
		$this->assertSame( 'abc', $delivery->sender );
		$this->assertEquals( $delivery, Delivery::from_stored( $delivery->to_stored() ) );
	}

	public function test_a_burst_folds_into_one_delivery_with_the_newest_edit_first(): void {
		$delivery = self::queued();
		$delivery->add( Change::of( array( 2, 1 ), true ), new Pace( 0 ), 1 );
		$delivery->add( Change::of( range( 1000, 1500 ) ), new Pace( 0 ), 2 );

		$this->assertSame( range( 1000, 1099 ), $delivery->change->ids );
		$this->assertTrue( $delivery->change->rebuild );
	}

	public function test_each_change_extends_the_quiet_period_up_to_a_cap(): void {
		$delivery = self::queued( 10 );
		$delivery->add( Change::of( array( 2 ) ), new Pace( 10 ), 8 );
		$this->assertSame( 18.0, $delivery->due );

		$delivery->add( Change::of( array( 2 ) ), new Pace( 10 ), 58 );
		$this->assertSame( 60.0, $delivery->due );
	}

	public function test_retries_back_off_with_jitter_under_one_id_and_then_stop(): void {
		$delivery = self::queued();
		$id       = $delivery->id;
		$ratios   = array();

		foreach ( Delivery::BACKOFF as $gap ) {
			$now = $delivery->due;
			self::attempt( $delivery, new Outcome( 500, 'Down' ), $now );
			$ratios[] = round( ( $delivery->due - $now ) / $gap, 3 );
		}

		self::attempt( $delivery, new Outcome( 500, 'Down' ), $delivery->due );

		$this->assertGreaterThanOrEqual( 0.8, min( $ratios ) );
		$this->assertLessThanOrEqual( 1.2, max( $ratios ) );
		$this->assertGreaterThan( 1, count( array_unique( $ratios ) ) );
		$this->assertSame( $id, $delivery->id );
		$this->assertNull( $delivery->due );
		$this->assertTrue( $delivery->has_failed() );
	}

	public function test_a_new_change_ends_the_backoff_and_takes_a_new_id(): void {
		$delivery = self::queued();
		$id       = $delivery->id;
		self::attempt( $delivery, new Outcome( 500, 'Down' ), 0 );
		$delivery->add( Change::of( array( 2 ) ), new Pace( 0 ), 1 );

		$this->assertTrue( $delivery->is_pressing( 1 ) );
		$this->assertSame( array( 2, 1 ), $delivery->change->ids );
		$this->assertNotSame( $id, $delivery->id );
	}

	public function test_a_requested_pause_holds_even_for_a_new_change(): void {
		$delivery = self::queued();
		self::attempt( $delivery, new Outcome( 429, 'Slow down', 600 ), 0 );
		$this->assertFalse( $delivery->has_failed() );

		$delivery->add( Change::of( array( 2 ) ), new Pace( 0 ), 1 );
		$this->assertFalse( $delivery->is_pressing( 599 ) );
		$this->assertTrue( $delivery->is_pressing( 600 ) );
	}

	public function test_a_target_that_is_gone_gets_nothing_until_a_retry(): void {
		$delivery = self::queued();
		self::attempt( $delivery, new Outcome( 410, 'Gone' ), 0 );
		$delivery->add( Change::of( array( 2 ) ), new Pace( 0 ), 1 );
		$this->assertFalse( $delivery->claim( 'a', 1e6 ) );

		$delivery->retry( 2 );
		$this->assertTrue( $delivery->claim( 'a', 2 ) );
		$this->assertSame( array( 2, 1 ), $delivery->change->ids );
	}

	public function test_a_change_during_an_attempt_is_all_that_is_left_after_it(): void {
		$delivery = self::queued();
		$delivery->add( Change::of( array(), true ), new Pace( 0 ), 0 );
		$delivery->claim( 'a', 0 );
		$delivery->add( Change::of( array( 2 ) ), new Pace( 0 ), 1 );

		$this->assertTrue( $delivery->settle( new Outcome( 202 ), 2 ) );
		$this->assertSame( 2, $delivery->change->only_item() );
		$this->assertFalse( self::attempt( $delivery, new Outcome( 202 ), 3 ) );
	}

	public function test_a_lease_keeps_others_out_until_it_runs_out(): void {
		$delivery = self::queued();

		$this->assertTrue( $delivery->claim( 'a', 0 ) );
		$this->assertFalse( $delivery->claim( 'b', Delivery::LEASE - 1 ) );
		$this->assertTrue( $delivery->claim( 'b', Delivery::LEASE ) );
	}

	public function test_a_refusal_is_a_failure_at_once_and_an_outage_the_second_time(): void {
		$refused = self::queued();
		self::attempt( $refused, new Outcome( 401, 'No' ), 0 );
		$this->assertTrue( $refused->has_failed() );

		$down = self::queued();
		self::attempt( $down, new Outcome( 0, 'No reply' ), 0 );
		$this->assertFalse( $down->has_failed() );
		self::attempt( $down, new Outcome( 0, 'No reply' ), 10 );
		$this->assertTrue( $down->has_failed() );
	}

	public function test_builds_keep_the_interval_apart_unless_someone_presses_rebuild(): void {
		$delivery = new Delivery();
		$delivery->add( Change::of( array( 1 ) ), new Pace( 10, 3600, 100 ), 200 );

		$this->assertSame( 3700.0, $delivery->due );
		$this->assertFalse( $delivery->is_pressing( 300 ) );

		$delivery->add( Change::of( array(), true ), new Pace( 0, 3600, 100 ), 400 );
		$this->assertTrue( $delivery->is_pressing( 400 ) );

		// An edit that comes while the Rebuild is being sent waits for the interval after that build.
		$delivery->claim( 'a', 400 );
		$delivery->add( Change::of( array( 2 ) ), new Pace( 0, 3600, 100 ), 401 );
		$delivery->settle( new Outcome( 200, '' ), 402 );
		$this->assertSame( 4002.0, $delivery->due );
	}

	private static function queued( int $quiet = 0 ): Delivery {
		$delivery = new Delivery();
		$delivery->add( Change::of( array( 1 ) ), new Pace( $quiet ), 0 );

		return $delivery;
	}

	private static function attempt( Delivery $delivery, Outcome $outcome, float $now ): bool {
		$delivery->claim( 'a', $now );

		return $delivery->settle( $outcome, $now );
	}
}
