<?php

declare(strict_types=1);

namespace Chisel\Preview;

use WP_Post;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps what an autosave brings, with the other edits that the sidebar's script adds as `chisel_edits`.
 */
final class BlockEditorEdits {

	public function __construct(
		private readonly UnsavedEdits $edits,
		private readonly Addresses $addresses,
	) {}

	public function register(): void {
		add_filter( 'rest_prepare_autosave', $this->keep( ... ), 10, 3 );
	}

	/**
	 * Runs once WordPress has checked the user and stored its own autosave.
	 *
	 * @param mixed   $response The reply, which stays as it is.
	 * @param WP_Post $autosave The autosave, or the item when it is the user's own draft.
	 */
	private function keep( mixed $response, WP_Post $autosave, WP_REST_Request $request ): mixed {
		$post = get_post( 'revision' === $autosave->post_type ? $autosave->post_parent : $autosave->ID );

		if ( 'POST' === $request->get_method() && $post && null !== $this->addresses->of( $post ) ) {
			$this->edits->keep( $post, (array) $request['chisel_edits'] + $request->get_params() );
		}

		return $response;
	}
}
