<?php

declare(strict_types=1);

namespace Chisel\Tests\Items;

use Chisel\Revisions\Revisions;
use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\DataProvider;
use WP_Block_Type_Registry;

final class DeterminismTest extends ReadingTestCase {

	private const IMAGE = '<figure class="wp-block-image">'
		. '<img src="/photo.jpg" width="800" height="600" class="wp-image-ID"/></figure><!-- /wp:image -->';

	#[DataProvider( 'contents' )]
	public function test_an_item_is_the_same_whatever_was_rendered_before(
		string $content,
		string $in_html,
		string $in_css = '',
	): void {
		static $count = 0;

		add_shortcode(
			'tabs',
			fn () => sprintf( '<a href="#%1$s">Tab</a><div id="%1$s"></div>', wp_unique_id( 'tab' ) )
		);
		add_shortcode(
			'slider',
			fn () => sprintf( '<div class="%1$s"></div><style>.%1$s{color:red}</style>', uniqid( 'slider-' ) )
		);
		add_shortcode(
			'panel',
			function () use ( &$count ) {
				return sprintf( '<div id="panel-%d"></div>', ++$count );
			}
		);

		$content = str_replace( 'ID', (string) $this->make_file()->ID, $content );
		$first   = $this->make_post( array( 'post_content' => $content ) );
		$second  = $this->make_post( array( 'post_content' => $content ) );
		$items   = $this->sync()['items'];

		( new Revisions() )->touch( array( $second->ID ) );

		$this->assertSame( $items[ $second->ID ], $this->item( $second ) );
		$this->assertSame( $items[ $first->ID ]['css'], $items[ $second->ID ]['css'] );
		$this->assertSame( array(), $items[ $second->ID ]['warnings'] );
		$this->assertMatchesRegularExpression( "~$in_html~s", $items[ $second->ID ]['content'] );
		$this->assertMatchesRegularExpression( "~$in_css~s", $items[ $second->ID ]['css'] );
	}

	public static function contents(): array {
		$group = fn ( string $attributes ) => "<!-- wp:group $attributes -->"
			. '<div class="wp-block-group"><p>x</p></div><!-- /wp:group -->';
		$image = fn ( string $attributes ) => "<!-- wp:image $attributes -->" . self::IMAGE;

		return array(
			'layouts'         => array(
				$group( '{"layout":{"type":"grid","columnCount":3}}' ) . $group(
					'{"layout":{"type":"flex","flexWrap":"nowrap"}}'
				),
				'group-is-layout-(1|\w{8}) .*group-is-layout-(2|\w{8}) ',
				'is-layout-(1|\w{8})\{grid-template-columns:repeat\(3.*is-layout-(2|\w{8})\{flex-wrap:nowrap',
			),
			'link colours'    => array(
				$group( '{"style":{"elements":{"link":{"color":{"text":"#123456"}}}}}' ),
				'wp-elements-',
				'wp-elements-\w+ a.*#123456',
			),
			'sticky position' => array(
				$group( '{"style":{"position":{"type":"sticky","top":"0px"}}}' ),
				'wp-container-1\b',
				'wp-container-1\{.*sticky',
			),
			'gallery'         => array(
				'<!-- wp:gallery {"randomOrder":true} --><figure class="wp-block-gallery">'
				. $image( '{"id":ID}' ) . $image( '{"align":"left"}' ) . '</figure><!-- /wp:gallery -->',
				'wp-block-gallery-1\b',
				'wp-block-gallery-1\b',
			),
			'style variation' => array(
				'<!-- wp:button {"className":"is-style-outline"} --><div class="wp-block-button is-style-outline"><a class="wp-block-button__link">x</a></div><!-- /wp:button -->',
				'is-style-outline--',
				'is-style-outline--',
			),
			'duotone'         => array(
				$image( '{"style":{"color":{"duotone":["#000000","#ffeeaa"]}}}' ),
				'ffeeaa-1\b.*<filter id="wp-duotone-000000-ffeeaa-1"',
				'url\(#wp-duotone-000000-ffeeaa-1\)',
			),
			'duotone preset'  => array(
				$image( '{"style":{"color":{"duotone":"var:preset|duotone|grayscale"}}}' ),
				'<filter id="wp-duotone-grayscale"',
				'duotone--grayscale:url',
			),
			'own presets'     => array(
				$group(
					'{"settings":{"color":{"palette":{"custom":[{"slug":"moss","color":"#123456","name":"Moss"}]}}}}'
				),
				'wp-settings-\w{32}',
				'wp-settings-\w{32}.*--wp--preset--color--moss: ?#123456',
			),
			'lightbox'        => array( $image( '{"id":ID,"lightbox":{"enabled":true}}' ), 'wp-lightbox-container' ),
			'lazy loading'    => array( $image( '{"id":ID}' ), 'fetchpriority="high"' ),
			'search'          => array(
				'<!-- wp:search /--><!-- wp:search /-->',
				'for="(\S+-1)".*id="\1".*for="(\S+-2)".*id="\2"',
			),
			'dropdowns'       => array(
				'<!-- wp:categories {"displayAsDropdown":true} /--><!-- wp:archives {"displayAsDropdown":true} /-->',
				'categories-1\b.*archives-1\b',
			),
			'navigation'      => array(
				'<!-- wp:navigation --><!-- wp:home-link {"label":"Home"} /--><!-- /wp:navigation -->',
				'id="modal-1".*id="modal-1-content"',
			),
			'classic gallery' => array( '[gallery ids="ID"] [gallery ids="ID"]', 'id=.gallery-1.*id=.gallery-2' ),
			'caption'         => array(
				'[caption id="attachment_7" width="300"]<img src="/a.jpg"> Words[/caption]',
				'id="attachment_7".*"caption-attachment-7"',
			),
			'players'         => array(
				'[audio src="https://example.com/a.mp3"] [video src="https://example.com/a.mp4"]',
				'a\.mp3".*a\.mp4"',
			),
			'plugins\' names' => array(
				'[tabs][slider][panel][tabs]',
				'#tab1".*"tab1".*"slider-1".*\.slider-1\{.*"panel-1".*#tab2"',
			),
			'typed names'     => array(
				'<p id="gallery-7" class="is-style-x--7">Use wp-container-9 here.</p>[panel]',
				'"gallery-7" class="is-style-x--7">Use wp-container-9 here',
			),
		);
	}

	public function test_an_item_gets_none_of_the_css_of_the_one_before(): void {
		$this->make_post(
			array( 'post_content' => implode( array_column( array_slice( self::contents(), 0, 7 ), 0 ) ) )
		);

		$item = $this->rendered( '<p>Plain</p>' );

		$this->assertSame( array( '', "<p>Plain</p>\n" ), array( $item['css'], $item['content'] ) );
	}

	public function test_the_rules_that_a_block_adds_to_its_stylesheet_belong_to_its_item(): void {
		wp_register_style( 'card', false, array(), '1' );
		wp_add_inline_style( 'card', '.shared{}' );
		register_block_type(
			'shop/card',
			array(
				'render_callback' => fn ( $attributes ) => (string) wp_add_inline_style(
					'card',
					".{$attributes['name']}{}"
				),
			)
		);

		$this->make_post( array( 'post_content' => '<!-- wp:shop/card {"name":"one"} /-->' ) );

		$this->assertSame( '.two{}', $this->rendered( '<!-- wp:shop/card {"name":"two"} /-->' )['css'] );
	}

	public function test_every_core_block_renders_the_same_twice(): void {
		$names = preg_grep(
			'#^core/(?!rss|legacy-widget|template-part)#',
			array_keys( WP_Block_Type_Registry::get_instance()->get_all_registered() )
		);

		foreach ( $names as $name ) {
			$this->make_post( array( 'post_content' => "<!-- wp:$name --><div>x</div><!-- /wp:$name -->" ) );
		}

		$first = $this->sync()['items'];
		( new Revisions() )->touch_all();

		$this->assertCount( count( $names ), $first );
		$this->assertSame( $first, $this->sync( '', 7 )['items'] );
	}
}
