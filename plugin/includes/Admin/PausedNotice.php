<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Rest\TargetRoutes;
use Chisel\Targets\Target;
use Chisel\Targets\Targets;

defined( 'ABSPATH' ) || exit;

/**
 * Tells administrators that the targets are paused, and lets them resume those with one click.
 */
final class PausedNotice {

	private const ACTION = 'chisel_resume_targets';

	public function __construct( private readonly Targets $targets, private readonly TargetRoutes $routes ) {}

	public function register(): void {
		add_action( 'admin_notices', $this->show( ... ) );
		add_action( 'admin_post_' . self::ACTION, $this->resume( ... ) );
	}

	/**
	 * Says which targets are paused, and why; null when none is.
	 */
	public static function message( Targets $targets ): ?string {
		$labels = array_map( static fn ( Target $target ): string => $target->label(), $targets->paused() );

		if ( ! $labels ) {
			return null;
		}

		return sprintf(
			/* translators: %s: the names of one or more targets. */
			__(
				'This WordPress has a new address or is a staging site, so edits here start no builds of %s. If this is a copy, leave the targets paused. If the real site has moved here, resume them.',
				'chisel'
			),
			wp_sprintf( '%l', array_values( $labels ) )
		);
	}

	private function show(): void {
		$message = current_user_can( 'manage_options' ) ? self::message( $this->targets ) : null;

		// Site Health and the editor's Chisel box say it themselves.
		if ( null === $message || Notices::is_screen( 'site-health', 'post' ) ) {
			return;
		}

		wp_admin_notice(
			sprintf(
				'<p><strong>%s</strong> %s</p><p><a class="button" href="%s">%s</a></p>',
				esc_html__( 'Chisel’s targets are paused.', 'chisel' ),
				esc_html( $message ),
				esc_url( wp_nonce_url( admin_url( 'admin-post.php?action=' . self::ACTION ), self::ACTION ) ),
				esc_html__( 'Resume targets', 'chisel' )
			),
			array(
				'type'           => 'warning',
				'paragraph_wrap' => false,
			)
		);
	}

	private function resume(): void {
		check_admin_referer( self::ACTION );

		if ( ! current_user_can( 'manage_options' ) ) {
			wp_die( esc_html__( 'Only an administrator can resume Chisel’s targets.', 'chisel' ), 403 );
		}

		$this->routes->resume_all();

		wp_safe_redirect( Screen::url() . '#deliveries' );
		exit;
	}
}
