<?php

declare(strict_types=1);

namespace Chisel\Tests\Targets;

use Chisel\Settings\InvalidSettings;
use Chisel\Settings\Settings;
use Chisel\Targets\TargetForm;
use Chisel\Targets\Targets;
use Chisel\Tests\TestCase;
use Chisel\Webhooks\Cron;
use Chisel\Webhooks\Event;
use Chisel\Webhooks\Log;
use Chisel\Webhooks\Outcome;
use PHPUnit\Framework\Attributes\TestWith;

final class IntervalTest extends TestCase {

	public function test_a_target_that_builds_only_on_rebuild_says_so_and_follows_a_new_interval(): void {
		$this->act_as( 'administrator' );

		$form = array(
			'kind'     => 'hook',
			'url'      => 'https://api.netlify.com/build_hooks/abc',
			'interval' => null,
		);
		$id   = $this->rest( 'POST', '/chisel/v1/settings/targets', $form )->get_data()['id'];

		do_action( 'chisel_changed', array( 1 ), false );

		$waiting = $this->rest( 'GET', '/chisel/v1/deliveries' )->get_data()['queue'][0];

		$this->assertSame( 'queued', $waiting['state'] );
		$this->assertStringContainsString( 'only when someone presses Rebuild', $waiting['reason'] );
		$this->assertFalse( wp_next_scheduled( Cron::HOOK ) );

		( new Log() )->add(
			( new Targets( new Settings() ) )->find( $id ),
			Event::test(),
			new Outcome( 200, '' ),
			microtime( true )
		);
		$this->rest( 'POST', "/chisel/v1/settings/targets/$id", array( 'interval' => 60 ) );

		$this->assertEqualsWithDelta( time() + HOUR_IN_SECONDS, wp_next_scheduled( Cron::HOOK ), 60 );
	}

	#[TestWith( array( 'hook', 1441 ) )]
	#[TestWith( array( 'hook', 'soon' ) )]
	#[TestWith( array( 'chisel', 5 ) )]
	public function test_a_wrong_interval_is_refused( string $kind, mixed $interval ): void {
		$this->expectException( InvalidSettings::class );

		TargetForm::read( compact( 'kind', 'interval' ) + array( 'url' => 'https://example.com/hook' ) );
	}
}
