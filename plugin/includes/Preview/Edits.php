<?php

declare(strict_types=1);

namespace Chisel\Preview;

use Chisel\Support\Hooks;
use Closure;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Holds one user's unsaved changes to one item, and lays them over the item while it renders.
 */
final class Edits {

	/**
	 * Holds values that are already safe to show.
	 *
	 * @param array<string, int|string>  $fields Properties of the post.
	 * @param array<string, list<int>>   $terms  Term IDs by taxonomy.
	 * @param array<string, list<mixed>> $meta   All the values of each changed key.
	 * @param bool|null                  $sticky Null when unchanged.
	 */
	public function __construct(
		public readonly array $fields = array(),
		public readonly array $terms = array(),
		public readonly array $meta = array(),
		public readonly ?bool $sticky = null,
	) {}

	/**
	 * Restores edits from their transient.
	 *
	 * @param array<string, mixed> $stored From `to_stored()`.
	 */
	public static function from_stored( array $stored ): self {
		return new self(
			fields: $stored['fields'] ?? array(),
			terms: $stored['terms'] ?? array(),
			meta: $stored['meta'] ?? array(),
			sticky: $stored['sticky'] ?? null,
		);
	}

	/**
	 * Gives the form in which they are stored.
	 *
	 * @return array<string, mixed>
	 */
	public function to_stored(): array {
		return array(
			'fields' => $this->fields,
			'terms'  => $this->terms,
			'meta'   => $this->meta,
			'sticky' => $this->sticky,
		);
	}

	/**
	 * Calls a function with an edited copy of the item, while WordPress reports the edited terms and meta.
	 *
	 * @template T
	 * @param WP_Post             $post The item as it is saved.
	 * @param Closure(WP_Post): T $read The function.
	 * @return T
	 */
	public function over( WP_Post $post, Closure $read ): mixed {
		return Hooks::during( $this->filters( $post ), fn (): mixed => $read( $this->copy_of( $post ) ) );
	}

	/**
	 * Gives a copy of the item with the edits, and with the date that publishing it now would give it.
	 */
	public function copy_of( WP_Post $post ): WP_Post {
		$copy = new WP_Post( (object) ( $this->fields + get_object_vars( $post ) ) );

		// The date of a draft is "immediately" until someone picks one.
		if ( '0000-00-00 00:00:00' === $copy->post_date_gmt ) {
			$copy->post_date     = current_time( 'mysql' );
			$copy->post_date_gmt = current_time( 'mysql', true );
		}

		return $copy;
	}

	/**
	 * Gives the filters that report the edited terms and meta. They all act after the object cache, so nothing
	 * unsaved can stay behind in it.
	 *
	 * @return array<string, callable> By hook.
	 */
	public function filters( WP_Post $post ): array {
		return array(
			'get_the_terms'     => fn ( mixed $terms, int $id, string $taxonomy ): mixed =>
				$id === $post->ID && isset( $this->terms[ $taxonomy ] ) ? $this->terms_of( $taxonomy ) : $terms,
			'get_post_metadata' => fn ( mixed $values, int $id, mixed $key, mixed $single ): mixed =>
				$id === $post->ID ? $this->meta_of( $id, (string) $key, (bool) $single ) ?? $values : $values,
			'is_sticky'         => fn ( bool $sticky, int $id ): bool =>
				$id === $post->ID ? $this->sticky ?? $sticky : $sticky,
		);
	}

	/**
	 * The edited terms, in the order that they would have once saved.
	 *
	 * @return mixed What `get_terms()` gives.
	 */
	private function terms_of( string $taxonomy ): mixed {
		$query = array(
			'taxonomy'   => $taxonomy,
			'include'    => $this->terms[ $taxonomy ],
			'hide_empty' => false,
		);

		return $query['include'] ? get_terms( $query ) : array();
	}

	/**
	 * An edited key's values, of which WordPress takes the first when it wants one.
	 *
	 * @param bool $single Whether one value is wanted.
	 * @return list<mixed>|null Null when the key was not edited.
	 */
	private function meta_of( int $id, string $key, bool $single ): ?array {
		$values = $this->meta[ $key ] ?? null;

		if ( $single && array() === $values ) {
			return array( get_metadata_default( 'post', $id, $key, true ) );
		}

		return $values;
	}
}
