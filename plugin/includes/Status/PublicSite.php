<?php
/**
 * The site that visitors see.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Status;

use Chisel\Settings\Address;
use Chisel\Settings\Settings;
use Chisel\Webhooks\Kind;
use Chisel\Webhooks\Targets;

/**
 * Reads the public site's `/chisel.json`, and remembers what it said.
 */
final class PublicSite {

	private const OPTION  = 'chisel_public_site';
	private const VERSION = 1;

	/** Seconds. Someone may be waiting for a page. */
	private const TIMEOUT = 3;

	/** Seconds for which a site that could not be read is left alone, since asking may take the whole timeout. */
	private const REST = 5;

	private const MAX_BYTES = 65536;

	public function __construct(
		private readonly Settings $settings,
		private readonly Targets $targets,
	) {}

	/**
	 * Whether the site answers previews. Never makes a request.
	 */
	public function has_previews(): bool {
		$origin = Address::origin( $this->settings->site_url() );

		foreach ( $this->targets->all() as $target ) {
			if ( Kind::Chisel === $target->kind && Address::origin( $target->fields['url'] ) === $origin && str_contains( $target->fields['url'], '/api/rebuild' ) ) {
				return true;
			}
		}

		return $this->remembered()->previews;
	}

	/**
	 * The last report, however old. Never makes a request.
	 */
	public function remembered(): Report {
		$site   = $this->settings->site_url();
		$stored = get_option( self::OPTION );

		return self::VERSION === ( $stored['version'] ?? null ) && $site === $stored['report']['site'] ? new Report( ...$stored['report'] ) : new Report( $site );
	}

	/**
	 * A report that is fresh enough.
	 *
	 * @param int $max_age Seconds; 0 asks the site in any case.
	 */
	public function report( int $max_age ): Report {
		$report = $this->remembered();

		if ( $max_age && '' !== $report->error && ! $report->unbuilt ) {
			$max_age = max( $max_age, self::REST );
		}

		if ( '' === $report->site || microtime( true ) - $report->read_at < $max_age ) {
			return $report;
		}

		$report = $report->next(
			wp_remote_get(
				// The query and the header are both against a CDN's copy.
				"$report->site/chisel.json?_=" . bin2hex( random_bytes( 4 ) ),
				array(
					'headers'             => array( 'Cache-Control' => 'no-cache' ),
					'timeout'             => self::TIMEOUT,
					'redirection'         => 2,
					'limit_response_size' => self::MAX_BYTES,
				)
			)
		);

		$stored = array(
			'version' => self::VERSION,
			'report'  => get_object_vars( $report ),
		);

		update_option( self::OPTION, $stored, false );

		return $report;
	}
}
