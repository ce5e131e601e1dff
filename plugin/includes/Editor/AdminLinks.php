<?php

declare(strict_types=1);

namespace Chisel\Editor;

use Chisel\Preview\Links;
use Chisel\Settings\Visibility;
use Chisel\Urls\PublicUrls;
use WP_Admin_Bar;
use WP_HTML_Tag_Processor;
use WP_Post;
use WP_Screen;
use WP_Term;
use WP_User;

defined( 'ABSPATH' ) || exit;

/**
 * Points the View links of the lists, the toolbar and the classic editor at the public site.
 */
final class AdminLinks {

	public function __construct(
		private readonly PublicUrls $urls,
		private readonly Visibility $visibility,
		private readonly Links $links,
	) {}

	public function register(): void {
		add_filter( 'post_row_actions', $this->in_row( ... ), 10, 2 );
		add_filter( 'page_row_actions', $this->in_row( ... ), 10, 2 );
		add_filter( 'tag_row_actions', $this->in_row( ... ), 10, 2 );
		add_filter( 'user_row_actions', $this->in_row( ... ), 10, 2 );
		add_action( 'admin_bar_menu', $this->in_toolbar( ... ), 100 );
		// Late, after the messages of custom types.
		add_filter( 'post_updated_messages', $this->in_messages( ... ), 100 );
		add_filter( 'get_sample_permalink_html', $this->in_slug_editor( ... ), 10, 2 );
	}

	/**
	 * Where to view something; null to keep WordPress's link.
	 *
	 * @param mixed $thing An item, a term or an author.
	 */
	private function view_url( mixed $thing ): ?string {
		return match ( true ) {
			$thing instanceof WP_Term => $this->urls->of_term( $thing ),
			$thing instanceof WP_User => $this->urls->of_author( $thing ),
			! $thing instanceof WP_Post => null,
			$this->visibility->is_public( $thing ) => $this->urls->of_shown_item( $thing ),
			default => $this->links->for_editor( $thing, false ),
		};
	}

	/**
	 * The link under a row of a list.
	 *
	 * @param array<string, string> $actions The row's links.
	 * @param mixed                 $thing   What the row shows.
	 * @return array<string, string>
	 */
	private function in_row( array $actions, mixed $thing = null ): array {
		$url = isset( $actions['view'] ) ? $this->view_url( $thing ) : null;

		if ( null !== $url ) {
			$actions['view'] = $this->with_href( $actions['view'], $url );
		}

		return $actions;
	}

	/**
	 * The toolbar's links to the site, and to what is being edited.
	 */
	private function in_toolbar( WP_Admin_Bar $bar ): void {
		$screen = is_blog_admin() ? get_current_screen() : null;

		if ( ! $screen ) {
			return;
		}

		$urls = array(
			'site-name' => $this->urls->of_path( '/' ),
			'view-site' => $this->urls->of_path( '/' ),
			'view'      => $this->view_url( $this->subject_of( $screen ) ),
			'archive'   => $this->urls->of_archive( $screen->post_type ),
		);

		foreach ( array_filter( $urls ) as $id => $href ) {
			if ( $bar->get_node( $id ) ) {
				$bar->add_node( compact( 'id', 'href' ) );
			}
		}
	}

	/**
	 * The item, term or author that a screen is about, from the globals that WordPress's toolbar reads.
	 */
	private function subject_of( WP_Screen $screen ): mixed {
		return match ( $screen->base ) {
			'term' => $GLOBALS['tag'] ?? null,
			'user-edit' => get_userdata( (int) ( $GLOBALS['user_id'] ?? 0 ) ),
			'edit-comments' => empty( $GLOBALS['post_id'] ) ? null : get_post( $GLOBALS['post_id'] ),
			default => get_post(),
		};
	}

	/**
	 * The link in "Post published. View post" and its kin.
	 *
	 * @param array<string, mixed> $messages Each type's messages.
	 * @return array<string, mixed>
	 */
	private function in_messages( array $messages ): array {
		$post = get_post();
		$url  = $this->view_url( $post );

		if ( $post && null !== $url ) {
			$old = 'href="' . esc_url( (string) get_permalink( $post ) ) . '"';
			$new = 'href="' . esc_url( $url ) . '"';

			$messages = map_deep(
				$messages,
				static fn ( mixed $text ): mixed => is_string( $text ) ? str_replace( $old, $new, $text ) : $text
			);
		}

		return $messages;
	}

	/**
	 * The permalink under the classic editor's title. The part that can be edited stays as it is.
	 */
	private function in_slug_editor( string $html, int $id ): string {
		$post     = get_post( $id );
		$template = $post ? $this->urls->template( $post ) : null;

		$pattern = '~id="sample-permalink"[^>]*>(?:<a [^>]*>)?(.*?)</a>~s';

		if ( ! $post || null === $template || ! preg_match( $pattern, $html, $link, PREG_OFFSET_CAPTURE ) ) {
			return $html;
		}

		list( $old_text, $offset ) = $link[1];

		$readable = static fn ( string $url ): string => esc_html( rawurldecode( $url ) );

		if ( preg_match( '~<span id="editable-post-name">.*?</span>~s', $old_text, $editable ) ) {
			$text = implode( $editable[0], array_map( $readable, explode( PublicUrls::SLUG, $template ) ) );
		} else {
			$text = $readable( (string) $this->urls->of_item( $post ) );
		}

		$html = substr_replace( $html, $text, $offset, strlen( $old_text ) );
		$url  = $this->view_url( $post );

		return null === $url ? $html : $this->with_href( $html, $url );
	}

	/**
	 * Changes where the first link in some HTML goes.
	 */
	private function with_href( string $html, string $url ): string {
		$tags = new WP_HTML_Tag_Processor( $html );

		if ( $tags->next_tag( array( 'tag_name' => 'a' ) ) ) {
			$tags->set_attribute( 'href', $url );
		}

		return $tags->get_updated_html();
	}
}
