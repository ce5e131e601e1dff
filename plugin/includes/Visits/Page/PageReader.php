<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Items\BareItem;
use Chisel\Items\ItemRenderer;
use Chisel\Items\Markup;
use Chisel\Items\StableNames;
use Chisel\Items\VisitedParts;
use Chisel\Tracing\Guard;
use Chisel\Tracing\Trace;
use Chisel\Visits\Visit;
use WP_Post;
use WP_Query;

defined( 'ABSPATH' ) || exit;

/**
 * Watches a visited page being made, and then reads the Item, or an archive's head, from it.
 */
final class PageReader {

	private readonly Trace $trace;
	private readonly Guard $guard;
	private readonly TemplateWatcher $template;
	private readonly ContentCapture $capture;
	private readonly PageStyles $styles;
	private readonly PageComments $comments;

	private readonly PageTrace $page_trace;

	public function __construct( private readonly Visit $visit, private readonly ItemRenderer $items ) {
		$this->trace      = new Trace( $visit->item );
		$this->guard      = new Guard( $visit->item, $this->trace );
		$this->template   = new TemplateWatcher( $visit->item );
		$this->capture    = new ContentCapture( $visit->item, $this->trace, $this->guard );
		$this->styles     = new PageStyles( $this->guard );
		$this->comments   = new PageComments();
		$this->page_trace = new PageTrace( $visit->item, $this->trace, $this->template );
	}

	public function register(): void {
		$this->template->register();
		$this->page_trace->register();
		PageTag::mark_plugins();

		if ( $this->visit->item ) {
			$this->capture->register();
			$this->styles->register();
			$this->comments->register();
		}
	}

	/**
	 * Gives the keys of a visit's record that come from the page.
	 *
	 * @param string $sent  The page as it left WordPress.
	 * @param bool   $is_ok Whether it came with a status of success.
	 * @return array<string, mixed>
	 */
	public function read( string $sent, bool $is_ok ): array {
		$record = array();

		if ( $is_ok ) {
			$record = $this->visit->item ? $this->read_item( $sent ) : $this->read_archive( $sent );
		}

		// A plugin that answers by the address alone loads no template. Its answer stands, whatever the query found.
		$is_missed = ! $record && ( $is_ok || is_404() ) && $this->template->has_begun();

		return $record + array(
			'missed'       => $is_missed && $this->template->has_missed(),
			'dependencies' => $this->page_trace->dependencies(),
		);
	}

	/**
	 * @return array<string, mixed> Empty when a plugin took the page over.
	 */
	private function read_archive( string $sent ): array {
		if ( ! $this->template->is_themes_page() && ! $this->template->has_looped() ) {
			return array();
		}

		$rest = self::finish_page();
		$head = new PageHead( PageTag::all_in( $this->template->output() . $rest ), PageTag::all_in( $sent . $rest ) );

		return array(
			'shown' => true,
			'seo'   => $head->seo( $this->visit->url ),
		);
	}

	/**
	 * @return array<string, mixed> Empty when the page does not show the item.
	 */
	private function read_item( string $sent ): array {
		$post = $this->queried_item();

		if ( ! $post ) {
			return array();
		}

		$printed = $this->template->output() ?? $sent;
		$content = $this->capture->printed_on( $sent );
		$frame   = ContentCapture::remove_from( $printed );
		$layout  = array();

		if ( $content ) {
			$layout = PageLayout::of( $post, $frame, $content->html, $this->template->is_themes_page() );
		} else {
			$content = $this->unprinted_content( $post, $printed, $sent );
		}

		if ( ! $content ) {
			return array();
		}

		$rest = self::finish_page();
		$tags = PageTag::all_in( $frame . $rest );
		$head = new PageHead(
			$tags,
			$sent === $printed ? $tags : PageTag::all_in( ContentCapture::remove_from( $sent ) . $rest )
		);

		$is_protected = '' !== $post->post_password;
		$stylesheets  = $is_protected ? array() : $this->styles->in( $tags, $content->html );
		$seo          = $head->seo( (string) get_permalink( $post ) );

		// A plugin's description or JSON-LD may quote the text that the password protects.
		if ( $is_protected ) {
			$seo = array_replace( array_intersect_key( $seo, BareItem::NO_SEO ), array( 'description' => null ) );
		}

		$keys = array(
			'seo'         => $seo,
			'stylesheets' => array_keys( $stylesheets ),
			'bodyClasses' => PageLayout::body_classes( $tags, $stylesheets ),
		);

		$parts = new VisitedParts(
			StableNames::renumber( $content, $post->post_content ),
			$keys + ( $is_protected ? array() : $layout ),
			$this->comments->read( $sent, $post )
		);

		return array(
			'shown'       => true,
			'item'        => $this->items->render( $post, $this->trace, $this->guard, $parts ),
			'failure'     => $this->guard->failure(),
			'stylesheets' => $stylesheets,
			'unsettled'   => $this->styles->lacks_a_file() || $this->page_trace->has_written_other_post(),
		);
	}

	/**
	 * Gives the item as the main query has it, with any changes of filters; null when the page is about something else.
	 */
	private function queried_item(): ?WP_Post {
		$query = $GLOBALS['wp_the_query'] ?? null;

		if ( ! $query instanceof WP_Query || ! did_action( 'wp' ) ) {
			return null;
		}

		if ( TemplateWatcher::is_listing_of( $this->visit->item ) ) {
			return get_post( $this->visit->item );
		}

		$post = $query->is_singular() ? $query->posts[0] ?? null : null;

		return $post instanceof WP_Post && $post->ID === $this->visit->item ? $post : null;
	}

	/**
	 * Gives the content of an item whose page does not hold it; null when a plugin has kept it off the page.
	 *
	 * @param string $printed The page as the template printed it.
	 * @param string $sent    The page as it left WordPress.
	 */
	private function unprinted_content( WP_Post $post, string $printed, string $sent ): ?Markup {
		// An output buffer has taken the content out, or put another page in its place.
		if ( ContentCapture::is_on( $printed ) || ( '' !== trim( $printed ) && '' === trim( $sent ) ) ) {
			return null;
		}

		if ( $this->template->is_themes_page() ) {
			return $this->capture->render( $post );
		}

		if ( ! is_singular() ) {
			return $this->template->has_looped() ? new Markup() : null;
		}

		// A plugin's template for a product may have no text to print. Its heading shows that it is no gate.
		$has_no_text = '' === trim( $post->post_content ) || '' !== $post->post_password;

		return $has_no_text && PageLayout::has_title( $sent, $post ) ? new Markup() : null;
	}

	/**
	 * Prints what a template left out: the head and footer of a blank theme, and styles that were enqueued late.
	 */
	private static function finish_page(): string {
		ob_start();

		if ( ! did_action( 'wp_head' ) ) {
			// Core prints a title only for a theme that asks for one, which a blank theme does not.
			$GLOBALS['_wp_theme_features']['title-tag'] = true; // phpcs:ignore WordPress.WP.GlobalVariablesOverride

			wp_head();
		}

		if ( ! did_action( 'wp_footer' ) ) {
			wp_footer();
		}

		wp_styles()->do_items();

		return (string) ob_get_clean();
	}
}
