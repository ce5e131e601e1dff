<?php

declare(strict_types=1);

namespace Chisel\Tests\Support;

use Chisel\Support\Address;
use PHPUnit\Framework\Attributes\TestWith;
use PHPUnit\Framework\TestCase;

final class AddressTest extends TestCase {

	#[TestWith( array( '  https://example.com/  ', 'https://example.com' ) )]
	#[TestWith( array( "\u{A0}example.com\u{200B}\r\n", 'https://example.com' ) )]
	#[TestWith( array( '"HTTPS://Example.COM:443/Blog//"', 'https://example.com/Blog' ) )]
	#[TestWith( array( '//example.com/?utm=1#top', 'https://example.com' ) )]
	#[TestWith( array( 'localhost:4321', 'http://localhost:4321' ) )]
	#[TestWith( array( '127.0.0.1:4321/', 'http://127.0.0.1:4321' ) )]
	#[TestWith( array( '[::1]:4321', 'http://[::1]:4321' ) )]
	#[TestWith( array( 'münchen.example', 'https://münchen.example' ) )]
	public function test_a_loosely_typed_address_is_understood( string $typed, string $expected ): void {
		$this->assertSame( $expected, Address::site( $typed ) );
	}

	#[TestWith( array( '' ) )]
	#[TestWith( array( 'my site' ) )]
	#[TestWith( array( 'https://' ) )]
	#[TestWith( array( 'https:/example.com' ) )]
	#[TestWith( array( 'https//example.com' ) )]
	#[TestWith( array( 'ftp://example.com' ) )]
	#[TestWith( array( 'javascript:alert(1)' ) )]
	#[TestWith( array( 'https://example.com:99999' ) )]
	#[TestWith( array( "https://example.com/\nX-Header: 1" ) )]
	#[TestWith( array( 'https://user:password@example.com' ) )]
	#[TestWith( array( 'someone@example.com' ) )]
	public function test_anything_else_is_refused( string $typed ): void {
		$this->assertNull( Address::site( $typed ) );
	}

	public function test_an_endpoint_keeps_its_path_and_query(): void {
		$this->assertSame( 'https://example.com/Hook/?branch=a', Address::endpoint( ' example.com/Hook/?branch=a ' ) );
	}

	public function test_addresses_that_differ_only_in_scheme_are_the_same_site(): void {
		$this->assertTrue( Address::same( 'http://example.com/', 'https://example.com' ) );
		$this->assertFalse( Address::same( 'https://example.com/cms', 'https://example.com' ) );
		$this->assertFalse( Address::same( '', '' ) );
	}
}
