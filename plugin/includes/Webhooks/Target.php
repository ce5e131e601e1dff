<?php
/**
 * Somewhere to send deliveries.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Settings\Address;

/**
 * A target, and what of it must stay secret.
 */
final class Target {

	private const MASK = '•••';

	/**
	 * @param string                $id        Letters and digits; never changes.
	 * @param Kind                  $kind      What it is.
	 * @param string                $name      What the administrator calls it; may be ''.
	 * @param array<string, string> $fields    A value for each of the kind's fields.
	 * @param string|null           $locked_by The constant that defines it, if one does.
	 */
	public function __construct(
		public readonly string $id,
		public readonly Kind $kind,
		public readonly string $name,
		public readonly array $fields,
		public readonly ?string $locked_by = null,
	) {}

	/**
	 * What to call it in a message.
	 */
	public function label(): string {
		return '' === $this->name ? (string) preg_replace( '~^\w+://~', '', (string) Address::origin( $this->fields['url'] ) ) : $this->name;
	}

	/**
	 * What the admin screen may know of it.
	 *
	 * @return array<string, mixed>
	 */
	public function describe(): array {
		$url = $this->mask( $this->fields['url'] );

		return array(
			'id'        => $this->id,
			'kind'      => $this->kind->value,
			'name'      => $this->name,
			'label'     => $this->label(),
			'summary'   => $this->fields['repository'] ?? ( isset( $this->fields['project'] ) ? "$url · {$this->fields['project']}" : $url ),
			'fields'    => (object) ( $this->locked_by ? array() : array_diff_key( $this->fields, array( (string) $this->kind->credential() => true ) ) ),
			'locked_by' => $this->locked_by,
		);
	}

	/**
	 * Hides this target's credentials in a text, such as a reply that echoes the request.
	 */
	public function mask( string $text ): string {
		$masks = array();

		foreach ( array_filter( $this->secrets() ) as $secret ) {
			foreach ( array( $secret, rawurlencode( $secret ), urlencode( $secret ), rawurldecode( $secret ), addcslashes( $secret, '"\\/' ) ) as $spelling ) { // phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- Form bodies are spelled so.
				$masks[ $spelling ] = ( '/' === $spelling[0] ? '/' : '' ) . self::MASK;
			}
		}

		return strtr( $text, $masks );
	}

	/**
	 * The `Authorization` value of a Basic target, less the scheme.
	 */
	public function login(): string {
		return Kind::Basic === $this->kind ? base64_encode( "{$this->fields['user']}:{$this->fields['password']}" ) : ''; // phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- Basic auth asks for it.
	}

	/**
	 * Each string that would help someone to start a build.
	 *
	 * @return list<string>
	 */
	private function secrets(): array {
		$url  = (array) wp_parse_url( $this->fields['url'] );
		$path = trim( (string) ( $url['path'] ?? '' ), '/' );

		// CHISEL_WEBHOOK_URL may be some host's deploy hook, so only the paths that we chose are known to be harmless.
		$hidden = preg_match( '~(?:^|/)(?:api/rebuild|build\.php)$~', $path ) || ! ( Kind::Hook === $this->kind || $this->locked_by ) ? '' : $path;
		$query  = (string) ( $url['query'] ?? '' );

		// A reply may quote only the key; short pieces are words, such as "v1" or "deploy".
		$pieces = array_filter( (array) preg_split( '~[/&=]~', "$hidden/$query" ), static fn ( $piece ): bool => strlen( (string) $piece ) >= 8 );

		return array_map( 'strval', array( '' === $hidden ? '' : "/$hidden", '' === $query ? '' : "?$query", $url['pass'] ?? '', $this->fields['token'] ?? '', $this->fields['password'] ?? '', $this->login(), ...$pieces ) );
	}
}
