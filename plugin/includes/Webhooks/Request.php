<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Revisions\Revisions;
use Chisel\Settings\Secret;
use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use Chisel\Targets\Kind;
use Chisel\Targets\Target;
use UnexpectedValueException;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged or sent as JSON.

/**
 * Builds the HTTP request that each kind of target expects.
 */
final class Request {

	public function __construct(
		private readonly Settings $settings,
		private readonly Revisions $revisions,
		private readonly Visibility $visibility,
	) {}

	/**
	 * The request for one attempt.
	 *
	 * @return array{url: string, headers: array<string, string>, body: string}
	 */
	public function build( Target $target, Event $event ): array {
		$field = $target->fields;

		/**
		 * Filters a webhook's body, before it is encoded and signed. Credentials are added later.
		 *
		 * @param array<string, mixed> $payload The body, in the target's format.
		 * @param string               $kind    `chisel`, `hook`, `github`, `gitlab` or `basic`.
		 * @param array<string, mixed> $event   `type`, `ids`, and the `target`'s name.
		 */
		$payload = (array) apply_filters(
			'chisel_webhook_payload',
			$this->payload( $target, $event ),
			$target->kind->value,
			array(
				'type'   => $event->type,
				'ids'    => $event->change->ids,
				'target' => $target->label(),
			)
		);

		$request = match ( $target->kind ) {
			Kind::Chisel, Kind::Hook => self::json( $field['url'], $payload ),
			Kind::GitLab             => self::form(
				"{$field['url']}/api/v4/projects/" . rawurlencode( $field['project'] ) . '/trigger/pipeline',
				array( 'token' => $field['token'] ) + $payload
			),
			Kind::GitHub             => self::json(
				"{$field['url']}/repos/{$field['repository']}/dispatches",
				$payload
			),
			Kind::Basic              => self::form( $field['url'], $payload ),
		};

		$request['headers'] += match ( $target->kind ) {
			Kind::Hook, Kind::GitLab => array(),
			Kind::Chisel             => $this->signature( $event, $request['body'] ),
			Kind::Basic              => array( 'Authorization' => 'Basic ' . $target->login() )
				+ $this->signature( $event, $request['body'] ),
			Kind::GitHub             => array(
				'Authorization'        => "Bearer {$field['token']}",
				'Accept'               => 'application/vnd.github+json',
				'X-GitHub-Api-Version' => '2022-11-28',
			),
		};

		return $request;
	}

	/**
	 * The body, before encoding.
	 *
	 * @return array<string, mixed>
	 */
	private function payload( Target $target, Event $event ): array {
		$body = array(
			'type'      => $event->type,
			'timestamp' => gmdate( 'Y-m-d\TH:i:s\Z', $event->time ),
			'data'      => array(
				'cursor' => $this->revisions->cursor(),
				'ids'    => $event->change->ids,
			),
		);

		return match ( $target->kind ) {
			Kind::Chisel, Kind::Hook => $body,
			Kind::Basic              => $this->build_order( $event->change ),
			// No variables: a project that restricts pipeline variables would refuse the trigger.
			Kind::GitLab             => array( 'ref' => $target->fields['ref'] ),
			Kind::GitHub             => array(
				'event_type'     => $target->fields['event_type'],
				'client_payload' => $body,
			),
		};
	}

	/**
	 * What a build script should build: one published item, else everything.
	 *
	 * @return array<string, int|string>
	 */
	private function build_order( Change $change ): array {
		$id   = $change->only_item();
		$post = null === $id ? null : get_post( $id );

		if ( ! $post || ! $this->visibility->is_public( $post ) ) {
			return array( 'build_all' => 1 );
		}

		return array(
			'type' => $post->post_type,
			'id'   => $post->ID,
		);
	}

	/**
	 * The headers of Standard Webhooks.
	 *
	 * @return array<string, string>
	 * @throws UnexpectedValueException When CHISEL_SECRET cannot sign.
	 */
	private function signature( Event $event, string $body ): array {
		if ( ! Secret::is_valid( $this->settings->secret() ) ) {
			throw new UnexpectedValueException(
				__( 'CHISEL_SECRET must be “whsec_” followed by base64.', 'chisel' )
			);
		}

		$now        = time();
		$signatures = array_map(
			static fn ( string $secret ): string => Secret::sign( $secret, "$event->id.$now.$body" ),
			array( $this->settings->secret(), ...array_keys( $this->settings->old_secrets() ) )
		);

		return array(
			'webhook-id'        => $event->id,
			'webhook-timestamp' => (string) $now,
			'webhook-signature' => implode( ' ', $signatures ),
		);
	}

	/**
	 * A request with a JSON body.
	 *
	 * @param array<mixed> $payload The body.
	 * @return array{url: string, headers: array<string, string>, body: string}
	 */
	private static function json( string $url, array $payload ): array {
		return array(
			'url'     => $url,
			'headers' => array( 'Content-Type' => 'application/json' ),
			'body'    => (string) wp_json_encode( (object) $payload ),
		);
	}

	/**
	 * A request with a form body.
	 *
	 * @param array<mixed> $payload The body.
	 * @return array{url: string, headers: array<string, string>, body: string}
	 */
	private static function form( string $url, array $payload ): array {
		return array(
			'url'     => $url,
			'headers' => array( 'Content-Type' => 'application/x-www-form-urlencoded' ),
			'body'    => http_build_query( $payload, '', '&' ),
		);
	}
}
