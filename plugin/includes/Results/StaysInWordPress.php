<?php

declare(strict_types=1);

namespace Chisel\Results;

use Chisel\Settings\Visibility;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Says which items stay in WordPress, such as a checkout, and keeps the editor's switch for that.
 */
final class StaysInWordPress {

	/** Holds '1' or '0' once an editor has overruled the default. */
	public const META = '_chisel_stays_in_wordpress';

	/** The field that saves the switch, in `wp/v2` posts and in the classic editor's form. */
	private const FIELD = 'chisel_stays_in_wordpress';

	private const NONCE = 'chisel_stays_nonce';

	public function __construct( private readonly Visibility $visibility ) {}

	public function register(): void {
		add_action( 'rest_api_init', $this->add_field( ... ) );
		add_action( 'save_post', self::save_from_form( ... ), 10, 2 );

		// After the defaults of integrations, and before a site's own filters.
		add_filter( 'chisel_stays_in_wordpress', self::apply_switch( ... ), 5, 2 );
	}

	public static function applies_to( WP_Post $post ): bool {
		/**
		 * Filters whether an item stays in WordPress. The public site then redirects its path there.
		 *
		 * @param bool    $stays What the editor's switch says.
		 * @param WP_Post $post  The item.
		 */
		return (bool) apply_filters( 'chisel_stays_in_wordpress', false, $post );
	}

	/**
	 * Whether any code but the editor's switch has a say.
	 */
	public static function is_filtered(): bool {
		return count( array_merge( ...$GLOBALS['wp_filter']['chisel_stays_in_wordpress']->callbacks ?? array() ) ) > 1;
	}

	/**
	 * Prints the nonce that the classic editor's form needs to save the switch of this post.
	 */
	public static function print_nonce_field( WP_Post $post ): void {
		wp_nonce_field( self::FIELD . "_$post->ID", self::NONCE, false );
	}

	private static function apply_switch( mixed $stays, WP_Post $post ): mixed {
		// Looking in all of the meta spares each item a row in the uses table. `MetaWatcher` knows the key.
		return get_post_meta( $post->ID )[ self::META ][0] ?? $stays;
	}

	private function add_field(): void {
		register_rest_field(
			$this->visibility->types(),
			self::FIELD,
			array(
				'get_callback'    => static fn (): bool => self::applies_to(
					get_post() ?? new WP_Post( (object) array() )
				),
				'update_callback' => self::save_switch( ... ),
				'schema'          => array(
					'description' => __(
						'Whether the public site sends visitors to this page in WordPress.',
						'chisel'
					),
					'type'        => 'boolean',
					'context'     => array( 'edit' ),
				),
			)
		);
	}

	/**
	 * Saves the switch from the classic editor's form.
	 *
	 * Quick Edit and autosaves send no such field. The nonce names the post, so revisions, and any other posts that
	 * the same request saves, are left alone.
	 */
	private static function save_from_form( int $id, WP_Post $post ): void {
		if (
			isset( $_POST[ self::FIELD ] )
			&& wp_verify_nonce( sanitize_key( $_POST[ self::NONCE ] ?? '' ), self::FIELD . "_$id" )
			&& current_user_can( 'edit_post', $id )
		) {
			self::save_switch( '1' === $_POST[ self::FIELD ], $post );
		}
	}

	private static function save_switch( bool $stays, WP_Post $post ): void {
		if ( self::applies_to( $post ) !== $stays ) {
			update_post_meta( $post->ID, self::META, $stays ? '1' : '0' );
		}
	}
}
