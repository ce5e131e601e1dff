<?php

declare(strict_types=1);

namespace Chisel\Targets;

use Chisel\Support\Address;

defined( 'ABSPATH' ) || exit;

/**
 * Describes one receiver of webhooks, and masks its credentials.
 */
final class Target {

	private const MASK = '•••';

	/**
	 * @param string                $id        Letters and digits; never changes.
	 * @param Kind                  $kind      What it is.
	 * @param string                $name      What the administrator calls it; may be ''.
	 * @param array<string, string> $fields    A value for each of the kind's fields.
	 * @param string|null           $locked_by The constant that defines it, if one does.
	 * @param int|null              $interval  The least minutes between two builds; null for builds on Rebuild alone.
	 */
	public function __construct(
		public readonly string $id,
		public readonly Kind $kind,
		public readonly string $name,
		public readonly array $fields,
		public readonly ?string $locked_by = null,
		public readonly ?int $interval = 0,
	) {}

	/**
	 * What to call it in a message.
	 */
	public function label(): string {
		if ( '' !== $this->name ) {
			return $this->name;
		}

		return (string) preg_replace( '~^\w+://~', '', (string) Address::origin( $this->fields['url'] ) );
	}

	/**
	 * What the admin screen may know of it.
	 *
	 * @return array<string, mixed>
	 */
	public function describe(): array {
		$summary = $this->fields['repository'] ?? $this->mask( $this->fields['url'] );
		$fields  = array_diff_key( $this->fields, array( (string) $this->kind->credential() => true ) );

		if ( isset( $this->fields['project'] ) ) {
			$summary .= " · {$this->fields['project']}";
		}

		return array(
			'id'        => $this->id,
			'kind'      => $this->kind->value,
			'name'      => $this->name,
			'label'     => $this->label(),
			'summary'   => $summary,
			'fields'    => (object) ( $this->locked_by ? array() : $fields ),
			'locked_by' => $this->locked_by,
			'interval'  => $this->interval,
		);
	}

	/**
	 * Hides this target's credentials in a text, such as a reply that echoes the request.
	 */
	public function mask( string $text ): string {
		$masks = array();

		foreach ( array_filter( $this->secrets() ) as $secret ) {
			$spellings = array(
				$secret,
				rawurlencode( $secret ),
				urlencode( $secret ), // phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- As in a form's body.
				rawurldecode( $secret ),
				addcslashes( $secret, '"\\/' ),
			);

			foreach ( $spellings as $spelling ) {
				$masks[ $spelling ] = ( '/' === $spelling[0] ? '/' : '' ) . self::MASK;
			}
		}

		return strtr( $text, $masks );
	}

	/**
	 * The `Authorization` value of a Basic target, less the scheme.
	 */
	public function login(): string {
		if ( Kind::Basic !== $this->kind ) {
			return '';
		}

		// phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- Basic auth asks for it.
		return base64_encode( "{$this->fields['user']}:{$this->fields['password']}" );
	}

	/**
	 * Each string that would help someone to start a build.
	 *
	 * @return list<string>
	 */
	private function secrets(): array {
		$url  = (array) wp_parse_url( $this->fields['url'] );
		$path = trim( (string) ( $url['path'] ?? '' ), '/' );

		// CHISEL_WEBHOOK_URL may be some host's deploy hook, so only Chisel's paths are known to be harmless.
		$may_be_hook = Kind::Hook === $this->kind || $this->locked_by;
		$hidden      = $may_be_hook && ! preg_match( '~(?:^|/)(?:api/rebuild|build\.php)$~', $path ) ? $path : '';
		$query       = (string) ( $url['query'] ?? '' );

		// A reply may quote only the key from the URL. Shorter pieces are words, such as "v1" or "deploy".
		preg_match_all( '~[^/&=]{8,}~', "$hidden/$query", $pieces );

		return array(
			'' === $hidden ? '' : "/$hidden",
			'' === $query ? '' : "?$query",
			(string) ( $url['pass'] ?? '' ),
			$this->fields['token'] ?? '',
			$this->fields['password'] ?? '',
			$this->login(),
			...$pieces[0],
		);
	}
}
