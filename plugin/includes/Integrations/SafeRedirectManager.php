<?php

declare(strict_types=1);

namespace Chisel\Integrations;

defined( 'ABSPATH' ) || exit;

/**
 * Gives the rules of Safe Redirect Manager to `chisel_redirects`, and follows their edits.
 *
 * Tried with version 2.1.
 */
final class SafeRedirectManager {

	private const TYPE = 'redirect_rule';

	public function register(): void {
		add_action( 'init', $this->add_filters( ... ) );
	}

	private function add_filters(): void {
		if ( ! function_exists( 'srm_get_redirects' ) ) {
			return;
		}

		// The rules are read past the plugin's own cache, which its functions do not always clear.
		$rules = static fn (): array => self::rules( srm_get_redirects( array(), true ) );

		add_filter( 'chisel_redirects', static fn ( mixed $list ): array => array( ...(array) $list, ...$rules() ), 2 );
		add_action( 'before_delete_post', self::changed( ... ) );

		// Before an update the post may still be published, and after it the post may be so for the first time.
		add_action( 'pre_post_update', self::changed( ... ) );
		add_action( 'save_post_' . self::TYPE, self::changed( ... ) );

		foreach ( array( 'added_post_meta', 'updated_post_meta', 'deleted_post_meta' ) as $hook ) {
			add_action( $hook, self::meta_changed( ... ), 10, 3 );
		}
	}

	private static function meta_changed( mixed $meta_id, mixed $id, mixed $key ): void {
		if ( str_starts_with( (string) $key, '_redirect_rule_' ) ) {
			self::changed( $id );
		}
	}

	private static function changed( mixed $id ): void {
		if ( self::TYPE === get_post_type( (int) $id ) && 'publish' === get_post_status( (int) $id ) ) {
			do_action( 'chisel_redirects_changed' );
		}
	}

	/**
	 * @param array<array<string, mixed>> $rules As the plugin has them.
	 * @return list<array<string, mixed>>
	 */
	private static function rules( array $rules ): array {
		$shared = array(
			'match_case'      => ! apply_filters( 'srm_case_insensitive_redirects', true ),
			'only_if_missing' => (bool) apply_filters( 'srm_redirect_only_on_404', false ),
		);

		$list = array();

		foreach ( array_map( self::rule( ... ), $rules ) as $rule ) {
			// The plugin's `/news/*` also matches `/news`.
			if ( ! $rule['regex'] && preg_match( '#^(.+)/\*$#', $rule['from'], $folder ) ) {
				$list[] = array(
					'from' => $folder[1],
					'to'   => rtrim( $rule['to'], '*' ),
				) + $rule + $shared;
			}

			$list[] = $rule + $shared;
		}

		return $list;
	}

	/**
	 * @param array<string, mixed> $rule As the plugin has it.
	 * @return array<string, mixed>
	 */
	private static function rule( array $rule ): array {
		$regex  = (bool) $rule['enable_regex'];
		$from   = (string) $rule['redirect_from'];
		$to     = (string) $rule['redirect_to'];
		$status = (int) $rule['status_code'] ?: 302;

		// The plugin drops a closing slash, which would otherwise count in a pattern or after a wildcard.
		if ( $regex || str_ends_with( $from, '*/' ) ) {
			$from = untrailingslashit( $from ) ?: '/';
		}

		if ( ! empty( $rule['force_https'] ) ) {
			$to = (string) preg_replace( '#^http://#i', 'https://', $to );
		}

		// The plugin takes a whole URL as it is, so nothing of the old address may be left around the match.
		if ( $regex && filter_var( $to, FILTER_VALIDATE_URL ) ) {
			$from = str_contains( $from, '|' ) ? "(?:$from).*" : "$from.*";
			$from = str_starts_with( $from, '^' ) ? $from : "^.*?$from";
		}

		return compact( 'from', 'to', 'status', 'regex' );
	}
}
