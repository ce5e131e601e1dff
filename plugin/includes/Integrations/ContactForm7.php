<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use Chisel\Items\Forms;
use Chisel\Urls\PublicUrls;
use WP_HTML_Tag_Processor;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Marks the forms of Contact Form 7 that the public site's script can send. Tried with version 6.1.
 */
final class ContactForm7 {

	/** Matches the fields that need a script of their own, or a picture that is made for each visitor. */
	private const NEEDS_MORE = '/\s(?:class|name)=["\'][^"\']*(?:captcha|turnstile|altcha|wpcf7[_-]stripe)/i';

	public function __construct( private readonly PublicUrls $urls ) {}

	public function register(): void {
		add_filter( 'chisel_item', self::mark_forms( ... ), 1, 2 );
		add_filter( 'wpcf7_special_mail_tags', $this->public_url( ... ), 11, 2 );

		// The keys of reCAPTCHA and Turnstile are in this option, which is read before any render.
		add_filter( 'chisel_shared_options', static fn ( mixed $names ): array => array( ...(array) $names, 'wpcf7' ) );
	}

	/**
	 * @param array<string, mixed> $item The Item.
	 * @return array<string, mixed>
	 */
	private static function mark_forms( array $item, WP_Post $post ): array {
		if ( ! str_contains( $item['content'], '_wpcf7_unit_tag' ) ) {
			return $item;
		}

		$content = (string) preg_replace_callback(
			Forms::PATTERN,
			static fn ( array $found ): string => self::mark( $found[0], $post ),
			self::renumber( $item['content'] )
		);

		return array_replace( $item, compact( 'content' ) );
	}

	/**
	 * Numbers the forms within the item. The plugin counts them through the request, which may render many items.
	 */
	private static function renumber( string $html ): string {
		$numbers = array();
		$number  = static function ( array $found ) use ( &$numbers ): string {
			return $found[1] . ( $numbers[ $found[0] ] ??= count( $numbers ) + 1 );
		};

		return (string) preg_replace_callback( '/(wpcf7-f\d+(?:-p\d+)?-o)\d+/', $number, $html );
	}

	private static function mark( string $form, WP_Post $post ): string {
		if ( ! preg_match( '/name="_wpcf7" value="(\d+)"/', $form, $id ) ) {
			return $form;
		}

		$tags = new WP_HTML_Tag_Processor( $form );
		$tags->next_tag();

		// The plugin's own action is the address of whichever request rendered the item.
		$tags->set_attribute( 'action', (string) get_permalink( $post ) );

		if ( ! preg_match( self::NEEDS_MORE, $form ) ) {
			$tags->set_attribute( Forms::ENDPOINT, rest_url( "contact-form-7/v1/contact-forms/$id[1]/feedback" ) );
		}

		return $tags->get_updated_html();
	}

	/**
	 * Gives the mail tag `[_url]` the page that the form was on. The plugin trusts no referrer from another host.
	 */
	private function public_url( mixed $output, mixed $name ): mixed {
		// phpcs:ignore WordPress.Security.NonceVerification.Missing -- It only names a public page.
		$post = get_post( absint( $_POST['_wpcf7_container_post'] ?? 0 ) ?: -1 );

		return '_url' === $name && $post ? $this->urls->of_shown_item( $post ) ?? $output : $output;
	}
}
