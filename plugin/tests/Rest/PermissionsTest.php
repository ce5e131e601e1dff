<?php

declare(strict_types=1);

namespace Chisel\Tests\Rest;

use Chisel\Settings\Settings;
use Chisel\Tests\TestCase;
use Chisel\Tests\Webhooks\FakesOutside;
use PHPUnit\Framework\Attributes\TestWith;

final class PermissionsTest extends TestCase {

	use FakesOutside;

	private const ROLES = array( 'visitor', 'subscriber', 'author', 'editor', 'administrator' );

	/** The lowest role that each route lets in, when asked about someone else's item. */
	private const LOWEST = array(
		'GET /'                            => 'visitor',
		'GET /get_items'                   => 'visitor',
		'GET /changes'                     => 'visitor',
		'GET /ping'                        => 'visitor',
		'GET /preview'                     => null,
		'POST /block-attributes'           => null,
		'GET /status'                      => 'editor',
		'POST /preview-link'               => 'editor',
		'DELETE /preview-link'             => 'editor',
		'POST /preview-override'           => 'editor',
		'POST /rebuild'                    => 'editor',
		'POST /retry'                      => 'editor',
		'GET /settings'                    => 'administrator',
		'POST /settings'                   => 'administrator',
		'POST /settings/secret'            => 'administrator',
		'POST /settings/connection'        => 'administrator',
		'GET /settings/targets'            => 'administrator',
		'POST /settings/targets'           => 'administrator',
		'POST /settings/targets/<id>'      => 'administrator',
		'DELETE /settings/targets/<id>'    => 'administrator',
		'POST /settings/targets/<id>/test' => 'administrator',
		'POST /settings/resume-targets'    => 'administrator',
		'POST /confirm-removal'            => 'administrator',
		'POST /publish-without-visits'     => 'administrator',
		'GET /deliveries'                  => 'administrator',
		'GET /results'                     => 'administrator',
	);

	protected function setUp(): void {
		parent::setUp();
		$this->answer_with( self::reply( 202 ) );
		$this->add_target();
		( new Settings() )->update( array_fill_keys( array( 'site_url', 'preview_url' ), 'https://site.test' ) );
	}

	public function test_every_route_is_in_the_table(): void {
		$found = array();

		foreach ( rest_get_server()->get_routes( 'chisel/v1' ) as $route => $handlers ) {
			$path = '/' . ltrim(
				preg_replace( array( '~^/chisel/v1~', '~\(\?P(<\w+>)[^)]+\)~' ), array( '', '$1' ), $route ),
				'/'
			);

			foreach ( array_merge( ...array_column( $handlers, 'methods' ) ) as $method => $on ) {
				$found[] = "$method $path";
			}
		}

		$this->assertEqualsCanonicalizing( array_keys( self::LOWEST ), $found );
	}

	#[TestWith( array( 'visitor' ) )]
	#[TestWith( array( 'subscriber' ) )]
	#[TestWith( array( 'author' ) )]
	#[TestWith( array( 'editor' ) )]
	#[TestWith( array( 'administrator' ) )]
	public function test_each_route_lets_in_only_those_it_should( string $role ): void {
		$params = array(
			'id'        => $this->make_post()->ID,
			'token'     => 'none',
			'kind'      => 'chisel',
			'names'     => 'core/image',
			'signature' => 'none',
			'url'       => 'https://site.test',
		);

		$this->act_as( $role );

		foreach ( self::LOWEST as $route => $lowest ) {
			list( $method, $path ) = explode( ' ', $route );

			$path   = preg_replace_callback( '/<id>/', fn () => $this->add_target()->id, $path );
			$status = $this->rest( $method, rtrim( "/chisel/v1$path", '/' ), $params )->get_status();
			$may    = $lowest && array_search( $role, self::ROLES, true ) >= array_search( $lowest, self::ROLES, true );

			// Visits are not blocked here, so there is nothing to allow.
			$allowed = '/publish-without-visits' === $path ? array( 409 ) : array( 200, 202 );

			$this->assertContains( $status, $may ? $allowed : array( 401, 403 ), "$route as $role" );
		}
	}

	public function test_an_author_may_watch_the_site_and_their_own_items(): void {
		$author = $this->act_as( 'author' );
		$own    = array( 'id' => $this->make_post( array( 'post_author' => $author->ID ) )->ID );

		$this->assertSame( 200, $this->rest( 'GET', '/chisel/v1/status' )->get_status() );
		$this->assertSame( 200, $this->rest( 'GET', '/chisel/v1/status', $own )->get_status() );

		$this->act_as( 'subscriber' );
		$this->assertSame( 403, $this->rest( 'GET', '/chisel/v1/status' )->get_status() );
	}
}
