<?php

declare(strict_types=1);

namespace Chisel\Watchers;

defined( 'ABSPATH' ) || exit;

/**
 * Tells a change of settings from a plugin's bookkeeping.
 *
 * A plugin that acts on every page may read an option that it rewrites all day. Following that would render the whole
 * site again and again. Should such a write matter after all, the daily sweep finds it.
 */
final class OptionWrites {

	/** The hooks in which a comment is taken, judged or moderated. */
	private const COMMENT_HOOKS = '/^(pre_comment_(on_post|approved)|comment_(post|\w+_to_\w+)'
		. '|(wp_set|transition)_comment_status|(preprocess|wp_insert|edit|deleted?)_comment'
		. '|(un)?(spam(med)?|trash(ed)?)_comment)$/';

	/** The actions which show that the request saves content, after which caches are purged. */
	private const CONTENT_ACTIONS = array(
		'transition_post_status',
		'wp_trash_post',
		'before_delete_post',
		'create_term',
		'edit_term',
		'delete_term',
		'clean_comment_cache',
	);

	/**
	 * Whether someone may have meant to give an option this new value.
	 */
	public static function is_deliberate( mixed $old, mixed $new ): bool {
		if ( self::is_page_view() || wp_doing_cron() || self::is_for_a_comment() ) {
			return false;
		}

		// A gate may be switched along with a post, or by a webhook. So here the values decide.
		$is_aside = array_sum( array_map( 'did_action', self::CONTENT_ACTIONS ) ) || self::is_by_a_visitor();

		return ! $is_aside || ! self::is_bookkeeping( $old, $new );
	}

	private static function is_page_view(): bool {
		// phpcs:ignore WordPress.Security.NonceVerification.Recommended -- A nonce marks a link that acts.
		$only_reads = 'get' === sanitize_key( $_SERVER['REQUEST_METHOD'] ?? '' ) && ! isset( $_GET['_wpnonce'] );

		// WordPress's index.php, which answers the front end and the REST API, defines this constant.
		return $only_reads && ( defined( 'WP_USE_THEMES' ) || is_admin() );
	}

	private static function is_for_a_comment(): bool {
		return 'wp-comments-post.php' === ( $GLOBALS['pagenow'] ?? '' )
			|| preg_grep( self::COMMENT_HOOKS, $GLOBALS['wp_current_filter'] );
	}

	private static function is_by_a_visitor(): bool {
		// The current user must not be asked for before WordPress has loaded.
		return ! defined( 'WP_CLI' ) && did_action( 'init' ) && ! is_user_logged_in();
	}

	/**
	 * Whether all that differs is a count that went up by one, the present time, or a random token.
	 */
	private static function is_bookkeeping( mixed $old, mixed $new ): bool {
		if ( is_array( $old ) && is_array( $new ) ) {
			$is_bookkeeping = static fn ( int|string $key ): bool =>
				self::is_bookkeeping( $old[ $key ] ?? null, $new[ $key ] ?? null );

			return ! in_array( false, array_map( $is_bookkeeping, array_keys( $old + $new ) ), true );
		}

		if ( maybe_serialize( $old ) === maybe_serialize( $new ) ) {
			return true;
		}

		if ( is_numeric( $new ) ) {
			// From 0 to 1 is a switch.
			return is_numeric( $old ) && $old > 0 && ( 1 === $new - $old || abs( time() - $new ) < MINUTE_IN_SECONDS );
		}

		return self::is_token( $new ) && ( ! $old || self::is_token( $old ) );
	}

	private static function is_token( mixed $value ): bool {
		return is_string( $value ) && preg_match( '/^(?=.*\d)[a-z\d]{12,}$/i', $value );
	}
}
