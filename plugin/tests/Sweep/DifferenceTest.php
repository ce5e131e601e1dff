<?php

declare(strict_types=1);

namespace Chisel\Tests\Sweep;

use Chisel\Sweep\Difference;
use Chisel\Tests\TestCase;
use PHPUnit\Framework\Attributes\TestWith;

final class DifferenceTest extends TestCase {

	#[TestWith( array( true, 'Call 555', array( 'Call 556', 'Call 556' ) ) )]
	#[TestWith( array( true, 'Call 0123456789', array( 'Call 0123456780' ) ) )]
	#[TestWith( array( true, 'one two', array( 'two one', 'two one' ) ) )]
	#[TestWith( array( true, 'id-1 Call 555', array( 'id-2 Call 556', 'id-3 Call 556' ) ) )]
	#[TestWith( array( true, 'id-1 Free. These words are for members', array( 'id-2 Free.', 'id-3 Free.' ) ) )]
	#[TestWith( array( false, 'value="3fa85f6457"', array( 'value="9c1d4e7b20"' ) ) )]
	#[TestWith( array( false, 'id-1 Call 555', array( 'id-2 Call 555', 'id-3 Call 555' ) ) )]
	#[TestWith( array( false, '<li>a<li>c<li>d', array( '<li>c<li>a<li>d', '<li>d<li>c<li>a' ) ) )]
	public function test_only_what_the_renders_agree_on_counts( bool $is_real, string $stored, array $fresh ): void {
		$this->assertSame( $is_real, Difference::is_real( $stored, $fresh ) );
	}
}
