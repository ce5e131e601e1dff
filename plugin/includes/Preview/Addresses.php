<?php

declare(strict_types=1);

namespace Chisel\Preview;

use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use Chisel\Status\PublicSite;
use Chisel\Support\Address;
use Chisel\Urls\Scheme;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Picks the address at which an item's preview opens: its override, the preview URL, or the public
 * site.
 */
final class Addresses {

	private const META = '_chisel_preview_override';

	public function __construct(
		private readonly Settings $settings,
		private readonly PublicSite $public_site,
		private readonly Visibility $visibility,
	) {}

	/**
	 * Whether an item is of a kind that has previews.
	 */
	public function can_preview( WP_Post $post ): bool {
		return 'trash' !== $post->post_status && in_array( $post->post_type, $this->visibility->types(), true );
	}

	/**
	 * The page to give the token to.
	 *
	 * @return string|null Null when the item keeps WordPress's own preview.
	 */
	public function of( WP_Post $post ): ?string {
		if ( ! $this->can_preview( $post ) ) {
			return null;
		}

		$override = $this->is_override_trusted( $post ) ? $this->override( $post ) : '';

		// An override is a page of its own, or else another copy of the site.
		if ( '' !== trim( (string) wp_parse_url( $override, PHP_URL_PATH ), '/' ) || str_contains( $override, '?' ) ) {
			return $override;
		}

		$site = match ( true ) {
			'' !== $override => rtrim( $override, '/' ),
			'' !== $this->settings->get( 'preview_url' ) => $this->settings->get( 'preview_url' ),
			$this->public_site->has_previews() => $this->settings->site_url(),
			default => '',
		};

		return '' === $site ? null : $site . Scheme::PREVIEW;
	}

	/**
	 * An item's own preview address; '' when it has none.
	 */
	public function override( WP_Post $post ): string {
		return (string) ( get_post_meta( $post->ID, self::META, true )['url'] ?? '' );
	}

	/**
	 * Whether the current user, or an administrator, chose the item's preview address.
	 *
	 * The address gets the token of whoever previews, so a contributor must not choose it for someone else.
	 * Version 1 of the meta does not say who chose it.
	 */
	public function is_override_trusted( WP_Post $post ): bool {
		$user = (int) ( get_post_meta( $post->ID, self::META, true )['user'] ?? 0 );

		return $user > 0 && ( get_current_user_id() === $user || user_can( $user, 'manage_options' ) );
	}

	/**
	 * Sets or clears an item's own preview address.
	 *
	 * @param string $typed What someone typed.
	 * @return bool False, with nothing changed, when it is no web address.
	 */
	public function set_override( WP_Post $post, string $typed ): bool {
		if ( '' === trim( $typed ) ) {
			delete_post_meta( $post->ID, self::META );

			return true;
		}

		// Only a valid site's address is free of a login, which each link would give away.
		if ( null === Address::site( $typed ) ) {
			return false;
		}

		$stored = array(
			'version' => 2,
			'user'    => get_current_user_id(),
			'url'     => Address::endpoint( $typed ),
		);

		update_post_meta( $post->ID, self::META, $stored );

		return true;
	}
}
