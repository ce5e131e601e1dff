<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Results\Failure;
use Chisel\Results\FailureText;
use Chisel\Revisions\WipeGuard;
use Chisel\Settings\Environment;
use Chisel\Settings\Secret;
use Chisel\Settings\Settings;
use Chisel\Support\Address;
use Chisel\Urls\Languages;
use Chisel\Visits\Visits;

defined( 'ABSPATH' ) || exit;

/**
 * Shows admin notices for set-ups that cannot work.
 */
final class Notices {

	public function __construct( private readonly Settings $settings, private readonly Visits $visits ) {}

	public function register(): void {
		add_action( 'admin_notices', $this->show( ... ) );
		add_action( 'enqueue_block_editor_assets', $this->show_in_editor( ... ) );
	}

	/**
	 * What is wrong with the constants and variables, or with the addresses of languages, in plain text.
	 *
	 * @return list<string>
	 */
	public function server_faults(): array {
		$site         = Environment::get( 'CHISEL_SITE' );
		$hook         = Environment::get( 'CHISEL_WEBHOOK_URL' );
		$secret       = Environment::get( 'CHISEL_SECRET' );
		$has_user     = '' !== Environment::get( 'CHISEL_USER' );
		$has_password = '' !== Environment::get( 'CHISEL_AUTH' );
		$faults       = array();

		/* translators: %s: the name of a constant. */
		$no_url = __( '%s is not a web address. Set it to one such as https://www.example.com.', 'chisel' );

		if ( '' !== $site && null === Address::site( $site ) ) {
			$faults[] = sprintf( $no_url, Environment::name( 'CHISEL_SITE' ) );
		}

		if ( '' !== $hook && null === Address::endpoint( $hook ) ) {
			$faults[] = sprintf( $no_url, Environment::name( 'CHISEL_WEBHOOK_URL' ) );
		}

		if ( '' !== $secret && ! Secret::is_valid( $secret ) ) {
			$faults[] = __(
				'CHISEL_SECRET must be “whsec_” followed by base64. Correct it, or remove it to let Chisel generate a secret.',
				'chisel'
			);
		}

		if ( $has_user !== $has_password ) {
			$faults[] = __( 'CHISEL_USER and CHISEL_AUTH work only together. Set both, or neither.', 'chisel' );
		} elseif ( $has_user && '' === $hook && '' === $this->settings->site_url() ) {
			$faults[] = __(
				'CHISEL_USER and CHISEL_AUTH need an address. Set CHISEL_SITE or CHISEL_WEBHOOK_URL.',
				'chisel'
			);
		}

		if ( Languages::left_out() ) {
			$faults[] = sprintf(
				/* translators: %s: the names of languages. */
				__(
					'These languages have their own domains, so they are left off the public site, which has only one: %s. To publish them, put each language in a directory, such as /fr/. In Polylang that is under Languages > Settings > URL modifications.',
					'chisel'
				),
				implode( ', ', Languages::left_out() )
			);
		}

		return $faults;
	}

	/**
	 * The warning for a Site Address that points at the public site; null when it does not.
	 */
	public function site_address_fault(): ?string {
		if ( ! Address::same( $this->settings->site_url(), home_url() ) ) {
			return null;
		}

		return sprintf(
			/* translators: %s: a URL. */
			__(
				'“Site Address (URL)” in Settings > General is the address of the public site. WordPress looks for its own API there, so the editor may fail to save. Set it to %s; Chisel points links at the public site by itself.',
				'chisel'
			),
			site_url()
		);
	}

	/**
	 * Whether the current admin screen has one of these base names.
	 */
	public static function is_screen( string ...$bases ): bool {
		return in_array( get_current_screen()?->base, $bases, true );
	}

	/**
	 * Prints the notices for those whom they concern.
	 */
	private function show(): void {
		// Site Health lists the same faults among its results.
		if ( self::is_screen( 'site-health' ) ) {
			return;
		}

		$faults = array(
			current_user_can( 'edit_posts' ) ? $this->site_address_fault() : null,
			...( current_user_can( 'manage_options' ) ? $this->server_faults() : array() ),
		);

		foreach ( array_filter( $faults ) as $fault ) {
			wp_admin_notice( '<strong>Chisel:</strong> ' . esc_html( $fault ), array( 'type' => 'warning' ) );
		}

		$obstacle    = $this->visits->obstacle();
		$is_answered = Failure::CLOSED === $obstacle && 'wait' === $this->settings->get( 'when_closed' );
		$question    = '' === $obstacle || $is_answered ? null : FailureText::of( $obstacle );
		$question    = WipeGuard::is_keeping() ? WipeGuard::message() : $question;

		// The Chisel screen asks these questions itself, and an editor's Chisel box says what holds up its item.
		$is_on_screen = Screen::is_current() || self::is_screen( 'post' );

		if ( $question && current_user_can( 'manage_options' ) && ! $is_on_screen ) {
			$link = sprintf(
				'<a href="%s">%s</a>',
				esc_url( Screen::url() ),
				esc_html__( 'Open the Chisel screen', 'chisel' )
			);

			wp_admin_notice(
				'<strong>Chisel:</strong> ' . esc_html( $question ) . " $link",
				array( 'type' => 'warning' )
			);
		}
	}

	/**
	 * Repeats the Site Address warning in the block editor, which hides admin notices and is where saving fails.
	 */
	private function show_in_editor(): void {
		$fault = $this->site_address_fault();

		if ( null !== $fault ) {
			wp_enqueue_script( 'wp-notices' );
			wp_add_inline_script(
				'wp-notices',
				sprintf(
					'wp.data.dispatch( "core/notices" ).createWarningNotice( %s );',
					wp_json_encode( $fault, JSON_HEX_TAG )
				)
			);
		}
	}
}
