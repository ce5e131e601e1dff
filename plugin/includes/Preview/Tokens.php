<?php

declare(strict_types=1);

namespace Chisel\Preview;

defined( 'ABSPATH' ) || exit;

/**
 * Signs and checks tokens. None is stored: each item has a key, and a new key revokes all its tokens.
 *
 * They are signed with WordPress's own salt. The webhook secret is known to the public site, which
 * must not be able to read whichever draft it likes.
 */
final class Tokens {

	private const META = '_chisel_preview_tokens';

	private const SHAPE = '/^v1\.(\d{1,18})\.(\d{1,18})\.(\d{1,18})\.([01])\.[0-9a-f]{40}$/D';

	/**
	 * The token for a grant.
	 */
	public function sign( Grant $grant ): string {
		$claims = sprintf( 'v1.%d.%d.%d.%d', $grant->item, $grant->user, $grant->expires, $grant->with_edits );

		// The site's ID is signed too, because the sites of a network share their salts.
		$key    = $this->state( $grant->item )['key'];
		$signed = implode( '|', array( 'chisel_preview', get_current_blog_id(), $key, $claims ) );

		return $claims . '.' . substr( hash_hmac( 'sha256', $signed, wp_salt() ), 0, 40 );
	}

	/**
	 * The grant in a token, expired or not.
	 *
	 * @param string $token As it arrived.
	 * @return Grant|null Null when it was altered or revoked.
	 */
	public function read( string $token ): ?Grant {
		if ( ! preg_match( self::SHAPE, $token, $part ) ) {
			return null;
		}

		$grant = new Grant( (int) $part[1], (int) $part[2], (int) $part[3], '1' === $part[4] );

		return hash_equals( $this->sign( $grant ), $token ) ? $grant : null;
	}

	/**
	 * Notes that a grant was handed out, so that editors see there is something to revoke.
	 */
	public function note_shared( Grant $grant ): void {
		$state                 = $this->state( $grant->item );
		$state['shared_until'] = max( $state['shared_until'], $grant->expires );

		update_post_meta( $grant->item, self::META, $state );
	}

	/**
	 * When an item's last shared link expires, in Unix time; null when none works.
	 */
	public function shared_until( int $item ): ?int {
		$until = $this->state( $item )['shared_until'];

		return $until > time() ? $until : null;
	}

	/**
	 * Ends all of an item's tokens, since an editor's own link can be passed on too.
	 */
	public function revoke( int $item ): void {
		$state = array(
			'version'      => 1,
			'key'          => bin2hex( random_bytes( 16 ) ),
			'shared_until' => 0,
		);

		update_post_meta( $item, self::META, $state );
	}

	/**
	 * What is stored for an item.
	 *
	 * @return array{version: int, key: string, shared_until: int}
	 */
	private function state( int $item ): array {
		$stored = get_post_meta( $item, self::META, true );

		return array(
			'version'      => 1,
			'key'          => (string) ( $stored['key'] ?? '' ),
			'shared_until' => (int) ( $stored['shared_until'] ?? 0 ),
		);
	}
}
