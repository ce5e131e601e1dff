<?php

declare(strict_types=1);

namespace Chisel\Tests\Visits;

use Chisel\Visits\Action;
use Chisel\Visits\Content;
use Chisel\Visits\Destination;
use Chisel\Visits\Observation as Seen;
use Chisel\Visits\Verdict;
use PHPUnit\Framework\Attributes\DataProvider;
use PHPUnit\Framework\TestCase;

final class VerdictTest extends TestCase {

	/** How docs/plugins.md begins to say each action. */
	private const WORDS = array(
		'Publish'        => 'is published',
		'RenderDirectly' => 'is rendered directly',
		'Withhold'       => 'is withheld',
		'Remove'         => 'is removed',
		'Redirect'       => 'redirects',
		'Fail'           => 'fails',
	);

	/**
	 * Gives one case for each row of the table in the docs, in its order.
	 */
	public static function cases(): array {
		$away  = Destination::Elsewhere;
		$login = Destination::Login;
		$site  = Destination::PublicSite;

		return array(
			'no reply'      => array( new Seen( false, 0, fault: 'timeout' ), Action::Fail, 'timeout' ),
			'a challenge'   => array( new Seen( false, 403, is_challenge: true ), Action::Fail, 'challenge' ),
			'a rate limit'  => array( new Seen( true, 503 ), Action::Fail, 'rate_limit' ),
			"a proxy's 502" => array( new Seen( false, 502, has_lasted: true ), Action::Fail, 'gateway' ),
			'a lasting 403' => array( new Seen( false, 403, has_lasted: true ), Action::Remove, 'server' ),
			'a lasting 301' => array( new Seen( false, 301, $away, has_lasted: true ), Action::Redirect, 'server' ),
			"a proxy's 302" => array( new Seen( false, 302, $login ), Action::Fail, 'redirect' ),
			'a password'    => array( new Seen( false, 401 ), Action::Fail, 'password' ),
			"a proxy's 404" => array( new Seen( false, 404 ), Action::Fail, 'refused' ),
			"a cache's 200" => array( new Seen( false, 200, has_lasted: true ), Action::Fail, 'cache' ),
			'an error'      => array( new Seen( true, 500 ), Action::Fail, '500' ),
			'a login'       => array( new Seen( true, 302, $login ), Action::Withhold, 'login' ),
			'public site'   => array( new Seen( true, 301, $site ), Action::RenderDirectly, '' ),
			'not a page'    => array( new Seen( true, 302, $away, is_page: false ), Action::Remove, 'no_page' ),
			'a redirect'    => array( new Seen( true, 302, $away ), Action::Redirect, '' ),
			'not found'     => array( new Seen( true, 410 ), Action::Remove, 'not_found' ),
			'a refusal'     => array( new Seen( true, 403 ), Action::Withhold, 'refused' ),
			'a cached copy' => array( new Seen( content: Content::Cached ), Action::Fail, 'cache' ),
			'lost marks'    => array( new Seen( content: Content::Unmarked ), Action::Fail, 'unmarked' ),
			'hidden block'  => array( new Seen( content: Content::Emptied ), Action::Withhold, 'emptied' ),
			'another page'  => array( new Seen( content: Content::Absent ), Action::Remove, 'taken_over' ),
			'the content'   => array( new Seen( content: Content::NoPlace ), Action::Publish, '' ),
		);
	}

	#[DataProvider( 'cases' )]
	public function test_each_case_has_its_verdict( Seen $seen, Action $action, string $reason ): void {
		$this->assertEquals( new Verdict( $action, $reason ), Verdict::of( $seen ) );
	}

	public function test_a_reply_that_wordpress_has_not_signed_changes_nothing(): void {
		foreach ( range( 100, 599 ) as $status ) {
			foreach ( Destination::cases() as $destination ) {
				$seen = new Seen( false, $status, $destination, Content::Printed );

				$this->assertSame( Action::Fail, Verdict::of( $seen )->action );
			}
		}
	}

	public function test_the_docs_show_the_same_table(): void {
		$docs    = file_get_contents( dirname( __DIR__, 3 ) . '/docs/plugins.md' );
		$section = explode( "\n## ", strstr( $docs, '## Know what a visit makes of an item' ) )[0];

		preg_match_all( '/^\|.*\| (' . implode( '|', self::WORDS ) . ')\b[^|]*\|$/m', $section, $rows );

		$this->assertSame(
			array_map( fn ( $action ) => self::WORDS[ $action->name ], array_column( self::cases(), 1 ) ),
			$rows[1]
		);
	}
}
