<?php

declare(strict_types=1);

namespace Chisel\Tests\Targets;

use Chisel\Settings\Settings;
use Chisel\Targets\Kind;
use Chisel\Targets\Target;
use Chisel\Targets\Targets;
use Chisel\Tests\TestCase;
use Chisel\Tests\Webhooks\FakesOutside;
use Chisel\Webhooks\Queue;
use PHPUnit\Framework\Attributes\TestWith;

final class TargetsTest extends TestCase {

	use FakesOutside;

	private const ROUTE = '/chisel/v1/settings/targets';

	protected function setUp(): void {
		parent::setUp();
		$this->act_as( 'administrator' );
	}

	#[TestWith( array( 'chisel', 'url', ' example.com/ ', 'https://example.com/api/rebuild' ) )]
	#[TestWith( array( 'chisel', 'url', 'example.com/blog/api/rebuild/', 'https://example.com/blog/api/rebuild' ) )]
	#[TestWith( array( 'github', 'repository', 'https://github.com/acme/my.site.git', 'acme/my.site' ) )]
	#[TestWith( array( 'gitlab', 'project', 'https://gitlab.com/acme/web/site.git', 'acme/web/site' ) )]
	public function test_what_people_paste_is_understood(
		string $kind,
		string $field,
		string $typed,
		string $expected,
	): void {
		$this->assertSame(
			$expected,
			$this->add_target(
				$kind,
				array(
					$field  => $typed,
					'token' => 't',
				)
			)->fields[ $field ]
		);
	}

	#[TestWith( array( array( 'kind' => 'pigeon' ), array( 'kind' ) ) )]
	#[TestWith(
		array(
			array(
				'kind' => 'hook',
				'url'  => array( 1 ),
			),
			array( 'url' ),
		)
	)]
	#[TestWith(
		array(
			array(
				'kind'       => 'github',
				'repository' => 'acme/..',
				'token'      => "a\r\nX: b",
			),
			array( 'repository', 'token' ),
		)
	)]
	#[TestWith(
		array(
			array(
				'kind' => 'basic',
				'url'  => 'example.com',
				'user' => 'a:b',
			),
			array( 'user', 'password' ),
		)
	)]
	public function test_mistakes_are_named_by_field( array $form, array $fields ): void {
		$this->assertSame(
			$fields,
			array_keys( $this->rest( 'POST', self::ROUTE, $form )->get_data()['data']['params'] )
		);
	}

	public function test_an_edit_keeps_the_credential_that_the_screen_never_saw(): void {
		$id    = $this->add_target(
			'gitlab',
			array(
				'project' => '7',
				'token'   => 'glptt-1',
			)
		)->id;
		$reply = $this->rest(
			'POST',
			self::ROUTE . "/$id",
			array(
				'token' => '',
				'ref'   => 'live',
			)
		);

		$this->assertStringNotContainsString( 'glptt', wp_json_encode( $reply->get_data() ) );
		$this->assertSame(
			array( 'https://site.test', '7', 'glptt-1', 'live' ),
			array_values( $this->find( $id )->fields )
		);
	}

	public function test_removing_a_target_drops_its_delivery(): void {
		$id = $this->add_target()->id;
		do_action( 'chisel_changed', array( 1 ), false );

		$this->assertSame( 200, $this->rest( 'DELETE', self::ROUTE . "/$id" )->get_status() );
		$this->assertSame( array(), ( new Queue() )->all() );
		$this->assertSame( 404, $this->rest( 'DELETE', self::ROUTE . "/$id" )->get_status() );
	}

	public function test_one_target_past_the_limit_is_refused(): void {
		array_map( fn () => $this->add_target(), range( 1, Targets::MAX ) );

		$this->assertSame(
			400,
			$this->rest(
				'POST',
				self::ROUTE,
				array(
					'kind' => 'chisel',
					'url'  => 'example.com',
				)
			)->get_status()
		);
	}

	public function test_the_webhook_variable_makes_a_locked_target(): void {
		$this->set_variable( 'CHISEL_WEBHOOK_URL', 'https://example.com/api/rebuild' );

		$this->assertSame( Kind::Chisel, $this->find( 'server' )->kind );
		$this->assertSame( 400, $this->rest( 'DELETE', self::ROUTE . '/server' )->get_status() );
	}

	public function test_a_deploy_hook_in_the_webhook_variable_is_hosted_and_hidden(): void {
		$this->set_variable( 'CHISEL_WEBHOOK_URL', 'https://api.netlify.com/build_hooks/5f3a9c0e7b' );

		$this->assertTrue( $this->find( 'server' )->kind->is_hosted() );
		$this->assertStringNotContainsString(
			'5f3a9',
			wp_json_encode( $this->rest( 'GET', self::ROUTE )->get_data() )
		);
	}

	public function test_a_login_makes_a_basic_target_once_it_has_an_address(): void {
		$this->set_variable( 'CHISEL_USER', 'builder' );
		$this->set_variable( 'CHISEL_AUTH', 'password' );
		$this->assertNull( $this->find( 'server' ) );

		$this->set_variable( 'CHISEL_SITE', 'example.com/' );
		$this->assertSame( 'https://example.com/build.php', $this->find( 'server' )->fields['url'] );

		$this->set_variable( 'CHISEL_WEBHOOK_URL', 'https://example.com/run.php' );
		$this->assertSame( Kind::Basic, $this->find( 'server' )->kind );
		$this->assertSame( 'https://example.com/run.php', $this->find( 'server' )->fields['url'] );
	}

	private function find( string $id ): ?Target {
		return ( new Targets( new Settings() ) )->find( $id );
	}
}
