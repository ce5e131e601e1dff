<?php

declare(strict_types=1);

namespace Chisel\Tests\Admin;

use Chisel\Revisions\Revisions;
use Chisel\Settings\Settings;
use Chisel\Tests\TestCase;
use Chisel\Tests\Webhooks\FakesOutside;
use PHPUnit\Framework\Attributes\TestWith;
use WP_Error;

final class SiteHealthTest extends TestCase {

	use FakesOutside;

	public function test_the_site_is_good_only_when_reachable_and_current(): void {
		$this->assertSame( 'recommended', $this->check( 'site' )['status'] );

		( new Settings() )->update( array( 'site_url' => 'https://site.test' ) );
		$this->answer_with(
			self::reply(
				200,
				wp_json_encode(
					array(
						'version' => 1,
						'cursor'  => ( new Revisions() )->cursor(),
					)
				)
			)
		);
		$this->assertSame( 'good', $this->check( 'site' )['status'] );

		$this->answer_with( new WP_Error( 'http_request_failed', '<b>Refused' ) );
		$this->assertSame( 'critical', $this->check( 'site' )['status'] );
		$this->assertStringContainsString( '&lt;b&gt;Refused', $this->check( 'site' )['description'] );
	}

	public function test_failing_deliveries_are_critical(): void {
		$this->assertSame( 'recommended', $this->check( 'deliveries' )['status'] );

		$target = $this->add_target();
		$this->assertSame( 'good', $this->check( 'deliveries' )['status'] );

		$this->answer_with( self::reply( 404 ) );
		do_action( 'chisel_changed', array( 1 ), false );
		$this->sender()->work( $target );
		$this->assertSame( 'critical', $this->check( 'deliveries' )['status'] );
	}

	public function test_a_fault_of_the_targets_is_reported_by_one_test(): void {
		( new Settings() )->update( array( 'site_url' => 'https://site.test' ) );
		$this->answer_with( self::reply( 200, '{"version":1,"cursor":null}' ) );
		$this->assertStringNotContainsString( 'target', $this->check( 'site' )['description'] );
		$this->assertStringContainsString( 'target', $this->check( 'deliveries' )['description'] );

		$target = $this->add_target();
		$this->answer_with( self::reply( 401 ) );
		do_action( 'chisel_changed', array( 1 ), false );
		$this->sender()->work( $target );

		$this->assertSame( 'recommended', $this->check( 'site' )['status'] );
		$this->assertStringNotContainsString( '401', $this->check( 'site' )['description'] );
		$this->assertStringContainsString( '401', $this->check( 'deliveries' )['description'] );
	}

	public function test_overdue_cron_is_shown(): void {
		_set_cron_array( array() );
		wp_schedule_single_event( time() - 60, 'slightly_late' );
		$this->assertSame( 'good', $this->check( 'cron' )['status'] );

		wp_schedule_single_event( time() - 2 * HOUR_IN_SECONDS, 'chisel_deliver' );
		$this->assertStringContainsString( '2 hours behind', $this->check( 'cron' )['description'] );
	}

	#[TestWith( array( 'CHISEL_SITE', 'my site' ) )]
	#[TestWith( array( 'CHISEL_WEBHOOK_URL', 'ftp://example.com' ) )]
	#[TestWith( array( 'CHISEL_SECRET', 'not base64!' ) )]
	#[TestWith( array( 'CHISEL_USER', 'alone' ) )]
	public function test_a_variable_that_cannot_work_is_named( string $name, string $value ): void {
		$this->set_variable( $name, $value );

		$this->assertStringContainsString( $name, $this->check( 'site' )['description'] );
		$this->assertStringNotContainsString( $value, $this->check( 'site' )['description'] );
	}

	private function check( string $name ): array {
		return apply_filters( 'site_status_tests', array() )['direct'][ "chisel_$name" ]['test']();
	}
}
