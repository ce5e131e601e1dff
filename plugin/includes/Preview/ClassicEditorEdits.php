<?php

declare(strict_types=1);

namespace Chisel\Preview;

use WP_Post;
use WP_Taxonomy;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps the form that the classic editor's Preview button posts.
 */
final class ClassicEditorEdits {

	/** The REST API's name for each plain field of the form. */
	private const FIELDS = array(
		'post_title'           => 'title',
		'content'              => 'content',
		'excerpt'              => 'excerpt',
		'post_name'            => 'slug',
		'post_password'        => 'password',
		'parent_id'            => 'parent',
		'post_author_override' => 'author',
		'_thumbnail_id'        => 'featured_media',
		'acf'                  => 'acf',
	);

	public function __construct(
		private readonly UnsavedEdits $edits,
		private readonly Addresses $addresses,
	) {}

	/**
	 * Whether this request comes from the Preview button.
	 */
	public static function is_preview_request(): bool {
		// phpcs:ignore WordPress.Security.NonceVerification.Missing -- It only reads which button was pressed.
		return is_admin() && isset( $_POST['wp-preview'] ) && 'dopreview' === $_POST['wp-preview'];
	}

	public function register(): void {
		// The only hook that runs on every way through `post_preview()`.
		add_filter( 'preview_post_link', $this->keep( ... ), 10, 2 );
	}

	/**
	 * Keeps the posted form, and leaves the link as it is.
	 */
	private function keep( mixed $link, mixed $post = null ): mixed {
		if (
			! self::is_preview_request()
			|| ! $post instanceof WP_Post
			|| null === $this->addresses->of( $post )
			|| ! current_user_can( 'edit_post', $post->ID )
		) {
			return $link;
		}

		if ( wp_verify_nonce( sanitize_key( $_POST['_wpnonce'] ?? '' ), "update-post_{$post->ID}" ) ) {
			// A draft has just been saved, so the object that came with the hook is out of date.
			$this->edits->keep( get_post( $post->ID ) ?? $post, $this->changes( $post, wp_unslash( $_POST ) ) );
		}

		return $link;
	}

	/**
	 * The form in the shape of a `wp/v2` post. Nothing in it is sanitized yet.
	 *
	 * @param array<string, mixed> $form The form.
	 * @return array<string, mixed>
	 */
	private function changes( WP_Post $post, array $form ): array {
		$changes = array();

		foreach ( self::FIELDS as $field => $name ) {
			$changes[ $name ] = $form[ $field ] ?? null;
		}

		$date = array_map(
			static fn ( string $part ): int => (int) ( $form[ $part ] ?? 0 ),
			array( 'aa', 'mm', 'jj', 'hh', 'mn', 'ss' )
		);

		if ( checkdate( $date[1], $date[2], $date[0] ) ) {
			$changes['date'] = vsprintf( '%04d-%02d-%02dT%02d:%02d:%02d', $date );
		}

		$changes['sticky'] = isset( $form['visibility'] ) ? isset( $form['sticky'] ) : null;
		$changes['meta']   = array_column( (array) ( $form['meta'] ?? array() ), 'value', 'key' );

		foreach ( get_object_taxonomies( $post, 'objects' ) as $taxonomy ) {
			$terms = $form['tax_input'][ $taxonomy->name ] ?? null;

			if ( 'category' === $taxonomy->name ) {
				$terms = $form['post_category'] ?? null;
			}

			if ( is_string( $terms ) ) {
				$terms = $this->tags( $terms, $taxonomy );
			}

			$changes[ EditsReader::field_of( $taxonomy ) ] = $terms;
		}

		return $changes;
	}

	/**
	 * The IDs of typed tags. New ones are made at once, as the block editor does; no item has them yet.
	 *
	 * @param string      $typed    Names, with commas between them.
	 * @param WP_Taxonomy $taxonomy Their taxonomy.
	 * @return list<int>
	 */
	private function tags( string $typed, WP_Taxonomy $taxonomy ): array {
		// phpcs:ignore WordPress.WP.I18n.MissingArgDomain -- The form uses WordPress's own translation.
		$names = explode( ',', str_replace( _x( ',', 'tag delimiter' ), ',', $typed ) );
		$ids   = array();

		foreach ( array_diff( array_map( 'trim', $names ), array( '' ) ) as $name ) {
			$term = term_exists( wp_slash( $name ), $taxonomy->name );

			if ( ! $term && current_user_can( $taxonomy->cap->assign_terms ) ) {
				$term = wp_insert_term( wp_slash( $name ), $taxonomy->name );
			}

			if ( is_array( $term ) ) {
				$ids[] = (int) $term['term_id'];
			}
		}

		return $ids;
	}
}
