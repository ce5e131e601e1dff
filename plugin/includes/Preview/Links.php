<?php

declare(strict_types=1);

namespace Chisel\Preview;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Makes preview links, which hold a token. Only someone who can edit the item ever gets one.
 */
final class Links {

	private const EDITOR_LIFETIME = 8 * HOUR_IN_SECONDS;

	public const SHARED_LIFETIME = WEEK_IN_SECONDS;

	public function __construct(
		private readonly Addresses $addresses,
		private readonly Tokens $tokens,
	) {}

	public function register(): void {
		add_filter( 'preview_post_link', $this->replace( ... ), 20, 2 );
	}

	/**
	 * A link for the current user.
	 *
	 * @param bool $with_edits Whether it shows the user's unsaved edits.
	 * @return string|null Null when the item keeps WordPress's own preview, or the user cannot edit it.
	 */
	public function for_editor( WP_Post $post, bool $with_edits ): ?string {
		$grant = new Grant( $post->ID, get_current_user_id(), time() + self::EDITOR_LIFETIME, $with_edits );

		return $this->link( $post, $grant );
	}

	/**
	 * A link for the current user to pass on. It shows what their own preview shows.
	 *
	 * @return array{url: string, expires: string}|null Null as for `for_editor()`.
	 */
	public function share( WP_Post $post ): ?array {
		$grant = new Grant( $post->ID, get_current_user_id(), time() + self::SHARED_LIFETIME, true );
		$url   = $this->link( $post, $grant );

		if ( null === $url ) {
			return null;
		}

		$this->tokens->note_shared( $grant );

		return array(
			'url'     => $url,
			'expires' => gmdate( 'c', $grant->expires ),
		);
	}

	/**
	 * What the sidebar shows of an item's previews.
	 *
	 * @return array{onSite: bool, override: string, overrideIgnored?: true, sharedUntil: string|null}
	 */
	public function describe( WP_Post $post ): array {
		$until      = $this->tokens->shared_until( $post->ID );
		$is_ignored = '' !== $this->addresses->override( $post ) && ! $this->addresses->is_override_trusted( $post );

		return array_filter( array( 'overrideIgnored' => $is_ignored ) ) + array(
			'onSite'      => null !== $this->addresses->of( $post ),
			'override'    => $this->addresses->override( $post ),
			'sharedUntil' => null === $until ? null : gmdate( 'c', $until ),
		);
	}

	/**
	 * Puts a link of ours in the place of WordPress's. Some plugins run this filter with no post.
	 */
	private function replace( mixed $link, mixed $post = null ): mixed {
		if ( ! $post instanceof WP_Post ) {
			return $link;
		}

		$is_of_autosave = str_contains( (string) $link, 'preview_id=' );

		// A page builder makes this link as its screen loads, before it has unsaved work that only WordPress could
		// show. So the link stays, and `PreviewRedirect` decides at the click.
		if ( $is_of_autosave && is_admin() && ! ClassicEditorEdits::is_preview_request() ) {
			return $link;
		}

		// A link in a list shows what is saved, not edits that someone left behind.
		$with_edits = $is_of_autosave || ClassicEditorEdits::is_preview_request();

		return $this->for_editor( $post, $with_edits ) ?? $link;
	}

	/**
	 * The link for a grant.
	 */
	private function link( WP_Post $post, Grant $grant ): ?string {
		$address = current_user_can( 'edit_post', $post->ID ) ? $this->addresses->of( $post ) : null;

		return null === $address ? null : add_query_arg( 'token', $this->tokens->sign( $grant ), $address );
	}
}
