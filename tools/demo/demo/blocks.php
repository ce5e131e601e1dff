<?php
/**
 * Blocks, in the markup that the editor saves for them. Text is HTML, but for code.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Demo;

/**
 * @param array<string, mixed> $attributes
 */
function block( string $name, string $html, array $attributes = array() ): string {
	return get_comment_delimited_block_content( $name, $attributes, $html );
}

function paragraph( string $text ): string {
	return block( 'paragraph', "<p>$text</p>" );
}

function heading( string $text, int $level = 2 ): string {
	return block(
		'heading',
		"<h$level class=\"wp-block-heading\">$text</h$level>",
		2 === $level ? array() : compact( 'level' )
	);
}

function bullets( string ...$items ): string {
	return block( 'list', '<ul class="wp-block-list">' . list_items( $items ) . '</ul>' );
}

function steps( string ...$items ): string {
	return block( 'list', '<ol class="wp-block-list">' . list_items( $items ) . '</ol>', array( 'ordered' => true ) );
}

/**
 * @param string[] $items
 */
function list_items( array $items ): string {
	return implode(
		'',
		array_map( static fn ( string $item ): string => block( 'list-item', "<li>$item</li>" ), $items )
	);
}

function quote( string $text, string $citation ): string {
	return block(
		'quote',
		'<blockquote class="wp-block-quote">' . paragraph( $text ) . "<cite>$citation</cite></blockquote>"
	);
}

function pullquote( string $text ): string {
	return block( 'pullquote', "<figure class=\"wp-block-pullquote\"><blockquote><p>$text</p></blockquote></figure>" );
}

function code( string $language, string $source ): string {
	$html = htmlspecialchars( $source, ENT_NOQUOTES );

	return block(
		'code',
		"<pre class=\"wp-block-code language-$language\"><code>$html</code></pre>",
		array( 'className' => "language-$language" )
	);
}

/**
 * @param string $head    Cells, parted by ` | `.
 * @param string ...$rows The same.
 */
function table( string $head, string ...$rows ): string {
	$row  = static fn ( string $cells, string $tag = 'td' ): string => "<tr><$tag>" . str_replace(
		' | ',
		"</$tag><$tag>",
		$cells
	) . "</$tag></tr>";
	$body = implode( '', array_map( $row, $rows ) );

	return block(
		'table',
		"<figure class=\"wp-block-table\"><table class=\"has-fixed-layout\"><thead>{$row( $head, 'th' )}</thead><tbody>$body</tbody></table></figure>"
	);
}

function details( string $summary, string $text ): string {
	return block(
		'details',
		"<details class=\"wp-block-details\"><summary>$summary</summary>" . paragraph( $text ) . '</details>'
	);
}

function button( string $label, string $url ): string {
	$button = block(
		'button',
		"<div class=\"wp-block-button\"><a class=\"wp-block-button__link wp-element-button\" href=\"$url\">$label</a></div>"
	);

	return block( 'buttons', "<div class=\"wp-block-buttons\">$button</div>" );
}

/**
 * @param array<string, string> $columns Each one's text, by its heading.
 */
function columns( array $columns ): string {
	$html = '';

	foreach ( $columns as $title => $text ) {
		$html .= block(
			'column',
			'<div class="wp-block-column">' . heading( $title, 3 ) . paragraph( $text ) . '</div>'
		);
	}

	return block( 'columns', "<div class=\"wp-block-columns alignwide\">$html</div>", array( 'align' => 'wide' ) );
}

function image( string $picture, string $caption = '' ): string {
	$id      = picture( $picture );
	$alt     = esc_attr( get_post_meta( $id, '_wp_attachment_image_alt', true ) );
	$src     = wp_get_attachment_url( $id );
	$caption = '' === $caption ? '' : "<figcaption class=\"wp-element-caption\">$caption</figcaption>";

	return block(
		'image',
		"<figure class=\"wp-block-image size-full\"><img src=\"$src\" alt=\"$alt\" class=\"wp-image-$id\"/>$caption</figure>",
		array(
			'id'       => $id,
			'sizeSlug' => 'full',
		)
	);
}

function gallery( string ...$pictures ): string {
	$images = implode( '', array_map( image( ... ), $pictures ) );

	return block(
		'gallery',
		"<figure class=\"wp-block-gallery alignwide has-nested-images columns-default is-cropped\">$images</figure>",
		array(
			'linkTo' => 'none',
			'align'  => 'wide',
		)
	);
}

function cover( string $picture, string $text ): string {
	$id    = picture( $picture );
	$url   = wp_get_attachment_url( $id );
	$words = block(
		'paragraph',
		"<p class=\"has-text-align-center has-x-large-font-size\">$text</p>",
		array(
			'align'    => 'center',
			'fontSize' => 'x-large',
		)
	);

	return block(
		'cover',
		"<div class=\"wp-block-cover alignfull\"><span aria-hidden=\"true\" class=\"wp-block-cover__background has-background-dim\"></span><img class=\"wp-block-cover__image-background wp-image-$id\" alt=\"\" src=\"$url\" data-object-fit=\"cover\"/><div class=\"wp-block-cover__inner-container\">$words</div></div>",
		compact( 'url', 'id' ) + array(
			'dimRatio' => 50,
			'align'    => 'full',
		)
	);
}

function callout( string $tone, string $title, string $text ): string {
	$class = 'wp-block-chisel-callout';

	return block(
		'chisel/callout',
		"<div class=\"$class is-tone-$tone\" role=\"note\"><p class=\"{$class}__title\">$title</p>"
			. "<div class=\"{$class}__body\">" . paragraph( $text ) . '</div></div>',
		compact( 'tone' )
	);
}

function table_of_contents(): string {
	return block( 'chisel/table-of-contents', '', array( 'title' => 'On this page' ) );
}

/**
 * @param string[] $below The items of its submenu.
 */
function menu_item( string $label, string $url, array $below = array() ): string {
	return block( $below ? 'navigation-submenu' : 'navigation-link', implode( '', $below ), compact( 'label', 'url' ) );
}

/**
 * A link to one of the site's own paths, as the editor would make it.
 */
function link_to( string $path, string $text ): string {
	return '<a href="' . home_url( $path ) . "\">$text</a>";
}
