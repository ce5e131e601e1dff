<?php

declare(strict_types=1);

namespace Chisel\Tests\Status;

use Chisel\Revisions\Revisions;
use Chisel\Settings\Settings;
use Chisel\Status\Progress;
use Chisel\Status\PublicSite;
use Chisel\Support\AtomicOption;
use Chisel\Targets\Target;
use Chisel\Targets\Targets;
use Chisel\Tests\TestCase;
use Chisel\Tests\Webhooks\FakesOutside;
use Chisel\Webhooks\Queue;
use PHPUnit\Framework\Attributes\TestWith;
use WP_Error;

final class StatusTest extends TestCase {

	use FakesOutside;

	private Target $target;
	private string $old_cursor;
	private int $id;

	protected function setUp(): void {
		parent::setUp();
		$this->act_as( 'editor' );
		( new Settings() )->update( array( 'site_url' => 'https://site.test' ) );

		$this->target     = $this->add_target();
		$this->old_cursor = ( new Revisions() )->cursor();
		$this->id         = $this->make_post( array( 'post_title' => '東京' ) )->ID;
		do_action( 'chisel_flush' );
		$this->site_says();
	}

	public function test_an_item_goes_from_queued_through_building_to_live(): void {
		$this->assertState( 'queued', 'Sending to site.test' );

		$this->deliver();
		$this->assertState( 'building' );

		$this->site_says( array( 'cursor' => ( new Revisions() )->cursor() ) );
		$this->assertSame(
			array( 'live', 'https://site.test/%E6%9D%B1%E4%BA%AC/', null ),
			array_values( $this->read( $this->id ) )
		);
		$this->assertSame( 'live', $this->read()['state'] );
	}

	public function test_an_item_stays_live_while_another_is_on_its_way(): void {
		$this->site_says( array( 'cursor' => ( new Revisions() )->cursor() ) );
		$this->make_post();
		do_action( 'chisel_flush' );

		$this->assertState( 'live' );
		$this->assertSame( 'queued', $this->read()['state'] );
	}

	public function test_a_draft_is_unpublished_and_an_unknown_id_is_named(): void {
		$this->assertSame(
			'unpublished',
			$this->read( $this->make_post( array( 'post_status' => 'draft' ) )->ID )['state']
		);
		$this->assertSame( 'chisel_item_unknown', $this->read( 999999 )['code'] );
		$this->assertSame( 'rest_invalid_param', $this->read( -1 )['code'] );
	}

	public function test_a_refused_delivery_fails_with_its_reason_until_retry(): void {
		$this->deliver( 401 );
		$this->assertState( 'failed', 'CHISEL_SECRET' );

		$this->assertSame( 'queued', $this->rest( 'POST', '/chisel/v1/retry' )->get_data()['state'] );
	}

	public function test_a_site_that_never_catches_up_has_failed_and_retry_tells_it_again(): void {
		$this->deliver();
		$this->age_delivery( Progress::PATIENCE + 1 );
		$this->assertState( 'failed', 'has not caught up' );

		$this->assertSame( 'queued', $this->rest( 'POST', '/chisel/v1/retry' )->get_data()['state'] );
	}

	public function test_a_failure_that_the_site_reports_is_passed_on_unless_it_is_from_before(): void {
		$this->deliver();
		$this->site_says(
			array(
				'failure' => array(
					'reason' => 'Disk full',
					'at'     => gmdate(
						'c',
						time() - 600
					),
				),
			)
		);
		$this->assertState( 'building' );

		$this->site_says(
			array(
				'failure' => array(
					'reason' => 'Disk full',
					'at'     => gmdate( 'c' ),
				),
			)
		);
		$this->assertState( 'failed', 'Disk full' );
	}

	#[TestWith( array( 502, '', 'failed', 'HTTP 502' ) )]
	#[TestWith( array( 404, '', 'building', 'is missing' ) )]
	#[TestWith( array( 200, '<html>', 'building', 'is missing' ) )]
	#[TestWith( array( 200, '{"version":2,"cursor":"x"}', 'failed', 'Update the plugin' ) )]
	#[TestWith( array( 200, '{"version":1,"cursor":[],"builtAt":7,"failure":"x"}', 'building', '' ) )]
	public function test_a_reply_that_is_no_report_is_explained(
		int $code,
		string $body,
		string $state,
		string $reason,
	): void {
		$this->deliver();
		$this->answer_with( self::reply( $code, $body ) );

		$this->assertState( $state, $reason );
	}

	public function test_a_site_that_goes_down_fails_but_its_items_keep_what_was_seen(): void {
		$this->deliver();
		$this->site_says( array( 'cursor' => ( new Revisions() )->cursor() ) );
		$this->assertState( 'live' );

		$this->answer_with( new WP_Error( 'http_request_failed', 'Connection refused' ) );
		$this->age_report( 3600 );

		$this->assertStringContainsString(
			'cannot reach https://site.test/chisel.json: Connection refused',
			$this->read()['reason']
		);
		$this->assertState( 'live' );
	}

	public function test_a_fresh_report_or_a_live_item_needs_no_request(): void {
		$this->read( $this->id );
		$this->age_report( -60 );
		$this->read( $this->id );
		$this->assertCount( 1, $this->requests );

		$this->site_says( array( 'cursor' => ( new Revisions() )->cursor() ) );
		$this->read( $this->id );
		$this->age_report( 3600 );
		$this->read( $this->id );
		$this->assertCount( 2, $this->requests );
	}

	public function test_a_site_that_was_never_built_or_told_has_not_failed(): void {
		( new Queue() )->remove( $this->target->id );
		$this->answer_with( self::reply( 404 ) );

		$this->assertState( 'unpublished', 'Build the site' );
	}

	public function test_with_no_target_it_waits_for_the_next_build(): void {
		( new Targets( new Settings() ) )->remove( $this->target->id );

		$this->assertState( 'queued', 'No target' );
		$this->assertSame( 404, $this->rest( 'POST', '/chisel/v1/retry' )->get_status() );
	}

	public function test_previews_are_known_from_a_chisel_target_or_the_last_report(): void {
		$targets = new Targets( new Settings() );
		$site    = new PublicSite( new Settings(), $targets );
		$this->assertTrue( $site->has_previews() );

		$targets->remove( $this->target->id );
		$this->site_says( array( 'previews' => true ) );
		$this->assertFalse( $site->has_previews() );
		$this->assertSame( array(), $this->requests );

		$this->read();
		$this->assertTrue( $site->has_previews() );

		( new Settings() )->update( array( 'site_url' => 'https://other.test' ) );
		$this->assertFalse( $site->has_previews() );
	}

	private function assertState( string $state, string $reason = '' ): void {
		$status = $this->read( $this->id );

		$this->assertSame( $state, $status['state'] );
		$this->assertStringContainsString( $reason, (string) $status['reason'] );
	}

	private function read( ?int $id = null ): array {
		return $this->rest( 'GET', '/chisel/v1/status', array_filter( compact( 'id' ) ) )->get_data();
	}

	private function deliver( int $code = 202 ): void {
		$this->answer_with( self::reply( $code ) );
		$this->sender()->work( $this->target );
		$this->site_says();
	}

	private function site_says( array $report = array() ): void {
		delete_option( 'chisel_public_site' );
		$this->answer_with(
			self::reply(
				200,
				wp_json_encode(
					$report + array(
						'version' => 1,
						'cursor'  => $this->old_cursor,
					)
				)
			)
		);
	}

	private function age_report( int $seconds ): void {
		$stored                       = get_option( 'chisel_public_site' );
		$stored['report']['read_at'] -= $seconds;
		update_option( 'chisel_public_site', $stored );
	}

	private function age_delivery( int $seconds ): void {
		( new AtomicOption( 'chisel_log' ) )->update(
			static fn ( $log ) => array( 'delivered' => $log['delivered'] - $seconds ) + $log
		);
	}
}
