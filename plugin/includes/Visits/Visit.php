<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Support\Text;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Says what one visit is for, and signs both the request and its reply.
 */
final class Visit {

	/** The form field that carries a visit. */
	public const FIELD = 'chisel_visit';

	/** Seconds for which a signed request is good. */
	private const LIFETIME = 120;

	/** Ties a reply to its request. */
	private string $nonce = '';

	/**
	 * @param string   $url        The address that a visitor would ask for.
	 * @param int      $item       The post whose page that is; 0 for the home page or an archive.
	 * @param int|null $preview    For a preview, the user whose unsaved edits to show, or 0 for none. Else null.
	 * @param bool     $stays_post Whether plugins see a POST until the template loads. See `PageCaches`.
	 */
	public function __construct(
		public readonly string $url,
		public readonly int $item = 0,
		public readonly ?int $preview = null,
		public readonly bool $stays_post = false,
	) {}

	public static function of( WP_Post $post ): self {
		return new self( (string) get_permalink( $post ), $post->ID );
	}

	/**
	 * Gives the visit that makes a preview.
	 *
	 * @param int $user Whose unsaved edits to show; 0 for none.
	 */
	public static function preview( int $id, int $user ): self {
		// If a cache kept the draft after all, it would be under an address that nobody can guess.
		$url = self::url_by_id( $id ) . '&chisel_preview=' . bin2hex( random_bytes( 16 ) );

		return new self( $url, $id, $user, stays_post: true );
	}

	/**
	 * Gives the address by which WordPress finds a post under any permalink structure.
	 */
	public static function url_by_id( int $id ): string {
		$type = (string) get_post_type( $id );

		return home_url( 'page' === $type ? "/?page_id=$id" : "/?p=$id&post_type=" . rawurlencode( $type ) );
	}

	/**
	 * Gives the same visit to another address.
	 */
	public function to( string $url ): self {
		return new self( $url, $this->item, $this->preview, $this->stays_post );
	}

	/**
	 * Gives the same visit in the form that no page cache answers or keeps.
	 */
	public function as_post(): self {
		return new self( $this->url, $this->item, $this->preview, true );
	}

	/**
	 * Gives the visit that the current request is; null when it is none, or is not signed by this site.
	 */
	public static function from_request(): ?self {
		// phpcs:ignore WordPress.Security -- The signature is checked below.
		$signed = $_POST[ self::FIELD ] ?? null;
		$fields = is_string( $signed ) ? self::open( 'request', $signed ) : null;

		if ( ! $fields || $fields['expires'] < time() ) {
			return null;
		}

		$visit        = new self( $fields['url'], $fields['item'], $fields['preview'], ! empty( $fields['post'] ) );
		$visit->nonce = $fields['nonce'];

		return $visit;
	}

	/**
	 * Gives the body of the request.
	 */
	public function to_form(): string {
		$this->nonce = bin2hex( random_bytes( 12 ) );

		$fields = array(
			'url'     => $this->url,
			'item'    => $this->item,
			'preview' => $this->preview,
			'post'    => $this->stays_post,
			'nonce'   => $this->nonce,
			'expires' => time() + self::LIFETIME,
		);

		return self::FIELD . '=' . rawurlencode( self::seal( 'request', $fields ) );
	}

	/**
	 * Gives the body of the reply, which holds what the visit recorded.
	 *
	 * @param array<string, mixed> $record What `VisitResponder` found.
	 */
	public function to_reply( array $record ): string {
		return "\n$this->nonce." . self::seal( $this->nonce, $record ) . "\n";
	}

	/**
	 * Finds the record in a reply, after anything that other code printed; null when there is none.
	 *
	 * @return array<string, mixed>|null
	 */
	public function record_in( string $body ): ?array {
		$start = strrpos( $body, "\n$this->nonce." );

		if ( false === $start ) {
			return null;
		}

		return self::open(
			$this->nonce,
			(string) strtok( substr( $body, $start + strlen( $this->nonce ) + 2 ), "\n" )
		);
	}

	/**
	 * Encodes and signs a value. Base64 keeps firewalls and HTML minifiers from taking it for markup.
	 *
	 * @param string               $purpose Keeps a signature from being used for anything else.
	 * @param array<string, mixed> $value   What to send.
	 */
	private static function seal( string $purpose, array $value ): string {
		$text = base64_encode( Text::json( $value ) ); // phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions

		return self::signature( $purpose, $text ) . ".$text";
	}

	/**
	 * @return array<string, mixed>|null Null when the signature is wrong.
	 */
	private static function open( string $purpose, string $sealed ): ?array {
		list( $signature, $text ) = explode( '.', $sealed, 2 ) + array( '', '' );

		if ( ! hash_equals( self::signature( $purpose, $text ), $signature ) ) {
			return null;
		}

		return Text::from_json( base64_decode( $text ) ); // phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions
	}

	private static function signature( string $purpose, string $text ): string {
		return hash_hmac( 'sha256', "$purpose.$text", VisitState::key() );
	}
}
