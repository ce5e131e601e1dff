<?php

declare(strict_types=1);

namespace Chisel\Tests\Settings;

use Chisel\Settings\Settings;
use Chisel\Tests\TestCase;
use Chisel\Tests\Webhooks\FakesOutside;

final class SettingsTest extends TestCase {

	use FakesOutside;

	protected function setUp(): void {
		parent::setUp();
		$this->act_as( 'administrator' );
	}

	public function test_activation_has_made_a_secret(): void {
		$this->assertMatchesRegularExpression(
			'~^whsec_[A-Za-z0-9+/]{43}=$~',
			get_option( 'chisel_settings' )['secret']
		);
	}

	public function test_values_are_cleaned_as_they_are_saved(): void {
		$this->save(
			array(
				'site_url'     => ' www.example.com/ ',
				'cors_origins' => array( 'App.example.com/page', '', 'https://app.example.com', '*' ),
				'quiet_period' => '20',
			)
		);

		$settings = new Settings();
		$this->assertSame( 'https://www.example.com', $settings->site_url() );
		$this->assertSame( array( 'https://app.example.com', '*' ), $settings->get( 'cors_origins' ) );
		$this->assertSame( 20, $settings->get( 'quiet_period' ) );
	}

	public function test_every_mistake_is_named_by_field_and_nothing_is_stored(): void {
		$reply = $this->save(
			array(
				'site_url'       => site_url( '/' ),
				'preview_url'    => array( 'a' ),
				'cors_origins'   => array( 'not an origin' ),
				'post_types'     => array(),
				'allowed_blocks' => 'core/image',
				'quiet_period'   => 61,
				'private_api'    => true,
			)
		);

		$this->assertSame( 400, $reply->get_status() );
		$this->assertEqualsCanonicalizing(
			array( 'site_url', 'preview_url', 'cors_origins', 'post_types', 'allowed_blocks', 'quiet_period' ),
			array_keys( $reply->get_data()['data']['params'] )
		);
		$this->assertFalse( ( new Settings() )->get( 'private_api' ) );
	}

	public function test_the_route_describes_each_setting_that_it_gives(): void {
		$described = $this->rest( 'OPTIONS', '/chisel/v1/settings' )->get_data()['schema']['properties'];
		$given     = $this->rest( 'GET', '/chisel/v1/settings' )->get_data();

		$this->assertSame( array( ...array_keys( $described ), 'old_secret_until', 'locked' ), array_keys( $given ) );
		$this->assertArrayNotHasKey( 'old_secrets', $given );
		$this->assertSame( 60, $described['quiet_period']['maximum'] );
	}

	public function test_a_switch_takes_the_words_that_forms_send(): void {
		$this->assertTrue( $this->save( array( 'private_api' => 'on' ) )->get_data()['private_api'] );
		$this->assertFalse( $this->save( array( 'private_api' => 'no' ) )->get_data()['private_api'] );
		$this->assertSame( 400, $this->save( array( 'private_api' => 'perhaps' ) )->get_status() );
	}

	public function test_headless_mode_needs_a_public_site(): void {
		$this->assertArrayHasKey(
			'headless',
			$this->save( array( 'headless' => true ) )->get_data()['data']['params']
		);
	}

	public function test_a_variable_wins_and_locks_its_field(): void {
		$this->save( array( 'site_url' => 'stored.example.com' ) );
		$this->set_variable( 'CHISEL_SITE', 'fixed.example.com/' );

		$read = $this->rest( 'GET', '/chisel/v1/settings' )->get_data();
		$this->assertSame( 'https://fixed.example.com', $read['site_url'] );
		$this->assertSame( 'CHISEL_SITE', $read['locked']->site_url );
		$this->assertSame( 200, $this->save( $read )->get_status() );
		$this->assertStringContainsString(
			'CHISEL_SITE',
			$this->save( array( 'site_url' => 'other.example.com' ) )->get_data()['message']
		);
	}

	public function test_a_locked_secret_cannot_be_rotated_and_is_never_stored(): void {
		$this->set_variable( 'CHISEL_SECRET', 'whsec_c2VydmVyJ3Mgb3duIHNlY3JldCBrZXk=' );

		$this->assertSame( 400, $this->rest( 'POST', '/chisel/v1/settings/secret' )->get_status() );
		$this->assertStringNotContainsString( 'c2VydmVy', wp_json_encode( get_option( 'chisel_settings' ) ) );
	}

	public function test_a_secret_outlives_two_rotations_and_ends_after_a_day(): void {
		$settings = new Settings();
		$first    = $settings->secret();

		$settings->rotate_secret();
		$settings->rotate_secret();

		$this->assertNotSame( $first, $settings->secret() );
		$this->assertEqualsWithDelta( time() + DAY_IN_SECONDS, $settings->old_secrets()[ $first ], 60 );

		update_option(
			'chisel_settings',
			array( 'old_secrets' => array( $first => time() - 1 ) ) + get_option( 'chisel_settings' )
		);
		$this->assertSame( array(), $settings->old_secrets() );
	}

	public function test_ping_confirms_only_a_proof_of_the_secret(): void {
		$this->act_as( 'visitor' );
		$matches = fn ( string $secret ) => $this->rest(
			'GET',
			'/chisel/v1/ping',
			array( 'proof' => hash_hmac( 'sha256', 'chisel-doctor', $secret ) )
		)->get_data()['secretMatches'];

		$this->assertTrue( $matches( ( new Settings() )->secret() ) );
		$this->assertFalse( $matches( 'whsec_b3RoZXI=' ) );
	}

	private function save( array $values ): \WP_REST_Response {
		return $this->rest( 'POST', '/chisel/v1/settings', $values );
	}
}
