<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Owner;
use Chisel\Tracing\Loop;
use WP_HTML_Tag_Processor;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Compares the comment form that WordPress prints with core's own, which is all that the public site's form has.
 *
 * A plugin that adds a field or a script takes a comment without them for spam, so its readers need WordPress's form.
 */
final class CommentForm {

	/** The names of core's fields. */
	private const FIELDS = array(
		'comment',
		'author',
		'email',
		'url',
		'wp-comment-cookies-consent',
		'comment_post_ID',
		'comment_parent',
	);

	/** Stands among a form's additions for a script, a frame or a CAPTCHA. */
	private const SCRIPT = '<script>';

	/** Stands among them for another address to post to. */
	private const ACTION = '<action>';

	/**
	 * @param list<string> $additions The names of the fields that core's form lacks, `SCRIPT` and `ACTION`.
	 */
	private function __construct( private readonly array $additions ) {}

	/**
	 * Gives the address of a post's form in WordPress. Headless mode leaves an address with this argument alone.
	 */
	public static function url( WP_Post $post ): string {
		return add_query_arg( 'chisel', 'form', (string) get_permalink( $post ) ) . '#respond';
	}

	/**
	 * Finds a post's form in some HTML; null when it is not there.
	 *
	 * @param bool $has_script Whether a script was enqueued while the form was printed.
	 */
	public static function in( string $html, WP_Post $post, bool $has_script ): ?self {
		preg_match_all( Forms::PATTERN, $html, $forms );

		foreach ( preg_grep( '/comment_post_ID/', $forms[0] ) ?: array() as $form ) {
			$fields = self::fields_of( $form ) + ( $has_script ? array( self::SCRIPT => '' ) : array() );

			if ( (int) ( $fields['comment_post_ID'] ?? 0 ) === $post->ID ) {
				return new self( array_values( array_diff( array_keys( $fields ), self::FIELDS ) ) );
			}
		}

		// The form's box holds a login link, or a plugin's frame in place of the form.
		if ( did_action( 'comment_form_after' ) && preg_match( '/\sid=["\']?respond["\'\s>]/', $html ) ) {
			return new self( array( self::SCRIPT ) );
		}

		return null;
	}

	/**
	 * Prints a post's form outside any page, and so without what a template or an output buffer would add.
	 */
	public static function printed_for( WP_Post $post ): self {
		$hooks = preg_grep( '/^comment_(form|id_fields)/', array_keys( $GLOBALS['wp_filter'] ) ) ?: array();

		if ( ! Owner::Plugin->hooks( ...$hooks ) && ! Owner::Theme->hooks( ...$hooks ) ) {
			return new self( array() );
		}

		$scripts = wp_scripts();
		$queue   = $scripts->queue;

		// An earlier form in this request may have enqueued the same script.
		$scripts->queue = array();

		ob_start();
		Loop::run( $post, true, static fn () => comment_form( array(), $post ) );

		$form = self::in( (string) ob_get_clean(), $post, (bool) self::scripts() );

		$scripts->queue = $queue;

		return $form ?? new self( array( self::SCRIPT ) );
	}

	/**
	 * Gives the handles of the scripts that are enqueued, less core's own for the form.
	 *
	 * @return array<string>
	 */
	public static function scripts(): array {
		return array_diff( wp_scripts()->queue, array( 'comment-reply' ) );
	}

	/**
	 * Whether a comment that came from the public site's form could be taken for spam.
	 */
	public function needs_wordpress( WP_Post $post ): bool {
		/**
		 * Filters whether the public site links to WordPress's comment form, in place of showing its own.
		 *
		 * @param bool     $links     Whether WordPress's form has more than core's.
		 * @param string[] $additions The names of its further fields; `<script>` for a script or a CAPTCHA; and
		 *                            `<action>` if it posts to another address.
		 * @param WP_Post  $post      The item.
		 */
		return (bool) apply_filters( 'chisel_links_to_comment_form', (bool) $this->additions, $this->additions, $post );
	}

	/**
	 * @return array<string, mixed> The value of each field, by its name.
	 */
	private static function fields_of( string $form ): array {
		$tags   = new WP_HTML_Tag_Processor( $form );
		$fields = array();

		$tags->next_tag();

		if ( ! str_ends_with( (string) $tags->get_attribute( 'action' ), '/wp-comments-post.php' ) ) {
			$fields[ self::ACTION ] = '';
		}

		while ( $tags->next_tag() ) {
			$tag      = $tags->get_tag();
			$name     = $tags->get_attribute( 'name' );
			$is_field = in_array( $tag, array( 'INPUT', 'TEXTAREA', 'SELECT' ), true );

			// A CAPTCHA is an empty element with a key, until its script has run.
			if ( 'SCRIPT' === $tag || 'IFRAME' === $tag || $tags->get_attribute( 'data-sitekey' ) ) {
				$fields[ self::SCRIPT ] = '';
			} elseif ( $is_field && is_string( $name ) && 'submit' !== $tags->get_attribute( 'type' ) ) {
				$fields[ $name ] = $tags->get_attribute( 'value' );
			}
		}

		return $fields;
	}
}
