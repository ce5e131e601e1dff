<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Revisions\Revisions;
use Chisel\Status\Progress;
use Chisel\Status\Status;
use Chisel\Targets\Targets;
use Chisel\Webhooks\Queue;
use Chisel\Webhooks\Sender;
use WP_CLI;
use WP_CLI\Formatter;

defined( 'ABSPATH' ) || exit;

/**
 * Adds the `wp chisel` commands. WP-CLI prints each command's comment as its help.
 */
final class Command {

	public function __construct(
		private readonly Revisions $revisions,
		private readonly Status $status,
		private readonly Targets $targets,
		private readonly Queue $queue,
		private readonly Sender $sender,
	) {}

	public function register(): void {
		add_action(
			'cli_init',
			function (): void {
				WP_CLI::add_command( 'chisel rebuild', array( $this, 'rebuild' ) );
				WP_CLI::add_command( 'chisel status', array( $this, 'status' ) );
			}
		);
	}

	/**
	 * Renders all content anew, and tells every target now.
	 *
	 * Exits with 1 if a target could not be told. That delivery stays in the queue.
	 */
	public function rebuild(): void {
		$this->revisions->rebuild();
		do_action( 'chisel_flush' );

		$targets = $this->targets->active();
		$paused  = PausedNotice::message( $this->targets );

		foreach ( $targets as $target ) {
			$this->queue->retry( $target->id );
			$this->sender->try_once( $target, Sender::TIMEOUT );
		}

		$left   = array_intersect_key( $this->queue->all(), $targets );
		$errors = array();

		foreach ( $left as $id => $delivery ) {
			if ( '' !== $delivery->error ) {
				$errors[] = $targets[ $id ]->label() . ': ' . $delivery->error;
			}
		}

		if ( $errors ) {
			WP_CLI::error( implode( "\n", $errors ) );
		}

		if ( null !== $paused ) {
			WP_CLI::warning( $paused );
		} elseif ( ! $targets ) {
			WP_CLI::warning( Progress::no_target() );
		}

		if ( $left || ! $targets ) {
			WP_CLI::success( __( 'Rebuild queued.', 'chisel' ) );
		} else {
			WP_CLI::success( __( 'Rebuild sent to every target.', 'chisel' ) );
		}
	}

	/**
	 * Says whether the public site, or one item, is live.
	 *
	 * Exits with 1 if the state is "failed".
	 *
	 * ## OPTIONS
	 *
	 * [<id>]
	 * : An item's ID. Without it, the whole site.
	 *
	 * [--format=<format>]
	 * : How to print it.
	 * ---
	 * default: table
	 * options:
	 *   - table
	 *   - json
	 *   - yaml
	 * ---
	 *
	 * [--field=<field>]
	 * : Print only state, url or reason.
	 *
	 * @param list<string>          $args    The ID, if any.
	 * @param array<string, string> $options The options.
	 */
	public function status( array $args, array $options ): void {
		$post = $args && ctype_digit( $args[0] ) ? get_post( (int) $args[0] ) : null;

		if ( $args && ! $post ) {
			WP_CLI::error( __( 'No item has this ID.', 'chisel' ) );
		}

		$status = $post ? $this->status->of( $post, Status::CHECK ) : $this->status->of_site( Status::CHECK );

		// These are links for the toolbar, and fit no cell of a table.
		unset( $status['failedItems'] );

		$text = array_map( static fn ( mixed $value ): string => implode( ' ', (array) $value ), $status );

		( new Formatter( $options, array_keys( $text ) ) )->display_item( $text );

		if ( 'failed' === $status['state'] ) {
			WP_CLI::halt( 1 );
		}
	}
}
