<?php

declare(strict_types=1);

namespace Chisel\Tracing;

use Chisel\Support\Hooks;
use WP_Query;
use WP_Term_Query;

defined( 'ABSPATH' ) || exit;

/**
 * Records the dependencies of one render.
 *
 * It listens to WordPress's hooks, so it follows any shortcode or block without a list of them. It
 * uses only hooks that fire whether or not the object cache is warm.
 */
final class Trace {

	/** The meta that describes an attachment's file. */
	public const FILE_META = array( '_wp_attached_file', '_wp_attachment_metadata', '_wp_attachment_image_alt' );

	/** The post types that WordPress queries for itself, during whichever item first needs them. */
	private const INTERNAL_TYPES = array(
		'oembed_cache',
		'wp_global_styles',
		'custom_css',
		'wp_font_family',
		'wp_font_face',
	);

	/** @var array<string, true> */
	private array $dependencies = array();

	/**
	 * @param int $id The item, whose own changes touch it anyway.
	 */
	public function __construct( private readonly int $id ) {}

	public function add( string ...$dependencies ): void {
		$this->dependencies += array_fill_keys( $dependencies, true );
	}

	/**
	 * Takes dependencies out again.
	 */
	public function remove( string ...$dependencies ): void {
		$this->dependencies = array_diff_key( $this->dependencies, array_flip( $dependencies ) );
	}

	/**
	 * @return list<string>
	 */
	public function dependencies(): array {
		return array_keys( array_diff_key( $this->dependencies, array( Dependency::post( $this->id ) => true ) ) );
	}

	/**
	 * @template T
	 * @param callable(): T $work What to listen to.
	 * @return T
	 */
	public function run( callable $work ): mixed {
		return Hooks::during( $this->listeners(), $work );
	}

	/**
	 * Gives the filters that record what content reads.
	 *
	 * @return array<string, callable> By hook.
	 */
	public function listeners(): array {
		$post     = fn ( mixed $post ) => $this->add( Dependency::post( (int) ( $post->ID ?? $post ) ) );
		$term     = fn ( mixed $term ) => $this->add( Dependency::term( (int) ( $term->term_id ?? $term ) ) );
		$lists    = fn () => $this->add( Dependency::LISTS );
		$comments = fn () => $this->add( Dependency::COMMENTS );

		$listeners = array(
			'the_title'               => $post,
			'post_link'               => $post,
			'page_link'               => $post,
			'post_type_link'          => $post,
			'get_post_metadata'       => $this->post_meta( ... ),
			'term_link'               => $term,
			'get_term_metadata'       => $this->term_meta( ... ),
			'get_user_metadata'       => $this->user_meta( ... ),
			'get_avatar_url'          => $this->avatar( ... ),
			'getarchives_where'       => $lists,
			'get_calendar'            => $lists,
			'get_previous_post_where' => $lists,
			'get_next_post_where'     => $lists,
			'pre_user_query'          => $lists,
			'pre_get_comments'        => $comments,
			'get_comments_number'     => $comments,
		);

		return array_map( self::pass_through( ... ), $listeners ) + OptionReads::of_widgets( $this ) + array(
			'pre_get_posts'     => $this->posts( ... ),
			'pre_get_terms'     => $this->terms( ... ),
			'render_block_data' => $this->block( ... ),
		);
	}

	/**
	 * A filter that leaves its value alone, and gives the listener the arguments after it: at least one.
	 */
	private static function pass_through( callable $listener ): callable {
		return static function ( mixed $value, mixed $subject = 0, mixed ...$details ) use ( $listener ): mixed {
			$listener( $subject, ...$details );

			return $value;
		};
	}

	/**
	 * Records a read of post meta.
	 */
	public function post_meta( mixed $id, mixed $key = '' ): void {
		$id      = (int) $id;
		$is_item = $id === $this->id;

		// Plugins read all of the item's own meta as a matter of course, and its view counter with the rest.
		$is_routine = $is_item && in_array( $key, array( '', '_thumbnail_id' ), true );

		if ( $is_routine || ! is_string( $key ) || str_starts_with( $key, '_oembed_' ) ) {
			return;
		}

		if ( in_array( $key, self::FILE_META, true ) ) {
			$this->add( Dependency::post( $id ) );

			return;
		}

		$this->add( Dependency::post_meta( $id, $key ) );

		// A table or a form is a post of a hidden type. A gate or a page's head may show any part of it.
		if ( ! $is_item && self::is_hidden_type( (string) get_post_type( $id ) ) ) {
			$this->add( Dependency::post( $id ) );
		}
	}

	private static function is_hidden_type( string $type ): bool {
		$object = get_post_type_object( $type );

		// Page builders call the type of their templates public, but keep it out of search.
		return ! $object || ! is_post_type_viewable( $object ) || $object->exclude_from_search;
	}

	/**
	 * Records a read of term meta.
	 */
	public function term_meta( mixed $id, mixed $key = '' ): void {
		if ( is_string( $key ) && '' !== $key ) {
			$this->add( Dependency::term_meta( (int) $id, $key ) );
		}
	}

	private function user_meta( mixed $id, mixed $key = '' ): void {
		// Loading any user reads their capabilities.
		if ( is_string( $key ) && ! str_ends_with( $key, 'capabilities' ) ) {
			$this->add( Dependency::user( (int) $id ), Dependency::user_meta( (int) $id, $key ) );
		}
	}

	private function avatar( mixed $user ): void {
		if ( is_numeric( $user ) ) {
			$this->add( Dependency::user( (int) $user ) );
		}
	}

	private function posts( WP_Query $query ): void {
		$types = array_diff( (array) ( $query->get( 'post_type' ) ?: 'post' ), self::INTERNAL_TYPES );
		$ids   = array_filter( wp_parse_id_list( $query->get( 'post__in' ) ?: (string) $query->get( 'p' ) ) );

		if ( $ids ) {
			$this->add( ...array_map( Dependency::post( ... ), $ids ) );
			return;
		}

		foreach ( $types as $type ) {
			$this->add(
				match ( true ) {
					'attachment' === $type => Dependency::attachments( (int) $query->get( 'post_parent' ) ),
					'any' === $type => Dependency::LISTS,
					default => Dependency::type( (string) $type ),
				}
			);

			if ( 'attachment' !== $type && is_post_type_viewable( $type ) ) {
				$this->add( Dependency::LISTS );
			}
		}
	}

	private function terms( WP_Term_Query $query ): void {
		$vars      = array_filter( $query->query_vars );
		$is_lookup = array_intersect( array_keys( $vars ), array( 'object_ids', 'slug', 'name', 'term_taxonomy_id' ) );

		if ( $is_lookup || 'id=>parent' === ( $vars['fields'] ?? '' ) ) {
			return;
		}

		$this->add( Dependency::LISTS );

		if ( empty( $vars['hide_empty'] ) && empty( $vars['include'] ) ) {
			$this->add( ...array_map( Dependency::taxonomy( ... ), (array) ( $vars['taxonomy'] ?? array() ) ) );
		}
	}

	/**
	 * Records a block's synced pattern or menu, which core reads with `get_post()`, and so with no hook.
	 *
	 * @param array<string, mixed> $block Parsed.
	 * @return array<string, mixed>
	 */
	private function block( array $block ): array {
		if ( is_numeric( $block['attrs']['ref'] ?? null ) ) {
			$this->add( Dependency::post( (int) $block['attrs']['ref'] ) );
		}

		if ( str_starts_with( $block['blockName'] ?? '', 'core/comment' ) ) {
			$this->add( Dependency::COMMENTS );
		}

		return $block;
	}
}
