<?php

declare(strict_types=1);

namespace Chisel\Tests\Targets;

use Chisel\Settings\Settings;
use Chisel\Targets\Targets;
use Chisel\Tests\TestCase;
use Chisel\Tests\Webhooks\FakesOutside;
use Chisel\Webhooks\Queue;

/** A copy of the database must start no build of the real site. */
final class CopyTest extends TestCase {

	use FakesOutside;

	private Targets $targets;

	protected function setUp(): void {
		parent::setUp();

		$this->targets = new Targets( new Settings() );

		$this->set_variable( 'CHISEL_WEBHOOK_URL', 'https://production.test/api/rebuild' );
		$this->add_target();
		$this->act_as( 'administrator' );
	}

	public function test_at_another_address_only_new_targets_are_told_until_the_rest_are_resumed(): void {
		update_option( 'siteurl', 'https://staging.test' );

		$own = $this->add_target( 'chisel', array( 'url' => 'https://staging-site.test' ) );

		$this->make_post();
		do_action( 'chisel_flush' );

		$this->assertSame( array( $own->id ), array_keys( ( new Queue() )->all() ) );
		$this->assertSame( 409, $this->rest( 'POST', 'chisel/v1/settings/targets/server/test' )->get_status() );

		$resumed = $this->rest( 'POST', 'chisel/v1/settings/resume-targets' )->get_data();

		$this->assertSame( array( false, false, false ), array_column( $resumed, 'paused' ) );
		$this->assertCount( 3, ( new Queue() )->all() );
	}

	public function test_a_delivery_that_was_waiting_in_the_copied_database_is_not_sent(): void {
		$this->make_post();
		do_action( 'chisel_flush' );
		update_option( 'siteurl', 'https://staging.test' );

		$this->answer_with( self::reply( 202 ) );
		do_action( 'chisel_deliver' );

		$this->assertSame( array(), $this->requests );
	}

	public function test_a_copy_whose_constant_names_its_own_site_keeps_that_target(): void {
		update_option( 'siteurl', 'https://staging.test' );

		$this->set_variable( 'CHISEL_WEBHOOK_URL', 'https://staging-site.test/api/rebuild' );
		$this->targets->adopt_new();

		$this->assertSame( array( 'server' ), array_keys( $this->targets->active() ) );
	}

	public function test_a_switch_to_https_is_no_move(): void {
		update_option( 'siteurl', set_url_scheme( get_option( 'siteurl' ), 'https' ) );

		$this->assertSame( array(), $this->targets->paused() );
	}
}
