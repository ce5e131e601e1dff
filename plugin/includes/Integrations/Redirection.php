<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use Chisel\Support\Database;
use Chisel\Support\Text;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Gives the rules of the Redirection plugin to `chisel_redirects`, and follows their edits.
 *
 * Tried with version 5.8.
 */
final class Redirection {

	private const HOOKS = array( 'updated', 'deleted', 'enabled', 'disabled' );

	/** A hash of the rules from before the plugin's REST request. */
	private string $before = '';

	public function register(): void {
		add_action( 'init', $this->add_filters( ... ) );
	}

	private function add_filters(): void {
		if ( ! defined( 'REDIRECTION_FILE' ) ) {
			return;
		}

		add_filter(
			'chisel_redirects',
			static fn ( mixed $list ): array => array( ...(array) $list, ...self::rules() ),
			1
		);
		add_filter(
			'chisel_former_permalinks',
			static fn ( mixed $list ): array => array(
				...(array) $list,
				...(array) ( self::options()['permalinks'] ?? array() ),
			)
		);
		add_action( 'update_option_redirection_options', self::options_saved( ... ), 10, 2 );

		foreach ( self::HOOKS as $hook ) {
			add_action( "redirection_redirect_$hook", self::changed( ... ) );
		}

		// No hook fires for groups, or for a bulk action on all rules.
		add_filter( 'rest_request_before_callbacks', $this->compare( ... ), 10, 3 );
		add_filter( 'rest_request_after_callbacks', $this->compare( ... ), 10, 3 );
	}

	private static function changed(): void {
		do_action( 'chisel_redirects_changed' );
	}

	private static function options_saved( mixed $old, mixed $new ): void {
		$used = array_flip( array( 'flag_case', 'flag_trailing', 'flag_query', 'permalinks' ) );

		if ( array_intersect_key( (array) $old, $used ) !== array_intersect_key( (array) $new, $used ) ) {
			self::changed();
		}
	}

	/**
	 * Hashes the rules before and after a request that may write them, and tells of a difference.
	 */
	private function compare( mixed $response, mixed $handler, WP_REST_Request $request ): mixed {
		if (
			'GET' === $request->get_method()
			|| ! str_starts_with( $request->get_route(), '/redirection/v1/' )
			|| ! is_user_logged_in()
		) {
			return $response;
		}

		$hash = md5( Text::json( self::rows() ) );

		if ( doing_filter( 'rest_request_after_callbacks' ) && $hash !== $this->before ) {
			self::changed();
		}

		$this->before = $hash;

		return $response;
	}

	/**
	 * @return array<string, mixed>
	 */
	private static function options(): array {
		return (array) get_option( 'redirection_options', array() );
	}

	/**
	 * Reads the rules that are switched on. The tables exist only after the plugin's set-up.
	 *
	 * @return array<array<int, string|null>>
	 */
	private static function rows(): array {
		global $wpdb;

		$items = "{$wpdb->prefix}redirection_items";

		if ( ! Database::rows( 'SHOW TABLES LIKE %s', $wpdb->esc_like( $items ) ) ) {
			return array();
		}

		return Database::rows(
			"SELECT i.url, i.regex, i.match_type, i.match_data, i.action_type, i.action_code, i.action_data
			FROM %i i JOIN %i g ON g.id = i.group_id
			WHERE i.status = 'enabled' AND g.status = 'enabled' ORDER BY i.position, i.id",
			$items,
			"{$wpdb->prefix}redirection_groups"
		);
	}

	/**
	 * @return list<array<string, mixed>>
	 */
	private static function rules(): array {
		$options = self::options();
		$rules   = array();

		foreach ( self::rows() as list( $from, $regex, $match, $match_data, $action, $status, $data ) ) {
			$flags = (array) ( json_decode( (string) $match_data, true )['source'] ?? array() ) + $options;
			$regex = (bool) $regex;
			$rule  = self::outcome( (string) $match, (string) $action, (int) $status, (string) $data );

			if ( $rule ) {
				$rules[] = $rule + array(
					'from'            => self::below_home( $regex ? rawurldecode( (string) $from ) : (string) $from ),
					'regex'           => $regex,
					'match_case'      => empty( $flags['flag_case'] ),
					'match_slash'     => $regex || empty( $flags['flag_trailing'] ),
					'drops_query'     => ! $regex && 'ignore' === ( $flags['flag_query'] ?? '' ),
					'only_if_missing' => 'page' === $match,
				);
			}
		}

		return $rules;
	}

	/**
	 * Says what a rule does for a logged-out visitor; null when it does nothing.
	 *
	 * @param string $match  What the rule looks at besides the address.
	 * @param string $action What it does then.
	 * @param int    $status The action's HTTP status.
	 * @param string $data   The target, or the serialized targets of a match and a miss.
	 * @return array<string, mixed>|null
	 */
	private static function outcome( string $match, string $action, int $status, string $data ): ?array {
		if ( ! in_array( $match, array( 'url', 'page', 'login', 'role' ), true ) ) {
			return array( 'left_out' => __( 'It depends on who asks, which a static site cannot tell.', 'chisel' ) );
		}

		$targets = array( 'url' => $data );

		if ( is_serialized( $data ) ) {
			// phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- No class is allowed.
			$targets = (array) unserialize( $data, array( 'allowed_classes' => false ) );
		}

		$to = (string) ( $targets['logged_out'] ?? $targets['url_notfrom'] ?? $targets['url'] ?? '' );

		if ( in_array( $match, array( 'login', 'role' ), true ) && '' === $to ) {
			return null;
		}

		if (
			'random' === $action
			|| preg_match( '/\[(user\w+|unixtime|md5|upper|lower|dashes|underscores)\]|%user\w+%/', $to )
		) {
			return array( 'left_out' => __( 'Its new address is worked out by PHP for each request.', 'chisel' ) );
		}

		$to = is_numeric( $to ) ? (string) get_permalink( (int) $to ) : self::below_home( $to );

		return match ( $action ) {
			'nothing' => array( 'status' => 200 ),
			'error'   => compact( 'status' ),
			// A static site cannot show one address's page at another, so it leads there.
			'pass'    => compact( 'to' ) + array( 'status' => 302 ),
			default   => compact( 'to', 'status' ),
		};
	}

	/**
	 * Takes WordPress's folder off a path or a pattern. The plugin counts from the root of the host.
	 */
	private static function below_home( string $path ): string {
		$folder = untrailingslashit( (string) wp_parse_url( (string) get_option( 'home' ), PHP_URL_PATH ) );

		return (string) preg_replace( '#^(\^?)' . preg_quote( $folder, '#' ) . '/#', '$1/', $path );
	}
}
