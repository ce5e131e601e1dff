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
		$this->assertState( 'queued', 'Sending the changes to site.test' );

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

	public function test_a_scheduled_post_gives_its_date_in_the_sites_time_zone(): void {
		update_option( 'timezone_string', 'Asia/Tokyo' );

		$post   = $this->make_post( array( 'post_date' => '2099-01-02 09:30:00' ) );
		$status = $this->read( $post->ID );

		$this->assertSame( 'unpublished', $status['state'] );
		$this->assertSame( '2099-01-02T00:30:00+00:00', $status['scheduledFor'] );
		$this->assertStringContainsString( 'January 2, 2099 at 9:30 am', $status['reason'] );
	}

	public function test_a_draft_with_a_future_date_is_not_scheduled(): void {
		$post = $this->make_post(
			array(
				'post_status' => 'draft',
				'post_date'   => '2099-01-02 09:30:00',
			)
		);

		$this->assertArrayNotHasKey( 'scheduledFor', $this->read( $post->ID ) );
	}

	public function test_a_live_post_that_is_scheduled_anew_says_that_its_page_is_still_up(): void {
		$this->go_live();
		wp_update_post(
			array(
				'ID'            => $this->id,
				'post_date'     => '2099-01-02 09:30:00',
				'post_date_gmt' => '2099-01-02 09:30:00',
			)
		);
		do_action( 'chisel_flush' );

		$this->assertMatchesRegularExpression( '/2099.*may still see/', $this->read( $this->id )['reason'] );
	}

	public function test_a_missed_schedule_is_explained_and_has_no_link_to_the_public_site(): void {
		global $wpdb;

		$id = $this->make_post( array( 'post_date' => '2020-01-02 09:30:00' ) )->ID;
		$wpdb->update( $wpdb->posts, array( 'post_status' => 'future' ), array( 'ID' => $id ) );
		clean_post_cache( $id );

		$editing = $this->rest( 'GET', "wp/v2/posts/$id", array( 'context' => 'edit' ) )->get_data();

		$this->assertStringContainsString( 'was due on January 2, 2020', $this->read( $id )['reason'] );
		$this->assertStringStartsWith( home_url(), $editing['permalink_template'] );
	}

	public function test_the_site_names_a_failed_item_only_to_those_who_may_edit_it(): void {
		$failure = array(
			'reason' => 'No view.',
			'ids'    => array( $this->id, 999999 ),
		);

		$this->go_live( array( 'failed' => array( $failure ) ) );
		$this->assertSame(
			array( array( $this->id, '東京', 'No view.', get_edit_post_link( $this->id, 'raw' ) ) ),
			array_map( 'array_values', $this->read()['failedItems'] )
		);

		$this->act_as( 'author' );
		$this->assertSame( array( 'state', 'url', 'reason' ), array_keys( $this->read() ) );
	}

	public function test_a_refused_delivery_fails_with_its_reason_until_retry(): void {
		$this->deliver( 401 );
		$this->assertState( 'failed', 'CHISEL_SECRET' );

		$this->assertSame( 'queued', $this->rest( 'POST', '/chisel/v1/retry' )->get_data()['state'] );
	}

	public function test_a_site_that_never_catches_up_has_failed_and_retry_tells_it_again(): void {
		$this->deliver();
		$this->age_delivery( Progress::PATIENCE + 1 );
		$this->assertState( 'failed', 'still out of date' );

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

	public function test_a_site_that_goes_down_fails_and_so_do_its_items(): void {
		$this->deliver();
		$this->site_says( array( 'cursor' => ( new Revisions() )->cursor() ) );
		$this->assertState( 'live' );

		$this->answer_with( new WP_Error( 'http_request_failed', 'Connection refused' ) );
		$this->age_report( 3600 );

		$this->assertStringContainsString(
			'cannot reach https://site.test/chisel.json: Connection refused',
			$this->read()['reason']
		);
		$this->assertState( 'failed', 'Connection refused' );
	}

	public function test_an_item_is_not_live_once_the_site_is_rolled_back(): void {
		$this->go_live();
		$this->answer_with( self::reply( 200, "{\"version\":1,\"cursor\":\"$this->old_cursor\"}" ) );
		$this->age_report( 11 );

		$this->assertState( 'building' );
	}

	public function test_an_item_that_was_changed_by_sql_is_not_live_and_goes_out(): void {
		global $wpdb;

		$this->go_live();
		$wpdb->update( $wpdb->posts, array( 'post_content' => 'By hand' ), array( 'ID' => $this->id ) );

		$this->assertNotSame( 'live', $this->read( $this->id )['state'] );
		$this->assertStringContainsString( 'By hand', $this->rest( 'GET', 'chisel/v1/changes' )->json() );
	}

	public function test_an_item_that_the_site_failed_on_fails_in_every_place(): void {
		$other = $this->make_post()->ID;

		$this->go_live(
			array(
				'failed' => array(
					array(
						'reason' => 'No view.',
						'ids'    => array( $this->id ),
					),
				),
			)
		);

		$this->assertState( 'failed', 'No view.' );
		$this->assertSame( 'live', $this->read( $other )['state'] );
		$this->assertStringContainsString( '1 item could not be updated', $this->read()['reason'] );

		$this->act_as( 'administrator' );

		list( $listed ) = $this->rest( 'GET', '/chisel/v1/results' )->get_data()['items'];

		$this->assertSame(
			array( $this->id, 'failed', array( 'No view.' ) ),
			array( $listed['id'], $listed['result'], $listed['notes'] )
		);
	}

	public function test_an_item_that_an_own_page_stands_in_for_is_live_only_with_that_page(): void {
		$other = $this->make_post()->ID;

		$this->go_live(
			array(
				'ownPages' => array(
					'cursor' => $this->old_cursor,
					'ids'    => array( $this->id ),
				),
			)
		);

		$this->assertState( 'building' );
		$this->assertSame(
			array( 'live', 'building' ),
			array( $this->read( $other )['state'], $this->read()['state'] )
		);
	}

	public function test_a_withdrawn_item_says_so_while_its_page_is_still_up(): void {
		$this->go_live();
		wp_update_post(
			array(
				'ID'          => $this->id,
				'post_status' => 'private',
			)
		);
		do_action( 'chisel_flush' );

		$this->assertState( 'unpublished', 'may still see the old page' );

		$this->go_live();

		$this->assertNull( $this->read( $this->id )['reason'] );
	}

	public function test_a_delivery_is_sent_again_when_the_server_that_was_down_has_published(): void {
		$this->answer_with( new WP_Error( 'http_request_failed', 'Connection refused' ) );
		$this->sender()->work( $this->target );

		( new AtomicOption( 'chisel_queue' ) )->update(
			static fn ( $queue ) => array_map( fn ( $row ) => array( 'failed_at' => time() - 60 ) + $row, $queue )
		);

		$this->site_says( array( 'builtAt' => gmdate( 'c' ) ) );
		$this->read();

		$this->assertSame( '', ( new Queue() )->all()[ $this->target->id ]->error );
	}

	public function test_a_fresh_report_needs_no_request_and_a_live_one_fewer(): void {
		$this->read( $this->id );
		$this->age_report( -60 );
		$this->read( $this->id );
		$this->assertCount( 1, $this->requests );

		$this->site_says( array( 'cursor' => ( new Revisions() )->cursor() ) );
		$this->read( $this->id );
		$this->age_report( 5 );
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

	/** Has the site read every change, and say so. */
	private function go_live( array $report = array() ): void {
		do_action( 'chisel_flush' );

		$this->deliver();
		$this->site_says(
			$report + array( 'cursor' => $this->rest( 'GET', 'chisel/v1/changes' )->get_data()['cursor'] )
		);
		$this->read();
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
