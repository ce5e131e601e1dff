<?php

declare(strict_types=1);

namespace Chisel\Tests\Visits;

use Chisel\Visits\Page\SameHtml;
use PHPUnit\Framework\Attributes\DataProvider;
use PHPUnit\Framework\TestCase;

final class SameHtmlTest extends TestCase {

	private const HTML = '<!--mark--><p class="a" style="color: red;" title="">Fish &amp; chips</p>
		<img src="/a.png" alt="A > B"><iframe src="/map"></iframe><style>p { margin: 0 }</style>';

	public static function changes(): array {
		return array(
			'a comment dropped'     => array( true, '<!--mark-->', '' ),
			'a tag minified'        => array( true, ' class="a" style="color: red;"', "\nstyle=color:red class=a" ),
			'a closing tag dropped' => array( true, '</p>', '' ),
			'an entity respelled'   => array( true, '&amp;', '&#038;' ),
			'a lazy image'          => array( true, 'src="/a.png"', 'src="data:," class="lazy" data-src="/a.png"' ),
			'a style gathered'      => array( true, '<style>p { margin: 0 }</style>', '' ),
			'a word swapped'        => array( false, 'chips', 'crisp' ),
			'a word added'          => array( false, 'chips', 'chips, for members' ),
			'another image'         => array( false, '/a.png', '/blurred.png' ),
			'an embed held back'    => array( false, 'src="/map"', 'src="about:blank" data-src="/map"' ),
			'an element hidden'     => array( false, 'title=""', 'hidden' ),
		);
	}

	#[DataProvider( 'changes' )]
	public function test_only_harmless_changes_leave_html_the_same( bool $is_same, string $old, string $new ): void {
		$this->assertSame( $is_same, SameHtml::is_same( self::HTML, str_replace( $old, $new, self::HTML ) ) );
	}
}
