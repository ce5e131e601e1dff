<?php

declare(strict_types=1);

namespace Chisel\Status;

use Chisel\Settings\Settings;
use Chisel\Support\Address;
use Chisel\Targets\Kind;
use Chisel\Targets\Targets;
use Chisel\Urls\Scheme;

defined( 'ABSPATH' ) || exit;

/**
 * Reads the public site's `/chisel.json`, and remembers what it said.
 */
final class PublicSite {

	private const OPTION  = 'chisel_public_site';
	private const VERSION = 1;

	/** Seconds that the site has to answer. They are few, because someone may be waiting for an admin screen. */
	private const TIMEOUT = 3;

	/** Seconds for which a site that could not be read is left alone, since asking may take the whole timeout. */
	private const REST = 5;

	private const MAX_BYTES = MB_IN_BYTES;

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
			$url       = $target->fields['url'];
			$is_server = Kind::Chisel === $target->kind && str_contains( $url, '/api/rebuild' );

			if ( $is_server && Address::origin( $url ) === $origin ) {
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

		if ( self::VERSION === ( $stored['version'] ?? null ) && $site === $stored['report']['site'] ) {
			return Report::from_stored( $stored['report'] );
		}

		return new Report( $site );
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
				// The query and the header both keep a CDN from answering with an old copy.
				$report->site . Scheme::STATUS . '?_=' . bin2hex( random_bytes( 4 ) ),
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
			'report'  => $report->to_stored(),
		);

		update_option( self::OPTION, $stored, false );

		return $report;
	}
}
