<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Items\BareItem;
use Chisel\Items\ItemRenderer;
use Chisel\Items\Markup;
use Chisel\Items\StableNames;
use Chisel\Items\VisitedParts;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Guard;
use Chisel\Tracing\Trace;
use Chisel\Visits\Action;
use Chisel\Visits\Content;
use Chisel\Visits\Observation;
use Chisel\Visits\Verdict;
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

		if ( $is_ok && PageCaches::is_copy( $sent ) ) {
			$record = array(
				'content'    => Content::Cached,
				'needs_post' => true,
			);
		} elseif ( $is_ok ) {
			$record = $this->visit->item ? $this->read_item( $sent ) : $this->read_archive( $sent );
		}

		return $record + array(
			'missed'       => ! $record && $this->template->has_missed(),
			'has_template' => $this->template->has_begun(),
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
			'content' => Content::Printed,
			'seo'     => $head->seo( $this->visit->url ),
		);
	}

	/**
	 * @return array<string, mixed> Empty when the page is about something else.
	 */
	private function read_item( string $sent ): array {
		// A template can hide its Content block from visitors.
		$this->trace->add( Dependency::type( 'wp_template' ) );

		$post = $this->queried_item();

		if ( ! $post ) {
			return array();
		}

		$printed = $this->template->output() ?? $sent;
		$content = $this->capture->printed_on( $sent );
		$frame   = ContentCapture::remove_from( $printed );
		$found   = Content::Printed;
		$layout  = array();

		if ( $content ) {
			$layout = PageLayout::of( $post, $frame, $content->html, $this->template->is_themes_page() );
		} else {
			$found = ( new MissingContent( $this->template, $this->capture ) )->explain( $post, $printed, $sent );
		}

		if ( Action::Publish !== Verdict::of( new Observation( content: $found ) )->action ) {
			return array( 'content' => $found );
		}

		$content ??= Content::NoPlace === $found ? $this->capture->render( $post ) : new Markup();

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
			'content'     => $found,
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
