<?php

declare(strict_types=1);

namespace Chisel\Status;

use Chisel\Urls\Scheme;
use WP_Error;

defined( 'ABSPATH' ) || exit;

/**
 * Holds one reading of the public site's `/chisel.json`.
 */
final class Report {

	public const MAX_REASON = 400;

	/**
	 * @param string      $site      The address that was asked.
	 * @param float       $read_at   When; 0 for never.
	 * @param string|null $cursor    What the site was built from.
	 * @param int|null    $built_at  When it was built.
	 * @param bool        $previews  Whether it answers previews.
	 * @param string      $failure   Why its last run failed; '' when it did not.
	 * @param int         $failed_at When that was.
	 * @param string      $error     Why this reading failed; the facts above are then those of the last good one.
	 * @param bool        $unbuilt   Whether the site answered, but has no such file, as before its first build.
	 * @param bool        $is_wipe   Whether that failure is a refusal to remove most of the site.
	 * @param PageReport  $pages     The pages that are older than the cursor says.
	 */
	public function __construct(
		public readonly string $site,
		public readonly float $read_at = 0.0,
		public readonly ?string $cursor = null,
		public readonly ?int $built_at = null,
		public readonly bool $previews = false,
		public readonly string $failure = '',
		public readonly int $failed_at = 0,
		public readonly string $error = '',
		public readonly bool $unbuilt = false,
		public readonly bool $is_wipe = false,
		public readonly PageReport $pages = new PageReport(),
	) {}

	/**
	 * Restores a report from its option. A key that is absent has its default, and an unknown one is ignored.
	 *
	 * @param array<string, mixed> $stored From `to_stored()`.
	 */
	public static function from_stored( array $stored ): self {
		return new self(
			site: $stored['site'] ?? '',
			read_at: $stored['read_at'] ?? 0.0,
			cursor: $stored['cursor'] ?? null,
			built_at: $stored['built_at'] ?? null,
			previews: $stored['previews'] ?? false,
			failure: $stored['failure'] ?? '',
			failed_at: $stored['failed_at'] ?? 0,
			error: $stored['error'] ?? '',
			unbuilt: $stored['unbuilt'] ?? false,
			is_wipe: $stored['is_wipe'] ?? false,
			pages: PageReport::from_manifest( $stored['pages'] ?? array() ),
		);
	}

	/**
	 * Gives the form in which it is stored.
	 *
	 * @return array<string, mixed>
	 */
	public function to_stored(): array {
		return array(
			'site'      => $this->site,
			'read_at'   => $this->read_at,
			'cursor'    => $this->cursor,
			'built_at'  => $this->built_at,
			'previews'  => $this->previews,
			'failure'   => $this->failure,
			'failed_at' => $this->failed_at,
			'error'     => $this->error,
			'unbuilt'   => $this->unbuilt,
			'is_wipe'   => $this->is_wipe,
			'pages'     => $this->pages->to_manifest(),
		);
	}

	/**
	 * Gives the report that follows this one.
	 *
	 * @param array<string, mixed>|WP_Error $response The site's reply.
	 */
	public function next( array|WP_Error $response ): self {
		$url = $this->site . Scheme::STATUS;

		if ( $response instanceof WP_Error ) {
			/* translators: 1: a URL, 2: an error message. */
			$error = __( 'WordPress cannot reach %1$s: %2$s', 'chisel' );

			return $this->unread( sprintf( $error, $url, $response->get_error_message() ) );
		}

		$status = (int) wp_remote_retrieve_response_code( $response );
		$json   = json_decode( wp_remote_retrieve_body( $response ), true );

		if ( 200 !== $status && 404 !== $status ) {
			/* translators: 1: a URL, 2: an HTTP status. */
			$error = __(
				'%1$s answered with HTTP %2$d. WordPress must be able to read it with no password.',
				'chisel'
			);

			return $this->unread( sprintf( $error, $url, $status ) );
		}

		if ( 404 === $status || ! is_array( $json ) || ! array_key_exists( 'cursor', $json ) ) {
			$error = sprintf(
				/* translators: %s: a URL. */
				__(
					'%s is missing. Build the site, which creates that file, or check the Site URL in Chisel’s settings.',
					'chisel'
				),
				$url
			);

			return new self( $this->site, microtime( true ), error: $error, unbuilt: true );
		}

		if ( 1 !== ( $json['version'] ?? null ) ) {
			return $this->unread( __( 'The public site was built by a newer Chisel. Update the plugin.', 'chisel' ) );
		}

		$failure = is_array( $json['failure'] ?? null ) ? $json['failure'] : array();

		return new self(
			$this->site,
			microtime( true ),
			is_string( $json['cursor'] ) ? $json['cursor'] : null,
			self::time( $json['builtAt'] ?? null ),
			true === ( $json['previews'] ?? null ),
			is_string( $failure['reason'] ?? null ) ? mb_substr( $failure['reason'], 0, self::MAX_REASON ) : '',
			(int) self::time( $failure['at'] ?? null ),
			is_wipe: 'wipe' === ( $failure['code'] ?? null ),
			pages: PageReport::from_manifest( $json ),
		);
	}

	/**
	 * This report, after a reading that failed.
	 */
	private function unread( string $error ): self {
		$now = microtime( true );

		return new self( $this->site, $now, $this->cursor, $this->built_at, $this->previews, error: $error );
	}

	/**
	 * A date as Unix seconds, or null.
	 *
	 * @param mixed $date ISO 8601, if all is well.
	 */
	private static function time( mixed $date ): ?int {
		$time = is_string( $date ) ? strtotime( $date ) : false;

		return false === $time ? null : $time;
	}
}
