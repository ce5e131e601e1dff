<?php

declare(strict_types=1);

namespace Chisel\Tests\Webhooks;

use Chisel\Targets\Target;
use Chisel\Tests\TestCase;
use Chisel\Webhooks\Event;
use Chisel\Webhooks\Log;
use Chisel\Webhooks\Outcome;
use Chisel\Webhooks\Queue;
use PHPUnit\Framework\Attributes\TestWith;
use RuntimeException;
use WP_Error;

final class SenderTest extends TestCase {

	use FakesOutside;

	private const HOOK   = 'https://hooks.test/build_hooks/5f3a9c0e7b?key=k3y-0f-the-h00k';
	private const GITHUB = array(
		'repository' => 'acme/site',
		'token'      => 'ghp_t0ken',
	);

	public function test_a_reply_or_error_that_echoes_a_deploy_hook_is_masked_everywhere(): void {
		$this->act_as( 'administrator' );
		$target = $this->add_target( 'hook', array( 'url' => self::HOOK ) );
		$echoes = array(
			self::reply( 404, 'Cannot POST ' . self::HOOK ),
			self::reply( 404, wp_json_encode( array( 'url' => self::HOOK ) ) ),
			self::reply( 404, '<p>No hook <b>5f3a9c0e7b</b></p>' ),
			self::reply( 404, str_repeat( 'x', 194 ) . '5f3a9c0e7b' ),
			self::reply( 302, '', array( 'location' => '/login?next=' . rawurlencode( self::HOOK ) ) ),
			new WP_Error( 'http_request_failed', 'Could not reach ' . self::HOOK ),
		);

		foreach ( $echoes as $echo ) {
			$this->answer_with( $echo );
			do_action( 'chisel_changed', array( 1 ), false );
			( new Queue() )->retry( $target->id );
			$this->sender()->work( $target );
		}

		$shown = wp_json_encode(
			array_map(
				fn ( $route ) => $this->rest( 'GET', "/chisel/v1/$route" )->get_data(),
				array( 'deliveries', 'settings/targets', 'settings', 'status' )
			)
		);

		$this->assertCount( 6, ( new Log() )->attempts() );
		$this->assertStringContainsString( 'Cannot POST', $shown );
		$this->assertDoesNotMatchRegularExpression( '/5f3a9|k3y-0f/', $shown );
	}

	public function test_tokens_passwords_and_the_secret_are_masked(): void {
		$basic = $this->add_target(
			'basic',
			array(
				'user'     => 'builder',
				'password' => 'p@ss w0rd',
			)
		);
		$echo  = self::reply(
			401,
			'p@ss w0rd p%40ss+w0rd ' . base64_encode( 'builder:p@ss w0rd' ) . ' whsec_AbC+d/e='
		);

		$this->assertStringContainsString( '“••• ••• ••• whsec_•••”', $this->send( $basic, $echo )->error );
		$this->assertStringContainsString(
			'“Bad •••”',
			$this->send(
				$this->add_target( 'github', self::GITHUB ),
				self::reply( 401, '{"message":"Bad ghp_t0ken"}' )
			)->error
		);
	}

	#[TestWith(
		array(
			'No matching signature found',
			': “No matching signature found”. Copy CHISEL_SECRET from Chisel’s “Set up” tab to the public site.',
		)
	)]
	#[TestWith(
		array( 'Message timestamp too old', ': “Message timestamp too old”. Check the clocks of both servers.' )
	)]
	#[TestWith( array( 'unauthorized', '. Copy CHISEL_SECRET from Chisel’s “Set up” tab to the public site.' ) )]
	public function test_a_refused_signature_gets_its_cause_once_and_one_piece_of_advice(
		string $cause,
		string $rest,
	): void {
		$outcome = $this->send(
			$this->add_target( 'chisel' ),
			self::reply( 401, wp_json_encode( array( 'error' => $cause ) ) )
		);

		$this->assertSame( "HTTP 401 Unauthorized$rest", $outcome->error );
	}

	#[TestWith( array( 503, array( 'retry-after' => '120' ), '', 120 ) )]
	#[TestWith( array( 503, array( 'retry-after' => '99999999999999999999' ), '', 86400 ) )]
	#[TestWith( array( 503, array( 'retry-after' => 'soon' ), '', 0 ) )]
	#[TestWith( array( 429, array(), '', 60 ) )]
	#[TestWith( array( 403, array( 'retry-after' => '30' ), '', 30 ) )]
	#[TestWith( array( 403, array(), '{"message":"You have exceeded a secondary rate limit"}', 60 ) )]
	#[TestWith( array( 403, array( 'x-ratelimit-remaining' => '4000' ), '{"message":"Resource not accessible"}', 0 ) )]
	public function test_throttling_is_told_from_refusal(
		int $status,
		array $headers,
		string $body,
		int $pause,
	): void {
		$this->assertSame(
			$pause,
			$this->send( $this->add_target( 'github', self::GITHUB ), self::reply( $status, $body, $headers ) )->pause
		);
	}

	public function test_a_pause_can_be_given_as_a_time(): void {
		$target = $this->add_target( 'github', self::GITHUB );
		$date   = array( 'retry-after' => gmdate( 'D, d M Y H:i:s \G\M\T', time() + 900 ) );
		$reset  = array(
			'x-ratelimit-remaining' => '0',
			'x-ratelimit-reset'     => (string) ( time() + 900 ),
		);

		$this->assertEqualsWithDelta( 900, $this->send( $target, self::reply( 503, '', $date ) )->pause, 30 );
		$this->assertEqualsWithDelta( 900, $this->send( $target, self::reply( 403, '', $reset ) )->pause, 30 );
	}

	public function test_a_build_that_is_already_waiting_counts_as_delivered(): void {
		$this->assertTrue( $this->send( $this->add_target( 'hook' ), self::reply( 304 ) )->is_delivered() );
		$this->assertFalse( $this->send( $this->add_target(), self::reply( 304 ) )->is_delivered() );
	}

	public function test_the_log_is_bounded_and_survives_binary_replies(): void {
		$target = $this->add_target();

		foreach ( range( 0, Log::MAX_ATTEMPTS ) as $index ) {
			$this->send( $target, self::reply( 500, "$index \xff\0" . str_repeat( 'é', 5000 ) ) );
		}

		$attempts = ( new Log() )->attempts();
		$this->assertCount( Log::MAX_ATTEMPTS, $attempts );
		$this->assertStringContainsString( 'HTTP 500', $attempts[0]['error'] );
		$this->assertLessThan( 300, mb_strlen( $attempts[0]['error'] ) );
	}

	public function test_the_payload_filter_changes_the_body_and_never_sees_a_credential(): void {
		add_filter(
			'chisel_webhook_payload',
			static fn ( $payload, $kind, $event ) => $payload + array(
				'variables' => array(
					'SEEN' => implode( ',', array( $kind, $event['type'], ...array_keys( $payload ) ) ),
				),
			),
			10,
			3
		);

		$this->send(
			$this->add_target(
				'gitlab',
				array(
					'project' => '7',
					'token'   => 'glptt-1',
				)
			),
			self::reply( 201 )
		);

		$this->assertSame(
			'token=glptt-1&ref=main&variables[SEEN]=gitlab,test,ref',
			urldecode( $this->requests[0]['body'] )
		);
	}

	public function test_a_filter_that_throws_fails_the_attempt_and_keeps_the_delivery(): void {
		add_filter( 'chisel_webhook_payload', static fn () => throw new RuntimeException( 'Broken filter' ) );
		$target = $this->add_target();

		do_action( 'chisel_changed', array( 1 ), false );
		$this->sender()->work( $target );

		$this->assertStringContainsString( 'Broken filter', ( new Queue() )->all()[ $target->id ]->error );
	}

	public function test_a_secret_that_cannot_sign_is_named_and_nothing_is_sent(): void {
		$this->set_variable( 'CHISEL_SECRET', 'not base64!' );

		$this->assertStringContainsString(
			'CHISEL_SECRET',
			$this->send( $this->add_target(), self::reply( 202 ) )->error
		);
		$this->assertSame( array(), $this->requests );
	}

	private function send( Target $target, array $reply ): Outcome {
		$this->answer_with( $reply );

		return $this->sender()->send( $target, Event::test() );
	}
}
