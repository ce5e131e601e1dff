<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Items\Body;
use Chisel\Items\HiddenText;
use Chisel\Items\ItemRenderer;
use Chisel\Results\Blocked;
use Chisel\Results\Failure;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\RenderMarks;
use Chisel\Revisions\Row;
use Chisel\Site\OldMenus;
use Chisel\Support\Database;
use Chisel\Support\ErrorLog;
use Chisel\Support\Text;
use Chisel\Tracing\Guard;
use Chisel\Tracing\LeftOut;
use Chisel\Tracing\Trace;
use Chisel\Visits\Visits;
use RuntimeException;
use Throwable;
use WP_Post;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged.

/**
 * Gives a row whose render failed its last good JSON again, so that it holds up no other row.
 *
 * Text that the post has come to hide since then, behind a password or a paywall, is not kept.
 */
final class FailedRows {

	/** @var array<string, bool> The failures that this request need not log again. */
	private array $logged = array();

	public function __construct( private readonly ItemRenderer $items, private readonly Visits $visits ) {}

	/**
	 * Gives the JSON that a row was last stored with.
	 */
	public static function last_json( Row $row ): string {
		return ItemTable::last_json( array( $row->id ) )[ $row->id ] ?? ItemTable::UNKNOWN;
	}

	/**
	 * @param bool $may_render Whether the item may be rendered in part, to see what it hides.
	 * @throws RuntimeException When there is no good JSON, and going on would give clients an empty site.
	 */
	public function keep( Row $row, RenderFailed $error, RenderBuffer $buffer, bool $may_render = true ): void {
		$json = self::last_json( $row );

		if ( ItemTable::UNKNOWN === $json ) {
			$this->refuse_empty_site( $row, $error );
		}

		if ( $row->id > 0 && str_starts_with( $json, '{' ) ) {
			// What a render hides says nothing while queries fail. And a reply that never came takes no page away.
			$is_unheard = Failure::is_shared( $error->failure )
				|| in_array( $error->failure, array( Failure::DATABASE, Failure::TIMEOUT ), true );

			$json = $this->without_hidden_text( $row->id, $json, $error->content, $may_render && ! $is_unheard );
		}

		$this->add( $row, $json, $error, $buffer );
	}

	/**
	 * Gives a row some JSON, and notes that its render failed.
	 */
	public function add( Row $row, string $json, RenderFailed $error, RenderBuffer $buffer ): void {
		$result = $buffer->last_result( $row->id )->after_failure( $error->failure );

		// A cause that fails every item is logged once.
		if ( empty( $this->logged[ $error->failure ] ) ) {
			$name = self::name( $row->id );

			ErrorLog::write( trim( "Chisel could not render $name ($error->failure). {$error->getMessage()}" ) );
		}

		$this->logged[ $error->failure ] = Failure::is_shared( $error->failure );

		if ( $row->id > 0 && ItemTable::UNKNOWN === $json ) {
			$result = $result->unchecked();
		}

		$buffer->add( $row, $json, null, $result );
	}

	/**
	 * Takes back the Site that has just been rendered, if WordPress is closed and nothing new may go out.
	 *
	 * The last good Site only loses the menu entries that are gone, since those may name withdrawn pages.
	 */
	public function hold_site_while_closed( Row $row, RenderBuffer $buffer ): void {
		$last = Failure::CLOSED === $this->visits->obstacle() ? self::last_json( $row ) : ItemTable::UNKNOWN;

		if ( ItemTable::UNKNOWN !== $last ) {
			$json = OldMenus::prune( $last, $buffer->json()[ $row->id ] );

			$this->add( $row, $json, new RenderFailed( Failure::CLOSED ), $buffer );
		}
	}

	/**
	 * @throws RuntimeException When the site's own row has failed, or no item has ever had a page and none can.
	 */
	private function refuse_empty_site( Row $row, RenderFailed $error ): void {
		RenderMarks::clear( array( $row->id ) );

		$obstacle = $this->visits->obstacle();

		if ( $obstacle === $error->failure && ( ItemTable::SITE === $row->id || ! ItemTable::has_any_item() ) ) {
			throw new Blocked( $obstacle );
		}

		if ( ItemTable::SITE === $row->id ) {
			throw new RuntimeException(
				'Chisel could not render ' . self::name( $row->id ) . ". {$error->getMessage()}"
			);
		}

		if ( Failure::FATAL === $error->failure && ! ItemTable::has_any_item() && ! $this->items->works() ) {
			throw new RuntimeException( 'Chisel serves no items, since a plugin or the theme fails on all content.' );
		}
	}

	/**
	 * @param string      $json    The last good JSON.
	 * @param string|null $content What a visitor would get now, if that is known.
	 */
	private function without_hidden_text( int $id, string $json, ?string $content, bool $may_render ): string {
		global $wpdb;

		// This query throws if posts cannot be read, where `get_post()` would only say that there is none.
		$password = Database::rows( "SELECT post_password FROM $wpdb->posts WHERE ID = %d", $id )[0][0] ?? '';
		$post     = get_post( $id );
		$old      = json_decode( $json, true );

		if ( '' !== $password ) {
			return empty( $old['protected'] ) ? $this->protected_item( $post ) : $json;
		}

		if ( $post && null === $content && $may_render ) {
			RenderMarks::write( array( $id ), RenderMarks::FAILED );

			$content = $this->content_with_gates( $post );
		}

		$is_hidden = $post && null !== $content && HiddenText::of( $post, $content )->is_shown_by( $old['content'] );

		return $is_hidden ? ItemTable::NO_PAGE : $json;
	}

	/**
	 * Gives the JSON of an item that has a password, and so no text.
	 */
	private function protected_item( ?WP_Post $post ): string {
		try {
			return $post ? Text::json( $this->items->bare( $post ) ) : ItemTable::NO_PAGE;
		} catch ( Throwable ) {
			// The filter that fails the item is one that even a bare item goes through.
			return ItemTable::NO_PAGE;
		}
	}

	/**
	 * Renders a post's content with all the code that can hide text, and as little else as may be.
	 *
	 * @return string|null Null when that fails too.
	 */
	private function content_with_gates( WP_Post $post ): ?string {
		$guard  = new Guard( $post->ID, new Trace( $post->ID ), LeftOut::Empty );
		$markup = $guard->run( ( new Body( $post, $guard ) )->render( ... ) );

		return $guard->has_lost_a_part() ? null : $markup?->html;
	}

	private static function name( int $id ): string {
		if ( $id <= 0 ) {
			return ItemTable::SITE === $id ? "the site's menus, terms or styles" : 'the head of an archive';
		}

		return sprintf( 'item %d, "%s"', $id, Text::plain( (string) get_post_field( 'post_title', $id, 'raw' ) ) );
	}
}
