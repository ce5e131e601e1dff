<?php

declare(strict_types=1);

namespace Chisel\Tests\Blocks;

use Chisel\Tests\TestCase;

final class TableOfContentsTest extends TestCase {

	private const BLOCK = '<!-- wp:chisel/table-of-contents /-->';

	private function content( string $blocks ): string {
		$id    = $this->make_post( array( 'post_content' => $blocks ) )->ID;
		$reply = json_decode(
			wp_json_encode( $this->rest( 'GET', 'chisel/v1/get_items', compact( 'id' ) )->get_data() ),
			true
		);

		return $reply['items'][ $id ]['content'];
	}

	private function links( string $html ): array {
		preg_match_all( '~<a href="#(.*?)">(.*?)</a>~', $html, $links );

		return array_combine( $links[1], $links[2] );
	}

	public function test_it_nests_headings_by_level_also_when_one_is_skipped(): void {
		$html = $this->content(
			'<!-- wp:chisel/table-of-contents {"maxLevel":4} /--><h3>A</h3><h2>B</h2><h4>C</h4><h3>D</h3><h5>E</h5><h2>F</h2>'
		);

		$this->assertStringContainsString(
			'<ol><li>A</li><li>B<ol><li>C</li><li>D</li></ol></li><li>F</li></ol></nav>',
			strip_tags( $html, '<nav><ol><li>' )
		);
	}

	public function test_each_link_goes_to_a_heading_with_an_anchor_of_its_own(): void {
		$html = $this->content(
			self::BLOCK . '<h2>Set <em>up</em></h2><h2>Set up</h2><h2 id="mine">Kept</h2>'
			. '<h2>Über 東京!</h2><h2>???</h2><h2>Late</h2><p id="late">Text</p><h2></h2><h2>Salt<br>marsh</h2>'
		);
		$ids  = array_keys( $this->links( $html ) );

		$this->assertSame( array( 'set-up', 'set-up-2', 'mine', 'über-東京', 'section', 'late-2', 'salt-marsh' ), $ids );

		foreach ( $ids as $id ) {
			$this->assertStringContainsString( "<h2 id=\"$id\">", $html );
		}
	}

	public function test_it_lists_headings_from_patterns_and_shortcodes(): void {
		add_shortcode( 'prices', static fn (): string => '<h2>Prices</h2>' );
		$pattern = $this->make_post(
			array(
				'post_type'    => 'wp_block',
				'post_content' => '<!-- wp:heading --><h2>Contact</h2><!-- /wp:heading -->',
			)
		);

		$html = $this->content( self::BLOCK . "[prices]<!-- wp:block {\"ref\":$pattern->ID} /-->" );

		$this->assertSame( array( 'Prices', 'Contact' ), array_values( $this->links( $html ) ) );
	}

	public function test_titles_and_headings_stay_text(): void {
		$html = $this->content(
			'<!-- wp:chisel/table-of-contents {"title":"\u003cb\u003e $1"} /--><h2>&lt;script&gt; &amp;amp; $0</h2>'
		);

		$this->assertStringContainsString( '>&lt;b&gt; $1</p>', $html );
		$this->assertSame( array( '&lt;script&gt; &amp;amp; $0' ), array_values( $this->links( $html ) ) );
	}

	public function test_it_leaves_nothing_where_there_is_nothing_to_list(): void {
		$this->assertSame( '<p>Text</p>', trim( $this->content( self::BLOCK . '<p>Text</p>' ) ) );
		$this->assertSame( '', do_blocks( self::BLOCK ) );
	}
}
