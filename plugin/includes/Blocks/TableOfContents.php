<?php

declare(strict_types=1);

namespace Chisel\Blocks;

defined( 'ABSPATH' ) || exit;

/**
 * Renders the Table of contents block, in two steps.
 *
 * The block leaves a placeholder, which is filled once all the content is rendered. Only then are
 * the headings of patterns, shortcodes and classic blocks known.
 */
final class TableOfContents {

	private const PLACEHOLDER = '~<!--chisel-contents-->(.*?)<!--chisel-contents (\d)-->(.*?)<!--/chisel-contents-->~s';

	public function register(): void {
		// After shortcodes, at 11.
		add_filter( 'the_content', $this->fill( ... ), 15 );
	}

	/**
	 * Renders the placeholder. Outside an item's content there are no headings to list.
	 *
	 * @param array{title: string, maxLevel: int} $attributes The block's attributes.
	 */
	public function render( array $attributes ): string {
		if ( ! doing_filter( 'the_content' ) ) {
			return '';
		}

		$title = '' === trim( $attributes['title'] ) ? __( 'Contents', 'chisel' ) : $attributes['title'];

		return sprintf(
			'<!--chisel-contents--><nav %s><p class="wp-block-chisel-table-of-contents__title">%s</p><!--chisel-contents %d--></nav><!--/chisel-contents-->',
			get_block_wrapper_attributes( array( 'aria-label' => $title ) ),
			esc_html( $title ),
			max( 1, min( 6, $attributes['maxLevel'] ) )
		);
	}

	/**
	 * Fills each placeholder, or drops it when it has nothing to list.
	 *
	 * @param mixed $html Rendered content.
	 */
	private function fill( mixed $html ): mixed {
		if ( ! is_string( $html ) || ! str_contains( $html, '<!--chisel-contents-->' ) ) {
			return $html;
		}

		$headings = Headings::in( $html );

		return preg_replace_callback(
			self::PLACEHOLDER,
			function ( array $found ) use ( $headings ): string {
				$listed = array_filter(
					$headings,
					static fn ( array $heading ): bool => $heading['level'] <= $found[2] && '' !== $heading['text']
				);

				return $listed ? $found[1] . $this->take_list( $listed, 0 ) . $found[3] : '';
			},
			Headings::with_anchors( $html, $headings )
		) ?? $html;
	}

	/**
	 * Takes the leading headings that are below a level, and makes a nested list of them.
	 *
	 * @param array<int, array{level: int, text: string, id: string}> $headings Those not yet listed.
	 * @param int                                                     $level    Their parent's level.
	 */
	private function take_list( array &$headings, int $level ): string {
		$entries = '';

		while ( $headings && reset( $headings )['level'] > $level ) {
			$heading  = array_shift( $headings );
			$entries .= sprintf(
				'<li><a href="#%s">%s</a>%s</li>',
				htmlspecialchars( $heading['id'] ),
				// The text is decoded, and esc_html() would take a literal "&amp;" for an entity.
				htmlspecialchars( $heading['text'], ENT_NOQUOTES | ENT_SUBSTITUTE ),
				$this->take_list( $headings, $heading['level'] )
			);
		}

		return '' === $entries ? '' : "<ol>$entries</ol>";
	}
}
